/** A config's files as they are on disk. Reading them takes no lock and no editor. */
import { EmendError } from '../../document/basics/errors.js';
import { isMap } from '../../document/basics/values.js';
import { foldsCase, formatOf } from '../../formats/index.js';
import { parseSnapshot, snapshotData } from '../../storage/parse-snapshot.js';
import { type Snapshot, readSnapshot, readSnapshotOrMissing } from '../../storage/snapshot.js';
import type { ReadOptions } from '../../storage/types.js';
import { LONE_FILE } from '../text/project.js';
import { locate, namesOf } from './locate.js';
import type { FileProject } from './project.js';
import { type Texts, configText, mapValues, mapValuesAsync } from '../text/texts.js';
import type { Version } from '../text/types.js';
import type { ConfigFiles, StatusOptions } from './types.js';

export interface StoredConfig {
  snapshots: Record<string, Snapshot>;
  /** The key of the file that holds the version. */
  main: string;
  /** The format of that file, if its name is not to say. */
  format: string | undefined;
  data: Record<string, unknown>;
  version: Version;
  exists: boolean;
}

export const textsOf = ({ snapshots, main, format }: StoredConfig, options: ReadOptions): Texts =>
  mapValues(snapshots, ({ file, text, bytes, encoding }, key) => ({
    ...configText(bytes && text, file, key === main ? { ...options, format } : options),
    encoding: options.encoding || encoding === 'utf-8' ? undefined : encoding,
  }));

export function pathsOf(files: ConfigFiles): Readonly<Record<string, string>> {
  if (typeof files === 'string') return { [LONE_FILE]: files };
  if (isMap(files)) return files;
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
  const mayBeMissing = options.create || (options.defaults ?? project.options.defaults) !== undefined;
  const snapshots = await mapValuesAsync({ ...paths, [main]: file }, (path, key) =>
    (key === main && !mayBeMissing ? readSnapshot : readSnapshotOrMissing)(path, options),
  );
  const isSame = ([key, { bytes }]: [string, Snapshot]): boolean => {
    const old = known!.snapshots[key]!.bytes;
    return bytes && old ? bytes.equals(old) : bytes === old;
  };
  if (known?.snapshots[main]!.file === file && Object.entries(snapshots).every(isSame)) return { ...known, snapshots };
  const data = await mapValuesAsync(snapshots, (snapshot, key) => snapshotData(snapshot, optionsFor(key)));
  const { bytes } = snapshots[main]!;
  try {
    const version = project.versionIn(data[main], { file }, foldsCase(formatOf(file, optionsFor(main))));
    return { snapshots, main, format, data, version, exists: !!bytes };
  } catch (error) {
    // With a document, the same error has a position.
    const { readVersion } = await import('../text/version-key.js');
    readVersion(project, await parseSnapshot(snapshots[main]!, optionsFor(main)));
    throw error;
  }
}
