/** The public document: it parses paths, expands wildcards and makes each call all or nothing. */
import { accept, describeValue } from './editor/accept.js';
import { unifiedDiff } from './basics/diff.js';
import { each, eachLeaving } from './editor/each.js';
import { Editor } from './editor/editor.js';
import { commentLines, readComment } from './edits/comments.js';
import { EmendError } from './basics/errors.js';
import { EditedFile } from './editor/file.js';
import { withoutBom } from './basics/frame.js';
import { checkSize, limitExceeded, limitsOf } from './basics/limits.js';
import { expand, substitute } from './paths/expand.js';
import { type Pattern, describePath, isLiteral, parsePath, samePath, startsWith } from './paths/path.js';
import { reconcile } from './editor/reconcile.js';
import { syncDefaults } from './editor/sync-defaults.js';
import type { Syntax } from './edits/syntax.js';
import type {
  Change,
  CommentPlace,
  ConfigDocument,
  MoveOptions,
  ParseOptions,
  Path,
  PathLike,
  RemoveOptions,
  RenameOptions,
  SetOptions,
  SyncReport,
} from './basics/types.js';
import { isList, isMap } from './basics/values.js';

export type SyntaxClass<Options> = new (source: string, options: Options) => Syntax;

export function parseWith<Options extends ParseOptions>(
  syntax: SyntaxClass<Options>,
  text: string,
  options: Options,
): Document {
  if (typeof text !== 'string')
    throw new EmendError('BAD_USAGE', `Expected the text of a file, and got ${describeValue(text)}`);
  checkSize(text, options);
  const file = new EditedFile(text, new syntax(withoutBom(text), options));
  const documents: Document[] = [];
  for (const index of file.data.keys()) documents.push(new Document(new Editor(file, index), documents));
  return documents[0]!;
}

export function stringifyWith(syntax: SyntaxClass<ParseOptions>, data: unknown): string {
  const doc = parseWith(syntax, '', {});
  const editor = editorOf(doc);
  editor.replace([], accept(data, editor.file.syntax, 0));
  return doc.toString();
}

/** The layer below a document's public methods, for the rest of Emend. */
export let editorOf: (doc: ConfigDocument) => Editor;

class Document implements ConfigDocument {
  readonly #editor: Editor;
  readonly #documents: readonly Document[];

