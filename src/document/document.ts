/** The public document and its views: they parse paths, expand wildcards and make each call all or nothing. */
import { unifiedDiff } from './basics/diff.js';
import { EmendError } from './basics/errors.js';
import { checkSize } from './basics/limits.js';
import { type Rule, checkOptions } from './basics/options.js';
import type {
  Change,
  CommentPlace,
  CommentedOptions,
  ConfigDocument,
  ConfigView,
  MoveOptions,
  OrderOptions,
  ParseOptions,
  Path,
  PathLike,
  RemoveOptions,
  RenameOptions,
  SetOptions,
  SyncOptions,
  SyncReport,
  ToListOptions,
  ToMapOptions,
} from './basics/types.js';
import { describeValue, isEmptyCollection, isList, isMap } from './basics/values.js';
import { accept } from './editor/accept.js';
import { setComment } from './editor/comments.js';
import { eachCommented } from './editor/each-commented.js';
import { each, eachLeaving } from './editor/each.js';
import { Editor } from './editor/editor.js';
import { EditedFile } from './editor/file.js';
import { type MatchTest, NarrowedScope } from './editor/narrowed-scope.js';
import { insert, merge, set, update } from './editor/put.js';
import { copyAll, moveAll, renameAll, renameKeys } from './editor/relocate-all.js';
import {
  COMMENTED_RULES,
  MERGE_RULES,
  MOVE_RULES,
  PARSE_RULES,
  REMOVE_RULES,
  RENAME_RULES,
  SET_RULES,
  SYNC_RULES,
  TO_LIST_RULES,
  TO_MAP_RULES,
  UPDATE_RULES,
} from './editor/rules.js';
import { Scope } from './editor/scope.js';
import { split, toList, toMap } from './editor/shapes.js';
import { uncomment } from './editor/uncomment.js';
import { within } from './editor/within.js';
import { readComment } from './edits/comments.js';
import type { Syntax } from './edits/syntax.js';
import { syncDefaults } from './merge/defaults.js';
import { isLiteral, parsePath } from './paths/path.js';

/** Makes the syntax of one file, from its text without a byte order mark. */
export type SyntaxOf<Options> = (text: string, options: Options) => Syntax;

export function parseWith<Options extends ParseOptions>(
  syntaxOf: SyntaxOf<Options>,
  text: string,
  options: Options,
  ownRules: Readonly<Record<string, Rule>> = {},
  convert?: (doc: ConfigDocument, options: Options) => ConfigDocument,
): ConfigDocument {
  if (typeof text !== 'string')
    throw new EmendError('BAD_USAGE', `Expected the text of a file, and got ${describeValue(text)}`);
  // `texts.map(parse)` passes an index.
  if (typeof options === 'object' && !isEmptyCollection(options))
    checkOptions(options, { ...PARSE_RULES, ...ownRules });
  checkSize(text, options);
  const file = new EditedFile(text, (source) => syntaxOf(source, options));
  file.retype =
    convert &&
    ((other, from, to) => {
      const converted = convert(documentOf(other), options);
      converted.move(from, to, { commented: true, prune: true });
      return editorOf(converted).file;
    });
  return documentOf(file);
}

function documentOf(file: EditedFile): ConfigDocument {
  const documents: Document[] = [];
  for (const index of file.data.keys()) documents.push(new Document(new Scope(new Editor(file, index)), documents));
  return documents[0]!;
}

export function stringifyWith(syntaxOf: SyntaxOf<object>, data: unknown): string {
  const doc = parseWith(syntaxOf, '', {});
  const editor = editorOf(doc);
  editor.replace([], accept(data, editor.file.syntax, 0));
  return doc.toString();
}

/** The layers below a document's public methods, for the rest of Emend. */
export const scopeOf = (doc: ConfigDocument): Scope => Document.scopeOf(doc);
export const editorOf = (doc: ConfigDocument): Editor => scopeOf(doc).editor;

/** The same document, whose edits pass over the matches that `test` refuses. */
export const narrowed = (doc: ConfigDocument, test: MatchTest): ConfigDocument => Document.narrowed(doc, test);

class Document implements ConfigView {
  readonly #scope: Scope;
  readonly #editor: Editor;
  readonly #documents: readonly Document[];

