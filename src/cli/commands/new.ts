import { extname, join } from 'node:path';
import { parseVersion } from '../../migrate/text/version.js';
import type { Call, Ending } from '../call.js';
import { createFiles } from '../create-files.js';
import { usageError } from '../failure.js';
import { STAGING, freeVersion, listMigrations, stemFor, usesSemver } from '../migration-files.js';
import { withSchema } from '../schema-pointer.js';
import { type MigrationType, SKELETONS } from '../skeletons.js';
import { openWorkspace } from '../workspace.js';

interface NewFlags {
  type?: MigrationType;
  to?: string;
  next?: boolean;
}

function typeNamed(extension: string | undefined): MigrationType | undefined {
  const name = extension?.replace(/^\./, '').replace(/^yml$/, 'yaml') ?? '';
  return Object.hasOwn(SKELETONS, name) ? (name as MigrationType) : undefined;
}

export async function run(call: Call<NewFlags>, given: string): Promise<Ending> {
  const { flags, output } = call;
  const workspace = await openWorkspace(flags);
  const { migrationsDir, fileKeys, options } = workspace;
  const existing = await listMigrations(workspace);
  const latest = existing.at(-1);

  const typeInName = typeNamed(extname(given));
  const name = typeInName ? given.slice(0, -extname(given).length) : given;
  const isVersion = parseVersion(name) !== undefined;
  const words = name.match(/[\p{L}\p{M}\p{N}]+/gu);
  if (!words) throw usageError('Name the migration in a few words, such as rename-host');
  const title = words.join('-').toLowerCase();

  // Nothing tells which semver version comes next, so such a migration waits for `merge` to give it one.
  const wanted = flags.to ?? (isVersion ? name : undefined);
  const isStaged = flags.next || (wanted === undefined && usesSemver(workspace, existing));
  const usualType = typeNamed(extname(latest?.file ?? '')) ?? 'toml';
  const type =
    flags.type ?? typeInName ?? typeNamed(flags.format) ?? (isStaged && !isDeclarative(usualType) ? 'toml' : usualType);
  if (isStaged && !isDeclarative(type))
    throw usageError('Code cannot be staged for `merge`: give its version with --to');

  const version = isStaged
    ? undefined
    : freeVersion(wanted ?? String(Number(latest?.version ?? 0) + 1), workspace, existing);
  const isBare = isVersion || options.migrable;
  const stem = version === undefined ? join(STAGING, title) : stemFor(version, existing, isBare ? undefined : title);
  const file = join(migrationsDir, `${stem}.${type}`);
  const phrase = isVersion ? `Version ${name}` : name.replace(/[-\s\p{Cc}]+/gu, ' ').trim();
  const text = SKELETONS[type]({
    description: phrase.replace(/^./u, (first) => first.toUpperCase()),
    prefix: fileKeys.length > 1 ? `${fileKeys[0]}.` : '',
    migrable: options.migrable,
  });

  await createFiles(call, new Map([[file, withSchema('migration', file, text)]]));
  if (isStaged) output.note('It runs once `emend merge <version>` has given it a version.');
  return { json: { dryRun: !!flags.dryRun, file, version } };
}

const isDeclarative = (type: MigrationType): boolean => type === 'toml' || type === 'yaml';