  static {
    editorOf = (doc) => {
      // Wrappers such as a live config hand on `documents`, which leads to the real one.
      const real = #editor in Object(doc) ? doc : (doc as ConfigDocument | undefined)?.documents?.[0];
      if (real && #editor in real) return real.#editor;
      throw new EmendError('BAD_USAGE', 'Expected a document, as `parse` returns it');
    };
  }

  constructor(editor: Editor, documents: readonly Document[]) {
    this.#editor = editor;
    this.#documents = documents;
  }

  get documents(): readonly ConfigDocument[] {
    return this.#documents;
  }

  get changes(): readonly Change[] {
    return this.#editor.file.changes;
  }

  get<T>(path: PathLike, fallback?: T): T {
    const values = this.find(path).map((match) => this.#editor.snapshot(match));
    if (!isLiteral(parsePath(path))) return (values.length || fallback === undefined ? values : fallback) as T;
    return (values.length ? values[0] : fallback) as T;
  }

  has(path: PathLike): boolean {
    return this.find(path).length > 0;
  }

  keys(path: PathLike = []): string[] {
    const [match] = this.find(path);
    const map = match && this.#editor.valueAt(match);
    return isMap(map) ? this.#editor.keysOf(map, match!) : [];
  }

  toJS<T>(): T {
    return this.#editor.snapshot([]) as T;
  }

  find(pattern: PathLike): Path[] {
    return this.#expand(parsePath(pattern)).filter((path) => this.#editor.has(path));
  }

  locate(path: PathLike): { line: number; column: number } | undefined {
    const [match] = this.find(path);
    return match && this.#editor.locate(match);
  }

  set(path: PathLike, value: unknown, options: SetOptions = {}): number {
    return each(this.#editor, this.#expand(parsePath(path)), (at) => this.#put(at, value, options));
  }

  setDefault(path: PathLike, value: unknown, options: SetOptions = {}): number {
    return each(this.#editor, this.#expand(parsePath(path)), (at) =>
      this.#editor.has(at) ? 0 : this.#put(at, value, options),
    );
  }

  update(path: PathLike, next: (old: unknown, path: Path) => unknown): number {
    return each(this.#editor, this.find(path), (at) => this.#put(at, next(this.#editor.snapshot(at), at), {}));
  }

  remove(path: PathLike, options: RemoveOptions = {}): number {
    return eachLeaving(this.#editor, this.#defined(path), (at) => this.#editor.remove(at, options));
  }

  rename(path: PathLike, key: string, options: RenameOptions = {}): number {
    if (typeof key !== 'string') throw new EmendError('BAD_PATH', `A key is a string, not ${describeValue(key)}`);
    return each(this.#editor, this.#defined(path), (at) => this.#editor.rename(at, key, options));
  }

  move(from: PathLike, to: PathLike, options: MoveOptions = {}): number {
    const [source, target] = [parsePath(from), parsePath(to)];
    const editor = this.#editor;
    const other = options.into ? editorOf(options.into) : editor;
    // A wildcard must not pick up the map that its matches are being gathered in.
    this.#checkDepth(target);
    const matches = this.#defined(from).filter(
      (match) => isLiteral(source) || other !== editor || !startsWith(literalStart(target), match),
    );
    const moveAll = (): number =>
      eachLeaving(this.#editor, matches, (at, match) => {
        const destination = resolveTarget(other, substitute(target, source, match), other === editor ? at : undefined);
        return editor.move(at, destination, options, other);
      });
    return editor.file.atomically(() => other.file.atomically(moveAll));
  }

  append(path: PathLike, value: unknown, options: SetOptions = {}): number {
    return this.#insert(path, (length) => length, value, options);
  }

  insert(path: PathLike, index: number, value: unknown, options: SetOptions = {}): number {
    if (!Number.isInteger(index)) throw new EmendError('BAD_PATH', `An index is a whole number, not ${String(index)}`);
    return this.#insert(path, (length) => (index < 0 ? length + index : index), value, options);
  }

  merge(path: PathLike, data: object, { overwrite = true }: { overwrite?: boolean | undefined } = {}): number {
    const editor = this.#editor;
    const mergeAt = (at: Path, value: unknown): number => {
      if (!isMap(value) || !isMap(editor.valueAt(at))) {
        return overwrite || !editor.has(at) || (isMap(value) && editor.isVacant(at)) ? this.#put(at, value, {}) : 0;
      }
      return Object.entries(value).reduce((count, [key, child]) => count + mergeAt([...at, key], child), 0);
    };
    return each(this.#editor, this.#expand(parsePath(path)), (at) => {
      const old = editor.valueAt(at);
      const misfit = !isMap(data) ? data : old !== undefined && !isMap(old) && !editor.isVacant(at) ? old : undefined;
      if (misfit !== undefined || !data)
        throw editor.error(
          'TYPE_MISMATCH',
          `Only maps merge, and ${describePath(at)} has or gets ${describeValue(misfit)}`,
          at,
        );
      return mergeAt(at, this.#accept(data, at));
    });
  }

  edit(change: (draft: unknown) => unknown): number {
    const draft = this.toJS();
    if (change(draft) instanceof Promise)
      throw new EmendError('BAD_USAGE', 'The function given to edit() must not be async');
    return this.set([], draft);
  }

  getComment(path: PathLike, where: CommentPlace = 'above'): string | undefined {
    const [match] = this.find(path);
    const place = match && this.#editor.placeAt(match);
    return place && readComment(place.mainEntry, where);
  }

  setComment(path: PathLike, text: string | null, where: CommentPlace = 'above'): number {
    if (where !== 'above' && where !== 'inline')
      throw new EmendError('BAD_USAGE', "A comment goes 'above' or 'inline'");
    const wanted = text === null ? undefined : commentLines(String(text)).join(where === 'inline' ? ' ' : '\n');
    return each(this.#editor, this.find(path), (at) => {
      if (this.getComment(at, where) === wanted) return 0;
      this.#editor.apply({ op: 'comment', path: at, where, text: wanted ?? null });
      return this.#editor.file.syntax.commentMarker ? 1 : 0;
    });
  }

  commentOut(path: PathLike, note?: string): number {
    return eachLeaving(this.#editor, this.#defined(path), (at) => {
      this.#editor.needKey(at, 'comment out');
      return this.#editor.apply({ op: 'commentOut', path: at, note });
    });
  }

  syncDefaults(next: ConfigDocument, previous?: ConfigDocument): SyncReport {
    return this.#editor.file.atomically(() =>
      syncDefaults(this.#editor, editorOf(next), previous && editorOf(previous)),
    );
  }

  toString(): string {
    return this.#editor.file.toString();
  }

  diff(): string {
    const { source, syntax } = this.#editor.file;
    return unifiedDiff(source, this.toString(), syntax.options.file);
  }

  #defined(pattern: PathLike): Path[] {
    return this.#expand(parsePath(pattern)).filter((path) => this.#editor.defines(path));
  }

  #checkDepth(path: Pattern): void {
    const { options } = this.#editor.file.syntax;
    if (path.length > limitsOf(options).maxDepth) throw limitExceeded('maxDepth', options);
  }

  #expand(pattern: Pattern): Path[] {
    this.#checkDepth(pattern);
    return expand(this.#editor.data, pattern, (map, path) => this.#editor.keysOf(map, path));
  }

  #accept(value: unknown, path: Path): unknown {
    return accept(value, this.#editor.file.syntax, path.length);
  }

  #put(path: Path, value: unknown, options: SetOptions): number {
    const editor = this.#editor;
    const accepted = this.#accept(value, path);
    if (!editor.has(path)) return editor.add(path, accepted, options);
    const count = reconcile(editor, path, editor.snapshot(path), accepted);
    const lacksComment = options.comment && this.getComment(path) === undefined;
    return Math.max(count, lacksComment ? this.setComment(path, options.comment!) : 0);
  }

  #insert(path: PathLike, indexIn: (length: number) => number, value: unknown, options: SetOptions): number {
    return each(this.#editor, this.#expand(parsePath(path)), (at) => {
      const list = this.#editor.valueAt(at);
      const item = [...at, indexIn(isList(list) ? list.length : 0)];
      return this.#editor.add(item, this.#accept(value, item), options);
    });
  }
}

function literalStart(pattern: Pattern): Path {
  const end = pattern.findIndex((segment) => typeof segment === 'symbol');
  return (end < 0 ? pattern : pattern.slice(0, end)) as Path;
}

/** A move's target, where a last index from the end counts the moved entry too. */
function resolveTarget(editor: Editor, target: Path, source: Path | undefined): Path {
  const last = target.at(-1);
  if (typeof last !== 'number') return expand(editor.data, target, () => [])[0]!;
  const listPath = expand(editor.data, target.slice(0, -1), () => [])[0]!;
  const list = editor.valueAt(listPath);
  const isWithin = source && samePath(source.slice(0, -1), listPath);
  const length = isList(list) && !(source && samePath(source, listPath)) ? list.length + (isWithin ? 0 : 1) : 1;
  return [...listPath, last < 0 ? length + last : last];
}
