/** A migrator's options, checked, and what they say about a file's version. */
import { EmendError, type ErrorDetails } from '../../document/basics/errors.js';
import type { Path } from '../../document/basics/types.js';
import { entriesOf, valueAt } from '../../document/basics/values.js';
import { isLiteral, parsePath } from '../../document/paths/path.js';
import { History, type PlannedStep } from './history.js';
import { type Host, NO_HOST } from './host.js';
import { DefaultFiles, areByVersion } from './release/default-files.js';
import type { ProjectOptions, Version } from './types.js';
import { compareVersions } from './version.js';

/** The key of a config's only file. */
export const LONE_FILE = 'config';

const MIGRABLE_KEY = '_schema_version';

/** A migrator's `defaults` may also be one file, for a first install. */
type AnyOptions = Omit<ProjectOptions, 'defaults'> & { defaults?: unknown };

export class Project<Options extends AnyOptions = AnyOptions> {
  readonly history: History;
  /** Missing unless the defaults are given by version. */
  readonly defaultFiles: DefaultFiles | undefined;
  /** Missing where files carry no version. */
  readonly versionKey: Path | undefined;
  /** The highest version that a file may have. */
  private readonly newest: Version;

  constructor(
    readonly options: Options,
    readonly host: Host = NO_HOST,
  ) {
    const { migrations, defaults } = options ?? {};
    this.defaultFiles = areByVersion(defaults) ? new DefaultFiles(defaults as object) : undefined;
    const beside = Array.isArray(migrations) && this.defaultFiles?.stepsBeside(migrations);
    this.history = new History(beside ? [...(migrations as typeof beside), ...beside] : migrations);
    const { latest } = this.history;
    const program = this.history.version(options.programVersion ?? latest);
    this.newest = compareVersions(program, latest) > 0 ? program : latest;
    if (options.versionKey === null || options.versionKey === false) {
      if (!this.defaultFiles) return;
      throw new EmendError('BAD_USAGE', 'Defaults by version need a version key, to tell which a config came from');
    }
    const key = parsePath(options.versionKey ?? 'version');
    if (!key.length || !isLiteral(key)) throw new EmendError('BAD_PATH', 'The version key must name exactly one entry');
    this.versionKey = key;
  }

  /** The key of the file that holds the version. */
  mainOf(files: object): string {
    const keys = Object.keys(files);
    const main = keys.length > 1 ? (this.options.versionFile ?? keys[0]) : keys[0];
    if (main !== undefined && keys.includes(main)) return main;
    throw new EmendError(
      'BAD_USAGE',
      keys.length ? `The version file "${main}" is not among ${keys.join(', ')}` : 'No file was given',
    );
  }

  /**
   * Where the version stands in `data`, if anywhere. With `foldsCase` their keys are lower case, but for git's
   * subsections. migrable used to leave its key inside the file's last table.
   */
  versionPathIn(data: unknown, foldsCase = false): Path | undefined {
    const key = this.versionKey;
    if (!key || valueAt(data, key) !== undefined) return key;
    const folded = foldsCase && key.map((name, at) => (at === 1 && key.length > 2 ? name : String(name).toLowerCase()));
    if (folded && valueAt(data, folded) !== undefined) return folded;
    return key.length === 1 && key[0] === MIGRABLE_KEY ? lastPathTo(MIGRABLE_KEY, data) : undefined;
  }

  versionIn(data: unknown, details: ErrorDetails, foldsCase: boolean): Version {
    const { history, versionKey, options } = this;
    if (!versionKey) return history.steps[0]?.from ?? history.zero;
    const path = this.versionPathIn(data, foldsCase);
    const value = path && valueAt(data, path);
    if (!path || (options.migrable && typeof value !== 'string')) return history.zero;
    return history.version(value, { ...details, path });
  }

  isTooNew(version: Version): boolean {
    return compareVersions(version, this.newest) > 0 && !this.options.migrable;
  }

  pending(from: Version, to: Version | undefined, details: ErrorDetails): PlannedStep[] {
    const { history } = this;
    if (this.isTooNew(from)) throw history.tooNew(from, details);
    if (to === undefined && compareVersions(from, history.latest) >= 0) return [];
    return history.route(from, to === undefined ? history.latest : history.version(to), details);
  }
}

function lastPathTo(name: string, data: unknown): Path | undefined {
  for (const [key, child] of entriesOf(data).reverse()) {
    const rest = key === name ? [] : lastPathTo(name, child);
    if (rest) return [key, ...rest];
  }
  return undefined;
}
