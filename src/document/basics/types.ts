/** The public face of a document. Everything else in this folder implements it. */

/** Literal keys and list indexes. A negative index counts from the end. */
export type Path = readonly (string | number)[];

/** As one step of a path: the entries of a map or list that it says yes to. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a config has whatever shape its owner gave it
export type PathTest = (value: any, key: string | number) => unknown;

/**
 * Keys, indexes and tests, or a string such as `a.b[0]`, `list[-1]`, `"a.b".c` or `a\.b`. There `*` and `[*]` match
 * everything, `[name=web]` what has that field, and `..key` a key at any depth.
 */
export type PathLike = string | readonly (string | number | PathTest)[];

export interface Limits {
  /** The size of the text, in UTF-8 bytes. Default: 16 MiB. */
  maxBytes: number;
  /** About how many keys and list items a file may have. An edit or a conversion may rework a quarter. Default: 1,200,000. */
  maxEntries: number;
  /** How deep maps and lists may nest. Default: 256. */
  maxDepth: number;
  /** How many values YAML aliases or HOCON substitutions may expand to. Default: 1,000,000. */
  maxExpansion: number;
}

export interface ParseOptions {
  /** Names the text in errors and diffs. */
  file?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

/** Where a new entry goes among its siblings. A sibling that is absent is ignored. */
export interface Placement {
  before?: string | undefined;
  after?: string | undefined;
  /** Where it goes if neither of those says. Default: `last`. */
  position?: 'first' | 'sorted' | 'last' | undefined;
}

export interface OrderOptions {
  /** Also put the keys that are there in the order of the new data, to any depth. Default: they stay where they are. */
  order?: boolean | undefined;
}

export interface SetOptions extends Placement, OrderOptions {
  /** Written above the entry, unless it has a comment there already. */
  comment?: string | undefined;
}

export interface RemoveOptions {
  /** Also remove the parents that this leaves empty. */
  prune?: boolean | undefined;
  /** Leave the entry's comments where it stood. */
  keepComments?: boolean | undefined;
}

export interface RenameOptions {
  /**
   * When the target exists: fail with `KEY_EXISTS` (the default), replace it, keep it and drop the source, or merge
   * the two. Merging appends items and adds keys; scalars that differ give `KEY_EXISTS`.
   */
  ifExists?: 'error' | 'overwrite' | 'keep' | 'merge' | undefined;
  /** Also reach the settings that are commented out, and the entry's path in its own comments. */
  commented?: boolean | undefined;
}

export interface MoveOptions extends RenameOptions, Placement {
  /** Also remove the parents that this leaves empty. */
  prune?: boolean | undefined;
  /** Another document, of any format, or a view: the target starts there. */
  into?: ConfigDocument | undefined;
}

export type CommentPlace = 'above' | 'inline';

/** What a warning is about. docs/errors.md explains each; later versions may add to them. */
export type ProblemCode =
  | 'MARK_LOST'
  | 'MARK_NOT_COPIED'
  | 'ANCHOR_RENAMED'
  | 'VALUE_WRITTEN_OUT'
  | 'REFERENCE_BROKEN'
  | 'OVERRIDE_KEPT'
  | 'COMMENT_LEFT_OUT'
  | 'ENTRY_REMOVED'
  | 'DIRECTIVE_REMOVED'
  | 'STALE_COMMENT'
  | 'BLOCK_LEFT'
  | 'BLOCK_ENTERED'
  | 'OUT_OF_ORDER'
  | 'COMMENTED_NOT_MOVED'
  | 'COMMENTED_NOT_CHANGED'
  | 'KEY_DROPPED'
  | 'DOTTED_KEY'
  | 'NEEDS_LISTS'
  | 'LINES_DROPPED'
  | 'READ_DIFFERENTLY'
  | 'NOT_CONVERTED'
  | 'OWN_VALUE_NESTED'
  | 'NOTICE'
  | 'STEP_WARNING'
  | 'SETTING_DROPPED'
  | 'NO_MATCH'
  | 'WRITTEN_AS_STRING'
  | 'NOT_SAVED'
  | 'NO_UNDO'
  | 'WRITTEN_IN_PLACE';

/** A warning, for programs. */
export interface Problem {
  code: ProblemCode;
  /** Empty if it is about the whole file. */
  path: Path;
  /** The same words as in `warnings`. */
  message: string;
}

export interface Change {
  /** `none` changed nothing, and is there for its warning. */
  op: 'none' | 'add' | 'set' | 'remove' | 'rename' | 'move' | 'comment' | 'commentOut';
  /** The entry as it was addressed when the change was made. */
  path: Path;
  /** Where a renamed or moved entry went. */
  to?: Path;
  /** Which document of a YAML stream, where it is not the first. */
  document?: number;
  /** @internal For a comment that was written in place of another. */
  isReplacement?: boolean;
  /** Comments that left the file with this change, as they were written. */
  droppedComments: string[];
  warnings: string[];
  /** One for each of `warnings`. */
  problems: Problem[];
}

export interface SyncOptions {
  /** Merge the items of a list that both the owner and the release have changed. Default: it stays the owner's. */
  mergeLists?: boolean | undefined;
}

export interface SyncReport {
  /** Settings that were new. */
  added: Path[];
  /** Settings whose untouched value or comment followed the new default. */
  updated: Path[];
  /** Untouched settings that the new defaults no longer have. */
  removed: Path[];
  /** Settings that stay as the owner changed, deleted or commented them out, although the default differs. */
  kept: Path[];
}

/* eslint-disable @typescript-eslint/no-explicit-any -- a config has whatever shape its owner gave it */

export interface CommentedOptions {
  /** Also reach the settings and list items that are commented out. */
  commented?: boolean | undefined;
}

/** One of three ways to get each item's key and value. */
export interface ToMapOptions extends CommentedOptions {
  /** Each item is a text such as `NAME=value`, and this is what parts the two. */
  split?: string | undefined;
  /** Each item is a map, and this field of it becomes its key. */
  keyField?: string | undefined;
  entry?: ((item: any, path: Path) => readonly [key: string, value: unknown]) | undefined;
}

/** With neither `keyField` nor `item`, the values are the items. */
export interface ToListOptions extends CommentedOptions {
  /** Each value is a map, and gets its key as this field. */
  keyField?: string | undefined;
  /** The last part of `path` is the key. */
  item?: ((value: any, path: Path) => unknown) | undefined;
}

/**
 * A config file that can be edited by path. Edits return how many entries they changed: a missing source gives 0.
 * An edit that fails changes nothing. Reads return copies.
 */
export interface ConfigDocument {
  /** All documents of a YAML stream, each of which prints the whole file. Other formats have one. */
  readonly documents: readonly ConfigDocument[];
  /** What was done to the file so far. */
  readonly changes: readonly Change[];

