/** A project's `emend.toml`, or the `migrable.toml` that serves in its place. */
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { EmendError, errorAt, offsetAt } from '../../document/basics/errors.js';
import { suggest } from '../../document/basics/suggest.js';
import type { Path } from '../../document/basics/types.js';
import { type DataMap, isList, isMap, valueAt } from '../../document/basics/values.js';
import { isLiteral, parsePath } from '../../document/paths/path.js';
import { type FormatOptions, formatOf } from '../../formats/index.js';
import { ifPossible } from '../../storage/errors.js';
import { parseSnapshot } from '../../storage/parse-snapshot.js';
import { type Snapshot, readSnapshotOrMissing, snapshotOf } from '../../storage/snapshot.js';
import { READING_KEYS, readingIn } from '../text/reading-keys.js';
import type { Version } from '../text/types.js';
import { parseVersion } from '../text/version.js';

/** All paths but the patterns are absolute. */
export interface ProjectFile {
  file: string;
  migrationsDir: string;
  /** The folder that has the default file of each release. */
  defaultsDir?: string;
  /** Reading a path throws if it names an environment variable that is not set; listing the keys never does. */
  files: Record<string, string>;
  /** Patterns, as they are written, of further configs that each stand alone. They start at the project's folder. */
  include: string[];
  /** How the configs are read. */
  reading: FormatOptions;
  /** A key of `files`. */
  versionFile?: string;
  /** `null` where files carry no version. */
  versionKey: string | null;
  goldenDir: string;
  sharedLock?: boolean | undefined;
  programVersion?: Version | undefined;
  migrable: boolean;
}

export const PROJECT_FILE = 'emend.toml';
export const MIGRABLE_FILE = 'migrable.toml';

export const PROJECT_KEYS = [
  'migrations_dir',
  'defaults_dir',
  'files',
  'include',
  'format',
  ...READING_KEYS,
  'version_file',
  'version_key',
  'golden_dir',
  'shared_lock',
  'program_version',
];

/** Looks only in `dir` itself. */
export async function readProjectFile(dir: string): Promise<ProjectFile | undefined> {
  for (const [name, interpret] of [
    [PROJECT_FILE, emendProject],
    [MIGRABLE_FILE, migrableProject],
  ] as const) {
    const snapshot = await readSnapshotOrMissing(join(dir, name));
    if (snapshot.bytes) return interpret(await Settings.of(snapshot));
  }
  return undefined;
}

/** A project file that is not on disk, as if it lay in `dir`. */
export async function parseProjectFile(
  dir: string,
  { name, text }: { name: string; text: string },
): Promise<ProjectFile> {
  const settings = await Settings.of(snapshotOf(join(dir, name), Buffer.from(text)));
  return (name === MIGRABLE_FILE ? migrableProject : emendProject)(settings);
}

function emendProject(settings: Settings): ProjectFile {
  const unknown = Object.keys(settings.data).find((key) => !PROJECT_KEYS.includes(key));
  if (unknown !== undefined)
    throw settings.problem([unknown], `Unknown key "${unknown}"; ${suggest(unknown, PROJECT_KEYS)}`);
  // TOML puts a key that is added at the end of the file into its last table.
  const stray = PROJECT_KEYS.find((key) => isSetting(key, valueAt(settings.data, ['files', key])));
  if (stray) throw settings.problem(['files', stray], `"${stray}" belongs above [files]`);
  const files = filesOf(settings, (path) => path.replace(/^~(?=[/\\])/, homedir));
  return {
    file: settings.file,
    migrationsDir: resolve(settings.dir, settings.text(['migrations_dir']) ?? 'migrations'),
    ...defaultsDirOf(settings),
    files,
    include: includeOf(settings, files),
    reading: formatOptionsOf(settings),
    ...versionFileOf(settings, files),
    versionKey: versionKeyOf(settings),
    goldenDir: resolve(settings.dir, settings.text(['golden_dir']) ?? 'golden'),
    sharedLock: settings.flag('shared_lock'),
    programVersion: programVersionOf(settings),
    migrable: false,
  };
}

/** Whether an entry of [files] is rather a setting. A file may well have the key `include` or `format`. */
function isSetting(key: string, value: unknown): boolean {
  if (value === undefined || key === 'files') return false;
  if (key === 'format') return isFormat(value);
  if (key === 'program_version') return parseVersion(value) !== undefined;
  return typeof value !== 'string' || !['include', 'shared_lock', ...READING_KEYS].includes(key);
}

const isFormat = (format: unknown): boolean =>
  typeof format === 'string' && !!ifPossible(() => formatOf('', { format }));

function includeOf(settings: Settings, files: object): string[] {
  const { include = [] } = settings.data;
  if (!isList(include) || !include.every((pattern) => typeof pattern === 'string' && pattern !== '')) {
    throw settings.problem(['include'], 'include must be a list of patterns, such as ["services/*/app.yaml"]');
  }
  if (include.length && Object.keys(files).length > 1) {
    throw settings.problem(
      ['include'],
      'include names configs of one file each, and [files] makes this one of several',
    );
  }
  return include as string[];
}

