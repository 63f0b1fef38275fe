/** Migrations from files. */
import { EmendError } from '../../../document/basics/errors.js';
import { FLAG } from '../../../document/basics/options.js';
import { fileOptions } from '../../../storage/options.js';
import { inspect } from '../../text/declarative/inspect.js';
import { CODE, NAMING_RULE, versionInName } from '../../text/declarative/names.js';
import { blockingFlaw, migrationOf } from '../../text/declarative/parse.js';
import { dataIn, sourceOf } from '../../text/declarative/source.js';
import type { Migration, Version } from '../../text/types.js';
import { compareVersions } from '../../text/version.js';
import { isMigrationFile, listFolder, pathOf, readText } from './list.js';

export interface LoadMigrationsOptions {
  /** Let through what migrable did, such as unknown fields. */
  migrable?: boolean | undefined;
}

/**
 * The migrations in a folder, oldest first. Files are named `0002-rename-host` or `1.2.0`, and are declarative
 * (`.toml`, `.yaml`) or code with a default export (`.ts`, `.js`, `.mjs`). A broken one throws `INVALID_MIGRATION`.
 */
export async function loadMigrations(folder: string | URL, options?: LoadMigrationsOptions): Promise<Migration[]> {
  const checked = fileOptions(options, { migrable: FLAG });
  const migrations: Migration[] = [];
  for (const file of (await listFolder(pathOf(folder))).filter((one) => isStep(one, checked))) {
    migrations.push(await loadStep(file, checked));
  }
  return migrations.sort((a, b) => compareVersions(a.to, b.to));
}

/** migrable read nothing but TOML, so its projects may keep other files there. */
export const isStep = (file: string, { migrable }: LoadMigrationsOptions): boolean =>
  isMigrationFile(file) && (!migrable || file.endsWith('.toml') || versionInName(file) !== undefined);

/** A file of a folder, whose name or code must give its version. */
export async function loadStep(file: string, { migrable = false }: LoadMigrationsOptions): Promise<Migration> {
  const named = versionInName(file);
  if (CODE.test(file)) {
    const { importMigration, withVersion } = await import('./module.js');
    return withVersion(await importMigration(file), file, named);
  }
  if (named === undefined) throw new EmendError('INVALID_MIGRATION', NAMING_RULE, { file });
  return loadDeclarative(file, named, migrable);
}

/** One migration by itself. If nothing gives its version, that is 1. */
export async function loadMigrationFile(place: string | URL): Promise<Migration> {
  const file = pathOf(place);
  const named = versionInName(file) || 1;
  if (!isMigrationFile(file)) {
    throw new EmendError('INVALID_MIGRATION', 'A migration file ends in .toml, .yaml, .ts, .js or .mjs', { file });
  }
  if (!CODE.test(file)) return loadDeclarative(file, named, false);
  const { importMigration, withVersion } = await import('./module.js');
  const exported = await importMigration(file);
  return withVersion(exported, file, exported.to === undefined ? named : undefined);
}

async function loadDeclarative(file: string, to: Version, migrable: boolean): Promise<Migration> {
  const source = sourceOf(file, readText(file));
  const script = inspect(dataIn(source));
  const flaw = blockingFlaw(script, migrable);
  if (!flaw) return migrationOf(source, script, to, migrable);
  const { openSource, positionOf } = await import('../../text/declarative/written.js');
  throw new EmendError('INVALID_MIGRATION', flaw.message, { file, ...positionOf(await openSource(source), flaw.at) });
}