  /** The value at `path`. A path with wildcards gives a list of all matches. */
  get<T extends boolean = boolean>(path: PathLike, fallback: NoInfer<T>): T;
  get<T extends number = number>(path: PathLike, fallback: NoInfer<T>): T;
  get<T extends string = string>(path: PathLike, fallback: NoInfer<T>): T;
  get<T = any>(path: PathLike, fallback?: T): T;
  has(path: PathLike): boolean;
  /** Whether a template fills in the value there, or a part of it. */
  isPlaceholder(path: PathLike): boolean;
  /** The keys of a map, in the file's order; empty for anything else. */
  keys(path?: PathLike): string[];
  toJS<T = any>(): T;
  find(pattern: PathLike): Path[];
  /** A view of each match. */
  select(pattern: PathLike): ConfigView[];
  /** Where the entry's key stands in the current text, counted from 1. */
  locate(path: PathLike): { line: number; column: number } | undefined;

  /** Creates missing parents. Over a map or list, edits only what differs. */
  set(path: PathLike, value: unknown, options?: SetOptions): number;
  setDefault(path: PathLike, value: unknown, options?: SetOptions): number;
  /** Replaces each existing match with what `next` returns for it. */
  update(path: PathLike, next: (old: any, path: Path) => unknown, options?: CommentedOptions & OrderOptions): number;
  /** Replaces `pattern` wherever it occurs in each text. For a regular expression, `$1` is its first group. */
  replace(path: PathLike, pattern: string | RegExp, replacement: string, options?: CommentedOptions): number;
  /** Turns a list into a map. Each entry keeps its comments, and the lines between entries stay. */
  toMap(path: PathLike, options: ToMapOptions): number;
  /** The reverse. */
  toList(path: PathLike, options?: ToListOptions): number;
  /** Turns a text into a list of its trimmed parts. `separator` is a text, or `'lines'`. */
  split(path: PathLike, separator: string, options?: CommentedOptions): number;
  /** Edits the document that a string holds. `parse` is that of its format. */
  within(
    path: PathLike,
    parse: (text: string) => ConfigDocument,
    edit: (doc: ConfigDocument, path: Path) => unknown,
  ): number;
  remove(path: PathLike, options?: RemoveOptions): number;
  /** `key` is one literal key, not a path. */
  rename(path: PathLike, key: string, options?: RenameOptions): number;
  /** Renames keys of the map at `path` by a table of old and new names, all at once. */
  renameKeys(path: PathLike, names: Readonly<Record<string, string>>, options?: RenameOptions): number;
  /** A target in a list is the position that the entry will have: `list[-1]` appends. */
  move(from: PathLike, to: PathLike, options?: MoveOptions): number;
  /** Writes the value again as text, with its tag, spelling and comments. */
  copy(from: PathLike, to: PathLike, options?: MoveOptions): number;
  /** Creates the list if it is missing. */
  append(path: PathLike, value: unknown, options?: SetOptions): number;
  insert(path: PathLike, index: number, value: unknown, options?: SetOptions): number;
  /** Merges maps deeply. Values that exist are replaced, unless `overwrite` is false. */
  merge(path: PathLike, data: object, options?: { overwrite?: boolean | undefined }): number;
  /** Hands `change` a copy of the data, and makes the smallest edits that match what it did. */
  edit(change: (draft: any) => void): number;

  /** The comment's text, without markers. */
  getComment(path: PathLike, where?: CommentPlace): string | undefined;
  setComment(path: PathLike, text: string | null, where?: CommentPlace): number;
  /** Turns an entry into a comment, with `note` above it. */
  commentOut(path: PathLike, note?: string): number;
  /** Makes a commented-out setting live, unless the path has a value. */
  uncomment(path: PathLike): number;
  /** Takes this document out of its YAML stream, and out of `documents`. */
  removeDocument(): number;

  /** Adds what `next` has and this document lacks. Given `previous`, merges three ways. */
  syncDefaults(next: ConfigDocument, previous?: ConfigDocument, options?: SyncOptions): SyncReport;

  /** The whole file. Throws `VERIFY_FAILED` rather than return text with wrong data or a lost comment. */
  toString(): string;
  /** A unified diff against the source; empty when nothing changed. */
  diff(): string;
}

/** One entry as a document: paths start at it, and `[]` is the entry itself. It follows the entry through other edits. */
export interface ConfigView extends ConfigDocument {
  /** Where the entry is in its document now. Once it is gone there is none, reads find nothing and edits give 0. */
  readonly path: Path | undefined;
}
