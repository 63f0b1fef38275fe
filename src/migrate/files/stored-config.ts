/** A config's files as they are on disk. Reading them takes no lock and no editor. */
import { EmendError } from '../../document/basics/errors.js';
import { isMap } from '../../document/basics/values.js';
import { type FileFormat, foldsCase } from '../../formats/index.js';
import { formatOfFile, parseSnapshot, snapshotData } from '../../storage/parse-snapshot.js';
import { expandHome } from '../../storage/paths.js';
import { type Snapshot, readSnapshot, readSnapshotOrMissing } from '../../storage/snapshot.js';
import type { ReadOptions } from '../../storage/types.js';
import { LONE_FILE } from '../text/project.js';
import { type Texts, mapValues, mapValuesAsync } from '../text/texts.js';
import type { Version } from '../text/types.js';
import { locate, namesOf } from './locate.js';
import type { FileProject } from './project.js';
import type { ConfigFiles, MigrateOptions, StatusOptions } from './types.js';

export interface StoredConfig {
  snapshots: Record<string, Snapshot>;
  /** The key of the file that holds the version. */
  main: string;
  /** The format of that file, if its name is not to say. */
  format: string | undefined;
  /** How each file is read. It is found once, as an edit may change what the text suggests. */
  formats: Record<string, FileFormat>;
  data: Record<string, unknown>;
  version: Version;
  exists: boolean;
}

export const textsOf = ({ snapshots, formats }: StoredConfig, options: ReadOptions): Texts =>
  mapValues(snapshots, ({ file, text, bytes, encoding, standIns }, key) => ({
    file,
    text: bytes && text,
    format: formats[key]!,
    limits: options.limits,
    // A byte order mark wins over the option.
    encoding: (options.encoding ? text.startsWith('\uFEFF') : encoding !== 'utf-8') ? encoding : undefined,
    standIns,
  }));

export function pathsOf(files: ConfigFiles): Readonly<Record<string, string>> {
  if (typeof files === 'string') return { [LONE_FILE]: expandHome(files) };
  if (isMap(files)) return mapValues(files, expandHome);
  throw new EmendError('BAD_USAGE', 'Give the path of a file, or { key: path } for several');
}

/** Every name that a file of the config has, or may get. */
export function pathsToLock(project: FileProject, files: ConfigFiles): string[] {
  const paths = pathsOf(files);
  const names = namesOf(project, paths[project.mainOf(paths)]!, {});
  return [...new Set([...Object.values(paths), ...names.map(({ file }) => file)])];
}

/** Only the file that holds the version must exist, unless there is a way to make it. Unchanged files keep the `data` of `known`. */
export async function readConfig(
  project: FileProject,
  files: ConfigFiles,
  options: StatusOptions,
  known?: StoredConfig,
): Promise<StoredConfig> {
  const paths = pathsOf(files);
  const main = project.mainOf(paths);
  const { file, format } = await locate(project, paths[main]!, options);
  const optionsFor = (key: string): ReadOptions => (key === main ? { ...options, format } : options);
  const { defaults = project.options.defaults } = options;
  const mayBeMissing = options.create || defaults !== undefined;
  const snapshots = await mapValuesAsync({ ...paths, [main]: file }, (path, key) =>
    (key === main && !mayBeMissing ? readSnapshot : readSnapshotOrMissing)(path, options),
  );
  const isSame = ([key, { bytes }]: [string, Snapshot]): boolean => {
    const old = known!.snapshots[key]!.bytes;
    return bytes && old ? bytes.equals(old) : bytes === old;
  };
  if (known?.snapshots[main]!.file === file && Object.entries(snapshots).every(isSame)) return { ...known, snapshots };
  const formats = await mapValuesAsync(snapshots, async (snapshot, key) => {
    if (snapshot.bytes || key !== main || defaults === undefined) return formatOfFile(snapshot, optionsFor(key));
    const { writtenDefaults } = await import('./defaults.js');
    return formatOfFile({ file, text: await writtenDefaults(defaults) }, optionsFor(key));
  });
  const data = await mapValuesAsync(snapshots, (snapshot, key) => snapshotData(snapshot, options, formats[key]));
  const { bytes } = snapshots[main]!;
  try {
    const version = project.versionIn(data[main], { file }, foldsCase(formats[main]!));
    return { snapshots, main, format, formats, data, version, exists: !!bytes };
  } catch (error) {
    // With a document, the same error has a position.
    const { readVersion } = await import('../text/version-key.js');
    readVersion(project, await parseSnapshot(snapshots[main]!, optionsFor(main)));
    throw error;
  }
}

/** A program that shares the lock may write in place, so with `sharedLock` even the first read waits for it. */
export async function readBeforeMigrating(
  project: FileProject,
  files: ConfigFiles,
  options: MigrateOptions,
): Promise<StoredConfig> {
  const read = () => readConfig(project, files, options);
  if (!options.sharedLock || options.dryRun) return read();
  const { withFileLocksIfWritable } = await import('../../storage/file-lock.js');
  return withFileLocksIfWritable(pathsToLock(project, files), read, options);
}
