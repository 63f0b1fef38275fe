/** One operation at work: its fields, and the places in the config that they mean. */
import type { EmendError, ErrorCode } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path, SetOptions } from '../../../document/basics/types.js';
import { describeValue, equal, isList, isMap } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { expand } from '../../../document/paths/expand.js';
import { describePath, isLiteral, parsePath } from '../../../document/paths/path.js';
import type { MigrationContext } from '../types.js';
import { splitAddress } from './address.js';
import type { Operation } from './inspect.js';
import type { Given } from './vocabulary.js';
import { writtenValue } from './written.js';

/** What all operations of one run share. */
export interface Setting {
  /** The migration file. */
  script: ConfigDocument;
  main: ConfigDocument;
  ctx: MigrationContext;
  migrable: boolean;
}

export class Task {
  readonly given: Given;
  readonly fileKeys: string[];
  /** The document that `path` or `from` leads into, and the path there. */
  readonly doc: ConfigDocument;
  readonly path: string;

  constructor(
    private readonly operation: Operation,
    readonly setting: Setting,
    readonly warn: (message: string) => void,
  ) {
    this.given = operation.given;
    this.fileKeys = Object.keys(setting.ctx.files);
    [this.doc, this.path] = this.resolve(this.given.path ?? this.given.from ?? '');
  }

  resolve(address: string): [ConfigDocument, string] {
    const [key, path] = splitAddress(address, this.fileKeys, this.operation.name === 'raw');
    return [key === undefined ? this.setting.main : this.setting.ctx.files[key]!, path];
  }

  /** A field's value, ready to be written. */
  written<T = unknown>(field: keyof Given): T {
    return writtenValue(this.setting.script, [...this.operation.at, field]) as T;
  }

  /** A wildcard means the entries that suit the operation, which may be none. */
  get hasWildcard(): boolean {
    return !isLiteral(parsePath(this.path || []));
  }

  get newEntry(): SetOptions {
    const { comment, before, after } = this.given;
    return { comment, before, after };
  }

  /** The paths to write, which need not exist. An `optional` operation takes only those where `needed` does. */
  targets(needed: 'path' | 'parent'): Iterable<Path> {
    // `raw` writes at the root unless it is told otherwise.
    const pattern = parsePath(this.path || []);
    const paths = isLiteral(pattern)
      ? [this.doc.find(pattern)[0] ?? pattern]
      : expand(this.doc.toJS(), pattern).filter((path) => !this.obstacleTo(path));
    const isWanted = (path: Path): boolean => this.doc.has(needed === 'path' ? path : path.slice(0, -1));
    return this.inTurn(this.given.optional ? paths.filter(isWanted) : paths);
  }

  /** The paths to change, which must exist unless the operation is `optional` or has a wildcard. */
  existing(): Path[] {
    const [pattern, paths] = [parsePath(this.path), this.doc.find(this.path)];
    if (paths.length || this.given.optional || !isLiteral(pattern)) return paths;
    throw this.error('BAD_PATH', pattern, 'is not in the config; if that may be so, add `optional = true`');
  }

  /** Each list at the path, with its items. An empty YAML value counts as an empty list. */
  *lists(): Iterable<[Path, unknown[]]> {
    for (const path of this.inTurn(this.existing())) {
      const items = this.doc.get<unknown>(path) ?? [];
      if (isList(items)) yield [path, items];
      else if (!this.hasWildcard) throw this.error('TYPE_MISMATCH', path, `is ${describeValue(items)}, not a list`);
    }
  }

  /** Passes over a path that the edit of an earlier one has reached, through a YAML alias. */
  *inTurn(paths: readonly Path[]): Iterable<Path> {
    const values = paths.map((path) => this.doc.get<unknown>(path));
    for (const [index, path] of paths.entries()) if (equal(this.doc.get(path), values[index])) yield path;
  }

  set(path: Path, value: unknown, options: SetOptions = {}): void {
    this.checkRoom(path);
    this.doc.set(path, value, options);
  }

  /** A write creates missing parent tables, and never a list's items. */
  checkRoom(path: Path): void {
    const obstacle = this.obstacleTo(path);
    if (typeof obstacle?.at(-1) !== 'number') return;
    throw this.error('BAD_PATH', obstacle, 'is not in the config, and only append adds items');
  }

  /** The start of `path` that cannot be made: a missing item, or a key under what is no table. */
  private obstacleTo(path: Path): Path | undefined {
    const level = path.findIndex((key, index) => {
      if (this.doc.has(path.slice(0, index + 1))) return false;
      const holder = path.slice(0, index);
      return typeof key === 'number' || (this.doc.has(holder) && !this.takesKeys(holder));
    });
    return level < 0 ? undefined : path.slice(0, level + 1);
  }

  /** Whether there is a table, or an empty YAML value that can become one. */
  takesKeys(path: Path): boolean {
    const editor = editorOf(this.doc);
    return isMap(editor.valueAt(path)) || editor.isVacant(path);
  }

  error(code: ErrorCode, path: Path, problem: string): EmendError {
    return editorOf(this.doc).error(code, `${describePath(path)} ${problem}`, path);
  }
}