  static scopeOf(doc: ConfigDocument): Scope {
    // Wrappers such as a live config hand on `documents`, which leads to the real one.
    const real = #scope in Object(doc) ? doc : (doc as ConfigDocument | undefined)?.documents?.[0];
    if (real && #scope in real) return real.#scope;
    throw new EmendError('BAD_USAGE', 'Expected a document, as `parse` returns it');
  }

  static narrowed(doc: ConfigDocument, test: MatchTest): ConfigDocument {
    const scope = Document.scopeOf(doc);
    const real = #scope in doc ? doc : (doc.documents[0] as Document);
    return scope.path ? new Document(new NarrowedScope(scope, test), real.#documents) : doc;
  }

  constructor(scope: Scope, documents: readonly Document[]) {
    this.#scope = scope;
    this.#editor = scope.editor;
    this.#documents = documents;
  }

  get documents(): readonly ConfigDocument[] {
    const { data } = this.#editor.file;
    return data.includes(undefined) ? this.#documents.filter((_, index) => data[index] !== undefined) : this.#documents;
  }

  get changes(): readonly Change[] {
    return this.#editor.file.changes;
  }

  get path(): Path | undefined {
    return this.#scope.path;
  }

  get<T>(path: PathLike, fallback?: T): T {
    const values = this.#scope.existing(path).map((match) => this.#editor.snapshot(match));
    if (!isLiteral(parsePath(path))) return (values.length || fallback === undefined ? values : fallback) as T;
    return (values.length ? values[0] : fallback) as T;
  }

  has(path: PathLike): boolean {
    return this.#scope.existing(path).length > 0;
  }

  isPlaceholder(path: PathLike): boolean {
    const { grammar } = this.#editor.file.syntax.file;
    return this.#scope.existing(path).some((at) => {
      const node = this.#editor.nodeAt(at);
      return !!node && !!grammar.isPlaceholder?.(node.entry);
    });
  }

  keys(path: PathLike = []): string[] {
    const [match] = this.#scope.existing(path);
    const map = match && this.#editor.valueAt(match);
    return isMap(map) ? this.#editor.keysOf(map, match!) : [];
  }

  toJS<T>(): T {
    return this.get([]);
  }

  find(pattern: PathLike): Path[] {
    const depth = this.path?.length;
    return this.#scope.existing(pattern).map((path) => path.slice(depth));
  }

  select(pattern: PathLike): ConfigView[] {
    return this.#scope.existing(pattern).map((path) => new Document(new Scope(this.#editor, path), this.#documents));
  }

  locate(path: PathLike): { line: number; column: number } | undefined {
    const [match] = this.#scope.existing(path);
    return match && this.#editor.locate(match);
  }

  set(path: PathLike, value: unknown, options: SetOptions = {}): number {
    checkOptions(options, SET_RULES);
    return this.#each(path, undefined, (at) => set(this.#editor, at, value, options));
  }

