/** Naming the next file of a migrations folder. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { isStep, loadStep } from '../migrate/projects/load/folder.js';
import { listFolder } from '../migrate/projects/load/list.js';
import { versionInName } from '../migrate/text/declarative/names.js';
import { versionOfDefault } from '../migrate/text/release/default-files.js';
import type { Version } from '../migrate/text/types.js';
import { compareVersions, parseVersion, sameVersion } from '../migrate/text/version.js';
import { EXIT, failingWith, usageError } from './failure.js';
import { type Workspace, defaultsOf } from './workspace.js';

export const STAGING = 'next';

export interface MigrationFile {
  file: string;
  version: Version;
  /** It is a default file, to whose version no migration leads. */
  isDefault?: boolean;
  /** Whether its version has a default file. */
  hasDefaults?: boolean;
}

/** Oldest first. A file is opened only if its name does not tell its version, so one in the works is no obstacle. */
export async function listMigrations(workspace: Workspace): Promise<MigrationFile[]> {
  const { migrationsDir, defaultsDir, options } = workspace;
  const found: MigrationFile[] = [];
  for (const file of existsSync(migrationsDir) ? await listFolder(migrationsDir) : []) {
    if (!isStep(file, options)) continue;
    const version = versionInName(file) ?? (await failingWith(EXIT.invalid, () => loadStep(file, options))).to;
    found.push({ file, version });
  }
  // A default file alone is a version.
  for (const name of Object.keys((await failingWith(EXIT.invalid, () => defaultsOf(workspace, true))) ?? {})) {
    const version = versionOfDefault(name)!;
    const twin = found.find((one) => sameVersion(one.version, version));
    if (twin) twin.hasDefaults = true;
    else if (version !== 0) found.push({ file: join(defaultsDir!, name), version, isDefault: true, hasDefaults: true });
  }
  return found.sort((a, b) => compareVersions(a.version, b.version));
}

export function usesSemver({ options }: Workspace, existing: readonly MigrationFile[]): boolean {
  return !!options.migrable || typeof existing[0]?.version === 'string';
}

/** `text` as a version of the project's kind that no migration has yet. A default file may have it. */
export function freeVersion(text: string, workspace: Workspace, existing: readonly MigrationFile[]): Version {
  const version = parseVersion(text);
  const isSemver = usesSemver(workspace, existing);
  const isOtherKind = (isSemver || existing.length > 0) && isSemver !== (typeof version === 'string');
  if (version === undefined || isOtherKind || compareVersions(version, 0) <= 0) {
    const example = isSemver ? '1.2.0' : existing.length ? '2' : '2 or 1.2.0';
    throw usageError(`"${text}" is not a version for a migration here; give one such as ${example}`);
  }
  const twin = existing.find((one) => !one.isDefault && sameVersion(one.version, version));
  if (twin) throw new EmendError('FILE_EXISTS', `There is a migration to ${version} already`, { file: twin.file });
  return version;
}

/** A number is padded as the latest one is. After a semver version, a dash would start a prerelease. */
export function stemFor(version: Version, existing: readonly MigrationFile[], title?: string): string {
  if (typeof version === 'string') return title ? `${version}_${title}` : version;
  const digits = /^\d+/.exec(basename(existing.findLast(({ isDefault }) => !isDefault)?.file ?? '0000'))?.[0] ?? '0000';
  const number = String(version).padStart(digits.startsWith('0') ? digits.length : 0, '0');
  return title ? `${number}-${title}` : number;
}
