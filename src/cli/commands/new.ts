import { extname, join } from 'node:path';
import { PROJECT_FILE } from '../../migrate/projects/project-file.js';
import type { Version } from '../../migrate/text/types.js';
import { compareVersions, parseVersion } from '../../migrate/text/version.js';
import type { Call, Ending } from '../call.js';
import { createFiles } from '../create-files.js';
import { usageError } from '../failure.js';
import { type MigrationFile, STAGING, freeVersion, listMigrations, stemFor, usesSemver } from '../migration-files.js';
import type { Written } from '../new-release.js';
import { count, oneLine } from '../output.js';
import { withSchema } from '../schema-pointer.js';
import { type MigrationType, SKELETONS } from '../skeletons.js';
import { type Workspace, openWorkspace } from '../workspace.js';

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

  const typeInName = typeNamed(extname(given));
  const name = typeInName ? given.slice(0, -extname(given).length) : given;
  const isVersion = parseVersion(name) !== undefined;
  const words = name.match(/[\p{L}\p{M}\p{N}]+/gu);
  if (!words) throw usageError('Name the migration in a few words, such as rename-host');
  const title = words.join('-').toLowerCase();

  // Nothing tells which semver version comes next, so such a migration waits for `merge` to give it one.
  const newFile = flags.next ? undefined : (flags.defaults ?? flags.between?.[1]);
  const named = flags.to ?? (isVersion ? name : await statedVersion(call, workspace, existing, newFile));
  const release = flags.defaults === undefined ? undefined : releaseVersion(workspace, existing, named);
  const wanted = release ?? named;
  const isStaged = flags.next || (wanted === undefined && usesSemver(workspace, existing));
  const usualType = typeNamed(extname(existing.findLast(({ isDefault }) => !isDefault)?.file ?? '')) ?? 'toml';
  const type =
    flags.type ??
    typeInName ??
    typeNamed(flags.format) ??
    ((isStaged || isWritten) && !isDeclarative(usualType) ? 'toml' : usualType);
  if (isStaged && !isDeclarative(type))
    throw usageError('Code cannot be staged for `merge`: give its version with --to');
  if (isWritten && !isDeclarative(type)) throw usageError('A migration that is written from files is toml or yaml');

  const version = isStaged ? undefined : (release ?? freeVersion(named ?? nextNumber(existing), workspace, existing));
  const isBare = isVersion || options.migrable;
  const stem = version === undefined ? join(STAGING, title) : stemFor(version, existing, isBare ? undefined : title);
  const phrase = isVersion ? `Version ${name}` : name.replace(/[-\s\p{Cc}]+/gu, ' ').trim();
  const description = phrase.replace(/^./u, (first) => first.toUpperCase());

  let written: Written | undefined;
  if (isWritten && isDeclarative(type)) {
    const { writeBetween, writeFromDefaults } = await import('../new-release.js');
    // A step leads on from the number before it, unless it says otherwise.
    const from =
      typeof version === 'number' && latest && version > Number(latest.version) + 1 ? latest.version : undefined;
    const plan = { version, name: stem, heading: { description, from }, type };
    written = await (flags.between
      ? writeBetween(call, workspace, plan, flags.between)
      : writeFromDefaults(call, workspace, plan, flags.defaults!));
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
  if (!migration)
    output.note(
      version === latest?.version ? 'Check its migration with `emend validate`.' : 'This release needs no migration.',
    );
  else if (migration.type !== type)
    output.note(`The migration is ${migration.type}, since ${type} cannot hold one of its values.`);
  if (flags.between && migration && !/^\s*(?:- )?op\b|^\W?format\b/m.test(migration.text) && !remaining.length)
    output.note('The two files have the same settings, so the migration has no operation.');
  for (const path of written?.dropped ?? []) output.note(oneLine(`Dropped, with no new name found: ${path}`));
  for (const guess of guesses) output.warn(oneLine(`${file}: check this guess: ${guess}`));
  if (remaining.length)
    output.warn(`${file}: its last lines list ${count(remaining.length, 'difference')} that no operation makes`);
  if (written?.noGolden) output.warn(`There is no golden case. ${written.noGolden}`);
  if (isStaged) output.note('It runs once `emend merge <version>` has given it a version.');
  return {
    json: { dryRun: !!flags.dryRun, file, version, ...(written && { created: [...files.keys()], guesses, remaining }) },
  };
}

const nextNumber = (existing: readonly MigrationFile[]): string => String(Number(existing.at(-1)?.version ?? 0) + 1);

/** The version that a new file says it is of, if that is a later one of the project's kind. */
async function statedVersion(
  call: Call<NewFlags>,
  workspace: Workspace,
  existing: readonly MigrationFile[],
  file: string | undefined,
): Promise<string | undefined> {
  const stated = file && (await (await import('../new-release.js')).versionStatedIn(call, workspace, file));
  const latest = existing.at(-1)?.version;
  const isNew = stated && typeof stated === typeof (latest ?? stated) && compareVersions(stated, latest ?? 0) > 0;
  return isNew ? String(stated) : undefined;
}

/** The version of a new default file. The latest migration may have it already. */
function releaseVersion(workspace: Workspace, existing: readonly MigrationFile[], named: string | undefined): Version {
  if (!workspace.defaultsDir)
    throw usageError(
      `--defaults needs a folder to store the file in: add defaults_dir = "defaults" to ${PROJECT_FILE}`,
    );
  const [latest, version] = [existing.at(-1), parseVersion(named)];
  if (latest && version !== undefined && compareVersions(version, latest.version) <= 0) {
    if (version === latest.version && !latest.hasDefaults) return version;
    throw usageError(`A release comes after the latest, which is ${latest.version}`);
  }
  if (named === undefined && usesSemver(workspace, existing))
    throw usageError('Give the version of this release with --to');
  return freeVersion(named ?? nextNumber(existing), workspace, existing);
}

const isDeclarative = (type: MigrationType): type is 'toml' | 'yaml' => type === 'toml' || type === 'yaml';
