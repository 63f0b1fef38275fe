/** What the flags and the project file say together. A flag wins. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import type { FormatOptions } from '../formats/index.js';
import { readingOf } from '../formats/reading.js';
import { type FileProject, fileProject } from '../migrate/files/project.js';
import type { MigratorOptions } from '../migrate/files/types.js';
import {
  MIGRABLE_FILE,
  PROJECT_FILE,
  type ProjectFile,
  parseProjectFile,
  readProjectFile,
} from '../migrate/projects/project-file.js';
import type { Project } from '../migrate/text/project.js';
import type { DefaultsByVersion } from '../migrate/text/types.js';
import { ifPossible } from '../storage/errors.js';
import type { Call, LoadedOptions, PackedProject } from './call.js';
import { expandIncluded } from './expand.js';
import { EXIT, failingWith, usageError } from './failure.js';
import type { Flags } from './flags.js';
import { checkPaths, identityOf, shortPath } from './input.js';

export interface Workspace {
  projectFile: ProjectFile | undefined;
  packed: PackedProject | undefined;
  migrationsDir: string;
  goldenDir: string;
  defaultsDir: string | undefined;
  /** The keys of the files that these migrations are written for. */
  fileKeys: string[];
  /** How the configs are read. */
  reading: FormatOptions;
  options: Pick<MigratorOptions, 'versionFile' | 'migrable' | 'sharedLock' | 'programVersion'> & {
    versionKey: string | null;
  };
}

const NO_PROJECT = `There is no ${PROJECT_FILE} or ${MIGRABLE_FILE}`;

/** `typed` are the files on the command line. */
export async function openWorkspace(
  flags: Flags,
  typed: readonly string[] = [],
  packed?: PackedProject,
): Promise<Workspace> {
  if (flags.versionKey !== undefined) checkPaths(flags.versionKey);
  const dir = flags.configDir ?? '.';
  const projectFile = await (packed ? parseProjectFile(dir, packed.projectFile) : readProjectFile(dir));
  const migrationsDir = flags.migrations ?? shortPath(projectFile?.migrationsDir ?? join(dir, 'migrations'));
  if (!projectFile && !existsSync(join(dir, 'migrations'))) {
    if (flags.configDir !== undefined) throw new EmendError('FILE_NOT_FOUND', `${NO_PROJECT} in ${dir}`);
    const reason = `${NO_PROJECT} here; name the migrations with --migrations, or run \`emend init\``;
    if (flags.migrations === undefined) throw new EmendError(typed.length ? 'BAD_USAGE' : 'FILE_NOT_FOUND', reason);
  }
  const isOwnFolder = resolve(migrationsDir) === projectFile?.migrationsDir;
  return {
    projectFile,
    migrationsDir,
    goldenDir: shortPath(projectFile?.goldenDir ?? join(dir, 'golden')),
    defaultsDir: isOwnFolder && projectFile.defaultsDir ? shortPath(projectFile.defaultsDir) : undefined,
    fileKeys: isOwnFolder ? Object.keys(projectFile.files) : [],
    reading: chosenReading(flags, projectFile),
    packed,
    options: packed?.options ?? {
      versionKey: flags.versionKey ?? (projectFile ? projectFile.versionKey : 'version'),
      versionFile: projectFile?.versionFile,
      migrable: projectFile?.migrable,
      sharedLock: projectFile?.sharedLock,
      programVersion: flags.programVersion ?? projectFile?.programVersion,
    },
  };
}

/** The folders whose files are the project's, and no configs to migrate. */
export const ownFolders = (places: {
  migrationsDir: string;
  goldenDir: string;
  defaultsDir?: string | undefined;
}): string[] => [places.migrationsDir, places.goldenDir, places.defaultsDir ?? []].flat();

/** A golden case lists its files by name. Default files must agree with it on which holds the version. */
export const goldenVersionFile = ({ options, defaultsDir, fileKeys }: Workspace): string | undefined =>
  options.versionFile ?? (defaultsDir && fileKeys[0]);

const chosenReading = (flags: Flags, projectFile: ProjectFile | undefined): Workspace['reading'] => ({
  ...projectFile?.reading,
  ...readingOf(flags),
  format: flags.format ?? projectFile?.reading.format,
});

export const withReading = <Own>(call: Call<Own>, reading: Workspace['reading']): Call<Own> => ({
  ...call,
  flags: { ...call.flags, ...reading },
});

export const withSharedLock = <Own>(call: Call<Own>, projectFile: ProjectFile | undefined): Call<Own> => ({
  ...call,
  flags: { ...call.flags, sharedLock: call.flags.sharedLock ?? projectFile?.sharedLock },
});

/**
 * For commands on one file, which need no project and are not stopped by a broken one: a config that the project
 * names is read as the project says.
 */
export async function forFile<Own>(call: Call<Own>, file: string): Promise<Call<Own>> {
  const project = await readProjectFile(call.flags.configDir ?? '.').catch(() => undefined);
  if (!project || !(project.sharedLock || Object.values(project.reading).some(Boolean))) return call;
  const scope = { ...project.reading, own: ownFolders(project) };
  const listed = Object.keys(project.files).flatMap((key) => ifPossible(() => project.files[key]) ?? []);
  const named = [...listed, ...(await expandIncluded(project, scope).catch(() => []))];
  return named.some((one) => identityOf(one) === identityOf(file))
    ? withReading(withSharedLock(call, project), chosenReading(call.flags, project))
    : call;
}

/** Loads the migrations once, so that a fault in them is reported once, and before any file is touched. `isNew`: its folders may not be there yet. */
export function loadProject(workspace: Workspace, backup?: boolean, isNew = false): Promise<Project<LoadedOptions>> {
  const { migrationsDir, defaultsDir, options, packed } = workspace;
  return failingWith(EXIT.invalid, async () => {
    if (packed) return fileProject({ ...packed.options, backup });
    const { loadMigrations } = await import('../migrate/projects/load/folder.js');
    const defaults = await defaultsOf(workspace, isNew);
    // Default files alone make a project.
    const migrations =
      (defaultsDir || isNew) && !existsSync(migrationsDir) ? [] : await loadMigrations(migrationsDir, options);
    return fileProject({ ...options, backup, migrations, ...(defaults && { defaults }) });
  });
}

/** Nothing until the project has its first default file. */
export async function defaultsOf({ defaultsDir }: Workspace, isNew = false): Promise<DefaultsByVersion | undefined> {
  if (defaultsDir === undefined || (isNew && !existsSync(defaultsDir))) return undefined;
  const defaults = await (await import('../migrate/projects/load/defaults.js')).loadDefaults(defaultsDir);
  return Object.keys(defaults).length ? defaults : undefined;
}

export function checkVersion(project: FileProject, version: string | undefined, flag = '--to'): void {
  try {
    if (version !== undefined) project.history.version(version);
  } catch (error) {
    throw usageError(`${flag}: ${(error as EmendError).reason}`);
  }
}
