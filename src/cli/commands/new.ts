import { extname, join } from 'node:path';
import { PROJECT_FILE } from '../../migrate/projects/project-file.js';
import { compareVersions, parseVersion } from '../../migrate/text/version.js';
import type { Call, Ending } from '../call.js';
import { createFiles } from '../create-files.js';
import { usageError } from '../failure.js';
import { STAGING, freeVersion, listMigrations, stemFor, usesSemver } from '../migration-files.js';
import type { Written } from '../new-release.js';
import { count, oneLine } from '../output.js';
import { withSchema } from '../schema-pointer.js';
import { type MigrationType, SKELETONS } from '../skeletons.js';
import { openWorkspace } from '../workspace.js';

interface NewFlags {
  type?: MigrationType;
  to?: string;
  next?: boolean;
  between?: string[];
  defaults?: string;
  yes?: boolean;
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
  const isWritten = !!(flags.between ?? flags.defaults);
  if (flags.between && flags.between.length !== 2)
    throw usageError('--between takes two files: the old one and the new');
  if (flags.defaults !== undefined && !workspace.defaultsDir)
    throw usageError(
      `--defaults needs a folder to store the file in: add defaults_dir = "defaults" to ${PROJECT_FILE}`,
    );

  const typeInName = typeNamed(extname(given));
  const name = typeInName ? given.slice(0, -extname(given).length) : given;
  const isVersion = parseVersion(name) !== undefined;
  const words = name.match(/[\p{L}\p{M}\p{N}]+/gu);
  if (!words) throw usageError('Name the migration in a few words, such as rename-host');
  const title = words.join('-').toLowerCase();

  // Nothing tells which semver version comes next, so such a migration waits for `merge` to give it one.
  const wanted = flags.to ?? (isVersion ? name : undefined);
  const isStaged = flags.next || (wanted === undefined && usesSemver(workspace, existing));
  if (isStaged && flags.defaults !== undefined) throw usageError('Give the version of this release with --to');
  const usualType = typeNamed(extname(existing.findLast(({ isDefault }) => !isDefault)?.file ?? '')) ?? 'toml';
  const type =
    flags.type ??
    typeInName ??
    typeNamed(flags.format) ??
    ((isStaged || isWritten) && !isDeclarative(usualType) ? 'toml' : usualType);
  if (isStaged && !isDeclarative(type))
    throw usageError('Code cannot be staged for `merge`: give its version with --to');

  if (isWritten && !isDeclarative(type)) throw usageError('A migration that is written from files is toml or yaml');

  const version = isStaged
    ? undefined
    : freeVersion(wanted ?? String(Number(latest?.version ?? 0) + 1), workspace, existing);
  const isBare = isVersion || options.migrable;
  const stem = version === undefined ? join(STAGING, title) : stemFor(version, existing, isBare ? undefined : title);
  const phrase = isVersion ? `Version ${name}` : name.replace(/[-\s\p{Cc}]+/gu, ' ').trim();
  const description = phrase.replace(/^./u, (first) => first.toUpperCase());

  let written: Written | undefined;
  if (isWritten && isDeclarative(type)) {
    const { writeBetween, writeFromDefaults } = await import('../new-release.js');
    const plan = { version, name: stem, description, type };
    if (flags.between) written = await writeBetween(call, workspace, plan, flags.between);
    else if (latest && compareVersions(version!, latest.version) <= 0)
      throw usageError(`A release comes after the latest, which is ${latest.version}`);
    else written = await writeFromDefaults(call, workspace, plan, flags.defaults!);
  }
  const skeleton = { description, prefix: fileKeys.length > 1 ? `${fileKeys[0]}.` : '', migrable: options.migrable };
  const migration = written ? written.migration : { type, text: SKELETONS[type](skeleton), guesses: [], remaining: [] };
  const file = migration && join(migrationsDir, `${stem}.${migration.type}`);
  const files = new Map([
    ...(file ? [[file, withSchema('migration', file, migration.text)] as const] : []),
    ...(written?.files ?? []),
  ]);

  await createFiles(call, files);
  const { guesses = [], remaining = [] } = migration ?? {};
  if (!migration) output.note('This release needs no migration.');
  else if (migration.type !== type)
    output.note(`The migration is ${migration.type}, since ${type} cannot hold one of its values.`);
  for (const guess of guesses) output.warn(oneLine(`${file}: check this guess: ${guess}`));
  if (remaining.length)
    output.warn(`${file}: its last lines list ${count(remaining.length, 'difference')} that no operation makes`);
  if (isStaged) output.note('It runs once `emend merge <version>` has given it a version.');
  return {
    json: { dryRun: !!flags.dryRun, file, version, ...(written && { created: [...files.keys()], guesses, remaining }) },
  };
}

const isDeclarative = (type: MigrationType): type is 'toml' | 'yaml' => type === 'toml' || type === 'yaml';
