/** One operation at work: its fields, and the places in the config that they mean. */
import { EmendError, type ErrorCode } from '../../../document/basics/errors.js';
import type { CommentedOptions, ConfigDocument, Path, PathLike, SetOptions } from '../../../document/basics/types.js';
import { describeValue, equal, isList, isMap } from '../../../document/basics/values.js';
import type { MatchTest } from '../../../document/editor/narrowed-scope.js';
import { editorOf, narrowed, scopeOf } from '../../../document/document.js';
import type { Editor } from '../../../document/editor/editor.js';
import { describePath, isLiteral, parsePath, startsWith } from '../../../document/paths/path.js';
import { locateNearest } from '../texts.js';
import { newName } from './address.js';
import type { Evaluate } from './cel/compile.js';
import { guardsOf } from './guard.js';
import { type Job, type Subject, fileOf } from './job.js';
import type { FieldsOf, NewEntryFields, OperationName } from './vocabulary.js';
import { writtenValue } from './written.js';

export const newEntryOf = ({ comment, before, after, position }: NewEntryFields): SetOptions => ({
  comment,
  before,
  after,
  position,
});

/** One operation on one path in one document. */
export class Task<Name extends OperationName = OperationName> {
  readonly given: FieldsOf<Name>;
  readonly doc: ConfigDocument;
  readonly editor: Editor;
  readonly path: PathLike;
  private readonly when: Evaluate | undefined;

  constructor(
    readonly job: Job,
    private readonly subject: Subject,
  ) {
    this.given = job.operation.given as FieldsOf<Name>;
    this.doc = subject.doc;
    this.editor = editorOf(subject.doc);
    this.path = subject.path || [];
    this.when = this.expression('when', 'cannot be tested by "when"');
  }

  /** The document for an edit at `path`: it passes over the matches that the operation is not for, or that fail `test`. */
  guarded(test?: MatchTest): ConfigDocument {
    const tests = [...(test ? [test] : []), ...guardsOf(this.job, this.subject, this.when)];
    return tests.length ? narrowed(this.doc, (...match) => tests.every((passes) => passes(...match))) : this.doc;
  }

  /** Replaces the value of each match. Of a key in several branches of a template, `when` picks the branches. */
  update(next: (old: unknown, path: Path) => unknown, options: CommentedOptions): void {
    const isExcluded = (old: unknown, path: Path): boolean =>
      !!this.when && !!this.editor.branchValues(path) && !this.when(path, old);
    this.guarded().update(this.path, (old: unknown, path) => (isExcluded(old, path) ? old : next(old, path)), options);
  }

  /** The expression in a field, if there is one. Its errors name the entry, and then `problem`. */
  expression(field: string, problem: string): Evaluate | undefined {
    const evaluate = this.job.tools.expressions.get(field)?.(this.doc, this.job.run.ctx.files);
    if (!evaluate) return undefined;
    return (path, draft) => {
      try {
        return evaluate(path, draft);
      } catch (error) {
        throw error instanceof EmendError ? this.error(error.code, path, `${problem}: ${error.reason}`) : error;
      }
    };
  }

  /** Within one file, a target is in the document of its source. */
  resolve(address: string): [ConfigDocument, string] {
    const [file, path] = this.subject.outer ? [this.doc, address] : fileOf(address, this.job.run);
    return [editorOf(file).file === this.editor.file ? this.doc : file, path];
  }

  /** The key that `rename_field` gives. */
  newName(to: string): string {
    if (this.subject.outer) return to;
    return newName(this.subject.fileId + this.subject.path, to, Object.keys(this.job.run.ctx.files));
  }

  /** Tells the owner of what only they can fix. */
  report(path: Path, message: string): void {
    const { ctx } = this.job.run;
    const { outer } = this.subject;
    const locate = (text: string) => locateNearest(this.job.tools.parseInner!(text), path);
    if (outer) ctx.warnWithin!(outer.path, `In ${describePath(outer.path)}: ${message}`, outer.doc, locate);
    else ctx.warn(path, message, this.doc);
    this.job.hasReported = true;
  }

  /** A field's value, ready to be written. */
  written<Field extends keyof FieldsOf<Name> & string>(field: Field): NonNullable<FieldsOf<Name>[Field]> {
    const { run, operation } = this.job;
    return writtenValue(run.script, [...operation.at, field]) as NonNullable<FieldsOf<Name>[Field]>;
  }

  /** A wildcard means the entries that suit the operation, which may be none. */
  get hasWildcard(): boolean {
    return this.subject.isOneOfMany || !isLiteral(parsePath(this.path));
  }

  /** What the path stands for, with an entry ahead of any that holds it. */
  matches(need?: 'value'): Path[] {
    return scopeOf(this.guarded())
      .targets(this.path, need)
      .map(({ path }) => path);
  }

  /** The paths to write, which need not exist. An `optional` operation takes only those where `needed` does. */
  targets(needed: 'path' | 'parent'): Iterable<Path> {
    const { hasWildcard, job } = this;
    const suits = (path: Path): boolean =>
      !(hasWildcard && this.obstacleTo(path)) &&
      (!job.operation.given.optional || this.doc.has(needed === 'path' ? path : path.slice(0, -1)));
    return this.inTurn(
      scopeOf(this.guarded(suits))
        .targets(this.path)
        .map(({ path }) => path),
    );
  }

  /** Throws if the path is missing, unless the operation is `optional`, has a wildcard, or is ruled out by `when`. */
  checkPresent(): void {
    if (this.job.operation.given.optional || this.hasWildcard || this.doc.has(this.path)) return;
    const known = this.doc.changes.length;
    const [path] = scopeOf(this.doc)
      .targets(this.path)
      .map((match) => match.path);
    try {
      if (this.when && !this.when(path!)) return;
    } catch {
      // The guard took the value for granted, so that it is missing is the thing to tell.
    }
    const { unreached } = this.subject;
    // A run that fails shows no warnings, and here they name the likely cause.
    const [hint] = unreached ? [`It ${unreached}`] : this.doc.changes.slice(known).flatMap(({ warnings }) => warnings);
    const advice = hint ? `. ${hint}` : '; if that may be so, add `optional = true`';
    throw this.error('BAD_PATH', parsePath(this.path) as Path, `is not in the config${advice}`);
  }

  /** Each list at the path, with the paths of its items. An empty YAML value counts as an empty list. */
  *lists(): Iterable<[Path, Path[]]> {
    this.checkPresent();
    for (const path of this.inTurn(this.matches('value'))) {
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