  setDefault(path: PathLike, value: unknown, options: SetOptions = {}): number {
    const editor = this.#editor;
    checkOptions(options, SET_RULES);
    return this.#each(path, undefined, (at) =>
      editor.has(editor.pathFor(at, value)) ? 0 : set(editor, at, value, options),
    );
  }

  update(
    path: PathLike,
    next: (old: unknown, path: Path) => unknown,
    options: CommentedOptions & OrderOptions = {},
  ): number {
    return this.#eachValue(path, checkOptions(options, UPDATE_RULES), (editor, at, asGiven) => {
      const change = (old: unknown): unknown => next(old, asGiven);
      return editor === this.#editor && this.#scope.hasBeenReached(at, change)
        ? 0
        : update(editor, at, change, options);
    });
  }

  replace(path: PathLike, pattern: string | RegExp, replacement: string, options?: CommentedOptions): number {
    if (typeof replacement !== 'string' || !pattern)
      throw new EmendError('BAD_USAGE', 'replace takes a path, a pattern and a text');
    const replaced = (text: string): string =>
      typeof pattern === 'string'
        ? text.replaceAll(pattern, () => replacement)
        : text.replace(new RegExp(pattern, `${pattern.flags.replace('g', '')}g`), replacement);
    return this.update(path, (old) => (typeof old === 'string' ? replaced(old) : old), options);
  }

  toMap(path: PathLike, options: ToMapOptions): number {
    return this.#eachValue(path, checkOptions(options, TO_MAP_RULES), (...where) => toMap(...where, options));
  }

  toList(path: PathLike, options: ToListOptions = {}): number {
    return this.#eachValue(path, checkOptions(options, TO_LIST_RULES), (...where) => toList(...where, options));
  }

  split(path: PathLike, separator: string, options: CommentedOptions = {}): number {
    if (typeof separator !== 'string' || !separator)
      throw new EmendError('BAD_USAGE', "A text is split on another text, or on 'lines'");
    return this.#eachValue(path, checkOptions(options, COMMENTED_RULES), (editor, at) => split(editor, at, separator));
  }

  within(
    path: PathLike,
    parse: (text: string) => ConfigDocument,
    edit: (doc: ConfigDocument, path: Path) => unknown,
  ): number {
    return this.#eachValue(path, {}, (editor, at, asGiven) => within(editor, at, parse, edit, asGiven));
  }

  renameKeys(path: PathLike, names: Readonly<Record<string, string>>, options: RenameOptions = {}): number {
    if (!isMap(names) || Object.values(names).some((name) => typeof name !== 'string'))
      throw new EmendError('BAD_USAGE', 'renameKeys takes a table of old and new names');
    return renameKeys(this.#scope, path, names, checkOptions(options, RENAME_RULES));
  }

  remove(path: PathLike, options: RemoveOptions = {}): number {
    checkOptions(options, REMOVE_RULES);
    return this.#eachLeaving(path, (at) => this.#editor.remove(at, options));
  }

  rename(path: PathLike, key: string, options: RenameOptions = {}): number {
    if (typeof key !== 'string') throw new EmendError('BAD_PATH', `A key is a string, not ${describeValue(key)}`);
    return renameAll(this.#scope, path, key, checkOptions(options, RENAME_RULES));
  }

  move(from: PathLike, to: PathLike, options: MoveOptions = {}): number {
    return moveAll(this.#scope, from, this.#into(options), to, options);
  }

  copy(from: PathLike, to: PathLike, options: MoveOptions = {}): number {
    return copyAll(this.#scope, from, this.#into(options), to, options);
  }

  append(path: PathLike, value: unknown, options: SetOptions = {}): number {
    checkOptions(options, SET_RULES);
    return this.#each(path, undefined, (at) => this.#insert(at, undefined, value, options));
  }

  insert(path: PathLike, index: number, value: unknown, options: SetOptions = {}): number {
    if (!Number.isInteger(index)) throw new EmendError('BAD_PATH', `An index is a whole number, not ${String(index)}`);
    checkOptions(options, SET_RULES);
    return this.#each(path, undefined, (at) => this.#insert(at, index, value, options));
  }

  merge(path: PathLike, data: object, options: { overwrite?: boolean | undefined } = {}): number {
    const overwrite = checkOptions(options, MERGE_RULES).overwrite ?? true;
    return this.#each(path, undefined, (at) => merge(this.#editor, at, data, overwrite));
  }

  edit(change: (draft: unknown) => unknown): number {
    return this.update([], (draft) => {
      if (!(change(draft) instanceof Promise)) return draft;
      throw new EmendError('BAD_USAGE', 'The function given to edit() must not be async');
    });
  }

  getComment(path: PathLike, where: CommentPlace = 'above'): string | undefined {
    const [match] = this.#scope.existing(path);
    const node = match && this.#editor.nodeAt(match);
    return node && readComment(node.mainEntry, where);
  }

  setComment(path: PathLike, text: string | null, where: CommentPlace = 'above'): number {
    if (where !== 'above' && where !== 'inline')
      throw new EmendError('BAD_USAGE', "A comment goes 'above' or 'inline'");
    return this.#each(path, 'value', (at) => setComment(this.#editor, at, text === null ? null : String(text), where));
  }

  commentOut(path: PathLike, note?: string): number {
    return this.#eachLeaving(path, (at) => {
      this.#editor.needKey(at, 'comment out');
      return this.#editor.apply({ op: 'commentOut', path: at, note });
    });
  }

  uncomment(path: PathLike): number {
    const [editor, base] = [this.#editor, this.path];
    return base ? editor.file.atomically(() => uncomment(this.#scope, this.#scope.parse(path))) : 0;
  }

  removeDocument(): number {
    const editor = this.#editor;
    if (!editor.file.syntax.spelling.removeDocument)
      throw editor.error('UNSUPPORTED_VALUE', 'Only a YAML file has documents to remove', []);
    return editor.has([]) ? editor.file.atomically(() => editor.apply({ op: 'removeDocument', path: [] })) : 0;
  }

  syncDefaults(next: ConfigDocument, previous?: ConfigDocument, options: SyncOptions = {}): SyncReport {
    checkOptions(options, SYNC_RULES);
    if ([this, next, previous ?? this].some((doc) => scopeOf(doc).path?.length !== 0)) {
      throw new EmendError('BAD_USAGE', 'syncDefaults works on whole documents, and not on views');
    }
    const editor = this.#editor;
    return editor.file.atomically(() => syncDefaults(editor, editorOf(next), previous && editorOf(previous), options));
  }

  toString(): string {
    return this.#editor.file.toString();
  }

  diff(): string {
    const { source, options } = this.#editor.file;
    return unifiedDiff(source, this.toString(), options.file);
  }

  #insert(path: Path, index: number | undefined, value: unknown, options: SetOptions): number {
    const change = (old: unknown): unknown => isList(old) && old.toSpliced(index ?? old.length, 0, value);
    return this.#scope.hasBeenReached(path, change) ? 0 : insert(this.#editor, path, index, value, options);
  }

  #each(path: PathLike, need: 'value' | undefined, edit: (path: Path) => number): number {
    return each(this.#editor, () => this.#scope.targets(path, need), edit);
  }

  /** `edit` gets the editor and the path of each value, which for a commented-out one are a scratch document's, and the path as the caller knows it. */
  #eachValue(
    path: PathLike,
    { commented }: CommentedOptions,
    edit: (editor: Editor, at: Path, asGiven: Path) => number,
  ): number {
    const [editor, base] = [this.#editor, this.path];
    const editOne = (own: Editor, at: Path, match: { path: Path }): number =>
      edit(own, at, match.path.slice(base!.length));
    return editor.file.atomically(() => {
      const count = commented && base ? eachCommented(this.#scope, this.#scope.parse(path), editOne) : 0;
      return count + this.#each(path, 'value', (at) => editOne(editor, at, { path: at }));
    });
  }

  #eachLeaving(path: PathLike, edit: (path: Path) => number): number {
    return eachLeaving(this.#editor, () => this.#scope.targets(path, 'entry'), edit);
  }

  #into(options: MoveOptions): Scope {
    return checkOptions(options, MOVE_RULES).into ? scopeOf(options.into!) : this.#scope;
  }
}