function formatOptionsOf(settings: Settings): FormatOptions {
  for (const key of READING_KEYS) settings.flag(key);
  const format = settings.text(['format']);
  try {
    if (format) formatOf(undefined, { format });
  } catch (error) {
    throw settings.problem(['format'], (error as EmendError).reason);
  }
  return { ...readingIn(settings.data), format };
}

/** migrable ignores unknown keys, and has no defaults. */
function migrableProject(settings: Settings): ProjectFile {
  const migrationsDir = settings.text(['migrations_dir']);
  if (!migrationsDir) throw settings.problem([], 'migrations_dir is missing');
  const files = { ...filesOf(settings, (path) => path) };
  const count = Object.keys(files).length;
  if (!count) throw settings.problem(['files'], '[files] must list a file, such as config = "config.toml"');
  if (count > 1 && !settings.text(['version_file'])) {
    throw settings.problem(['files'], 'With several files, version_file must name the one that holds the version');
  }
  return {
    file: settings.file,
    migrationsDir: join(settings.dir, migrationsDir),
    files,
    include: [],
    reading: {},
    ...(count > 1 && versionFileOf(settings, files)),
    versionKey: '_schema_version',
    goldenDir: join(settings.dir, 'golden'),
    migrable: true,
  };
}

/** Variables are expanded when a path is read, so that testing and validating do not need them set. */
function filesOf(settings: Settings, expandHome: (path: string) => string): Record<string, string> {
  const listed = settings.data.files ?? {};
  if (!isMap(listed)) throw settings.problem(['files'], 'files must be a table of key = "path"');
  const files: Record<string, string> = {};
  for (const key of Object.keys(listed)) {
    const path = settings.text(['files', key])!;
    const variable = (_: string, braced?: string, bare?: string): string => {
      const name = (braced ?? bare)!;
      if (Object.hasOwn(process.env, name)) return process.env[name]!;
      throw settings.problem(['files', key], `The environment variable ${name} is not set`);
    };
    const get = () => resolve(settings.dir, expandHome(path).replace(/\$\{([^}]+)\}|\$(\w+)/g, variable));
    Object.defineProperty(files, key, { get, enumerable: true });
  }
  return files;
}

function versionFileOf(settings: Settings, files: object): { versionFile?: string } {
  const versionFile = settings.text(['version_file']);
  if (versionFile === undefined) return {};
  if (Object.hasOwn(files, versionFile)) return { versionFile };
  const keys = Object.keys(files).join(', ') || 'it has none';
  throw settings.problem(['version_file'], `version_file must be a key of [files] (${keys}), not "${versionFile}"`);
}

function versionKeyOf(settings: Settings): string | null {
  const key = settings.data.version_key ?? 'version';
  if (key === false) return null;
  if (typeof key === 'string' && namesOneEntry(key)) return key;
  throw settings.problem(['version_key'], 'version_key must be a path such as "meta.version", or false for none');
}

function defaultsDirOf(settings: Settings): { defaultsDir?: string } {
  const dir = settings.text(['defaults_dir']);
  if (dir === undefined) return {};
  if (settings.data.version_key !== false) return { defaultsDir: resolve(settings.dir, dir) };
  throw settings.problem(
    ['defaults_dir'],
    'defaults_dir needs a version key, to tell which defaults a config came from',
  );
}

function programVersionOf(settings: Settings): Version | undefined {
  const given = settings.data.program_version;
  const version = parseVersion(given);
  if (given === undefined || version !== undefined) return version;
  throw settings.problem(['program_version'], 'program_version must be a version, such as "1.4.2"');
}

function namesOneEntry(path: string): boolean {
  try {
    return path !== '' && isLiteral(parsePath(path));
  } catch {
    return false;
  }
}

/** The file's data, and errors that point into it. */
class Settings {
  readonly file: string;
  readonly dir: string;

  private constructor(
    private readonly snapshot: Snapshot,
    readonly data: DataMap,
    private readonly locate: (path: Path) => { line: number; column: number } | undefined,
  ) {
    this.file = resolve(snapshot.file);
    this.dir = dirname(this.file);
  }

  static async of(snapshot: Snapshot): Promise<Settings> {
    const doc = await parseSnapshot(snapshot);
    return new Settings(snapshot, doc.toJS<DataMap>(), (path) => doc.locate(path));
  }

  text(path: Path): string | undefined {
    const value = valueAt(this.data, path);
    if (value === undefined || (typeof value === 'string' && value !== '')) return value;
    throw this.problem(path, `${path.join('.')} must be a string that is not empty`);
  }

  flag(key: string): boolean | undefined {
    const value = this.data[key];
    if (value === undefined || typeof value === 'boolean') return value;
    throw this.problem([key], `${key} must be true or false`);
  }

  problem(path: Path, reason: string): EmendError {
    const { text, file } = this.snapshot;
    const position = path.length ? this.locate(path) : undefined;
    if (!position) return new EmendError('INVALID_CONFIG', reason, { file });
    return errorAt('INVALID_CONFIG', reason, text, offsetAt(text, position.line, position.column), file);
  }
}
