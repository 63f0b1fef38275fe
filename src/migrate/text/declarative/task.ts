/** One operation at work: its fields, and the places in the config that they mean. */
import type { EmendError, ErrorCode } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path, SetOptions } from '../../../document/basics/types.js';
import { describeValue, equal, isList, isMap } from '../../../document/basics/values.js';
import { editorOf, scopeOf } from '../../../document/document.js';
import type { Editor } from '../../../document/editor/editor.js';
import { describePath, isLiteral, parsePath, startsWith } from '../../../document/paths/path.js';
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

/** Where an operation's `path` or `from` leads. */
export interface Subject {
  doc: ConfigDocument;
  path: string;
  /** Whether a filter or `*` chose the document, which then need not suit the operation. */
  isOneOfMany: boolean;
  /** Says that the path matches in documents that were not chosen. */
  unreached?: string | undefined;
}

/** The first document of the file that an address leads into, and the path there. */
export function fileOf(address: string, { main, ctx }: Setting, mayBeRoot = false): [ConfigDocument, string] {
  const [key, path] = splitAddress(address, Object.keys(ctx.files), mayBeRoot);
  return [key === undefined ? main : ctx.files[key]!, path];
}

export class Task {
  readonly given: Given;
  readonly doc: ConfigDocument;
  readonly editor: Editor;
  readonly path: string;
  hasReported = false;

  constructor(
    private readonly operation: Operation,
    readonly setting: Setting,
    private readonly subject: Subject,
    readonly warn: (message: string) => void,
  ) {
    this.given = operation.given;
    this.doc = subject.doc;
    this.editor = editorOf(subject.doc);
    this.path = subject.path;
  }

  /** Within one file, a target is in the document of its source. */
  resolve(address: string): [ConfigDocument, string] {
    const [file, path] = fileOf(address, this.setting);
    return [file.documents === this.doc.documents ? this.doc : file, path];
  }

  /** Tells the owner of what only they can fix. */
  report(path: Path, message: string): void {
    this.setting.ctx.warn(path, message, this.doc);
    this.hasReported = true;
  }

  /** A field's value, ready to be written. */
  written<T = unknown>(field: keyof Given): T {
    return writtenValue(this.setting.script, [...this.operation.at, field]) as T;
  }

  /** A wildcard means the entries that suit the operation, which may be none. */
  get hasWildcard(): boolean {
    return this.subject.isOneOfMany || !isLiteral(parsePath(this.path || []));
  }

  get newEntry(): SetOptions {
    const { comment, before, after, position } = this.given;
    return { comment, before, after, position };
  }

  /** What the path stands for, with an entry ahead of any that holds it. `raw` may have none, for the root. */
  matches(need?: 'value'): Path[] {
    return scopeOf(this.doc)
      .targets(this.path || [], need)
      .map(({ path }) => path);
  }

  /** The paths to write, which need not exist. An `optional` operation takes only those where `needed` does. */
  targets(needed: 'path' | 'parent'): Iterable<Path> {
    const paths = this.hasWildcard ? this.matches().filter((path) => !this.obstacleTo(path)) : this.matches();
    const isWanted = (path: Path): boolean => this.doc.has(needed === 'path' ? path : path.slice(0, -1));
    return this.inTurn(this.given.optional ? paths.filter(isWanted) : paths);
  }

  /** The paths to change, which must exist unless the operation is `optional` or has a wildcard. */
  existing(): Path[] {
    const known = this.doc.changes.length;
    const paths = this.matches('value');
    if (paths.length || this.given.optional || this.hasWildcard) return paths;
    const { unreached } = this.subject;
    // A run that fails shows no warnings, and here they name the likely cause.
    const [hint] = unreached ? [`It ${unreached}`] : this.doc.changes.slice(known).flatMap(({ warnings }) => warnings);
    const advice = hint ? `. ${hint}` : '; if that may be so, add `optional = true`';
    throw this.error('BAD_PATH', parsePath(this.path) as Path, `is not in the config${advice}`);
  }

  /** Each list at the path, with the paths of its items. An empty YAML value counts as an empty list. */
  *lists(): Iterable<[Path, Path[]]> {
    for (const path of this.inTurn(this.existing())) {
      const items = this.editor.valueAt(path) ?? [];
      if (isList(items)) yield [path, items.map((_, index) => [...path, index])];
      else if (!this.hasWildcard) throw this.error('TYPE_MISMATCH', path, `is ${describeValue(items)}, not a list`);
    }
  }

  /** Passes over a path that the edit of an earlier one has reached, through a YAML alias. */
  *inTurn(paths: readonly Path[]): Iterable<Path> {
    const values = paths.map((path) => this.doc.get<unknown>(path));
    for (const [index, path] of paths.entries()) {
      const holdsLast = index > 0 && startsWith(paths[index - 1]!, path);
      if (holdsLast || equal(this.editor.valueAt(path), values[index])) yield path;
    }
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
    const at = this.doc.find(path)[0] ?? path;
    return isMap(this.editor.valueAt(at)) || this.editor.isVacant(at);
  }

  /** Whether `value` has no counterpart there yet. Longer dotted keys do not stand in for a key's own value. */
  lacks(path: Path, value: unknown): boolean {
    const [at] = this.doc.find(path);
    return !at || !this.editor.has(this.editor.pathFor(at, value));
  }

  error(code: ErrorCode, path: Path, problem: string): EmendError {
    return this.editor.error(code, `${describePath(path)} ${problem}`, path);
  }
}
