/**
 * The seam between documents and formats. A format hands in how to read (the `Grammar` of its file), how to spell, how
 * to nest and, if it has that, how values refer to each other. What an edit does is decided once, in this folder.
 */
import type { Path } from '../basics/types.js';
import type { DataMap, Kind } from '../basics/values.js';
import type { Collection, Entry } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import type { SourceFile } from '../tree/source-file.js';
import type { KeyText, Name } from '../tree/spans.js';
import type { Edit } from './edit.js';
import type { Fragment, ReferencedText, TransferMode } from './fragment.js';
import type { Form, InsertionPoint, Neighbours } from './insertion-point.js';
import { type Report, newReport } from './report.js';

export interface Syntax {
  readonly file: SourceFile;
  readonly spelling: Spelling;
  readonly nesting: Nesting;
  readonly links?: Links | undefined;
}

/** What every edit of the tree is given. */
export interface Context extends Syntax {
  readonly report: Report;
  /** The blocks of a template that new entries are to stay inside. */
  readonly stayInside?: readonly string[] | undefined;
}

export const contextOf = ({ file, spelling, nesting, links }: Syntax, report: Report): Context => ({
  file,
  spelling,
  nesting,
  links,
  report,
});

/** For an edit whose report is of no interest. */
export const unreported = (syntax: Syntax): Context => contextOf(syntax, newReport());

export interface Spelling {
  /** What a new comment starts with; nothing if the file may not have comments. */
  readonly commentMarker: string | undefined;
  /** Whether the last line in new brackets gets a comma. */
  readonly trailingCommas: boolean;
  /** The data that writing this scalar gives. Throws `UNSUPPORTED_VALUE` if the format has no spelling for it. */
  acceptScalar(value: unknown): unknown;
  /** Throws `UNSUPPORTED_VALUE` unless the keys, maps and lists of `data` can stand at `path`. Default: all can. */
  acceptAt?(path: Path, data: unknown): void;
  /** The name in the data of a key that a caller gives, in a format where letter case does not always count. */
  foldKey?(name: string, depth: number, isMap: boolean): string;
  /** A caller's map with the keys resolved that the file's reader would resolve, such as YAML's `<<`. */
  expandKeys?(map: DataMap): DataMap;
  /** Puts between an entry's keys what the format has there, if that is not a dot. */
  joinKeys?(keys: readonly KeyText[]): KeyText[];
  /** `like` is the key that is being renamed, or else a neighbour's. */
  spellKey(name: string, host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string;
  /** Sets the separator of a new entry, and whatever else goes around its keys. */
  introduce(entry: Entry): void;
  /** Gives an entry a scalar value, spelled like the one that it has, or like `like`, or like its neighbours'. */
  writeScalar(entry: Entry, value: unknown, like?: Entry): void;
  /** Changes an entry's string only where `next` differs from `old`, if its spelling has anything worth keeping. */
  amendString?(entry: Entry, old: string, next: string): boolean;
  /** Gives an entry source text as its value. */
  writeRaw(entry: Entry, text: string): void;
  /** Gives an entry the value of another, as text. */
  writeCopy(entry: Entry, source: Entry): void;
  /** Gives an entry the tag of another, whose value is written anew. */
  copyProps?(entry: Entry, source: Entry): void;
  /** Gives an entry an empty map or list as its value. Also called when its last child has gone. */
  writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void;
  /** Readies an empty value for `contents`, a map or a list. `isNew` says that the owner never saw it empty. `takesLines` overrides the file's habit. */
  makeRoom(entry: Entry, contents: unknown, isNew: boolean, takesLines?: boolean): void;
  /** Takes the text of a document out of a stream, and returns the comments that go with it. */
  removeDocument?(root: Entry): string[];
  /** Whether a scalar is no value at all, and may gain children. */
  isVacant?(entry: Entry): boolean;
  /** Called after entries were put in or taken out before `index`, or the one before it changed. */
  mend?(collection: Collection, index: number): void;
}

export interface Nesting {
  /** Whether a moved value of this format can be written there as the text that it was. */
  fits(fragment: Fragment, parent: PathNode, names: readonly Name[], near: Neighbours): boolean;
  /** The form of `value` at `names` below `parent`. Without this, every value follows its key. */
  formOf?(parent: PathNode, names: readonly Name[], value: unknown, near: Neighbours): Form;
  /** Where a new entry of `parent` goes, if not beside or after its siblings. */
  insertionPointFor?(
    parent: PathNode,
    near: Neighbours,
    form: Form,
    context: Context,
    names?: readonly Name[],
  ): InsertionPoint;
  /** Whether `source` can move to `names` below `parent` by a change of its keys alone, staying where it is. */
  movesInPlace?(source: PathNode, parent: PathNode, names: readonly Name[], near: Neighbours): boolean;
  /** The indentation that such an entry should have with its new keys, if they call for one. */
  indentFor?(entry: Entry): string | undefined;
  /** Rewrites `parent` so that it can hold `value`, where the way that it is written cannot. */
  accommodate?(parent: PathNode, value: unknown, context: Context): boolean;
}

/** The value that a path has after an edit of its referent. */
export interface AliasUpdate {
  path: Path;
  data: unknown;
}

/** For formats in which one value can be taken from another: YAML's aliases, HOCON's substitutions. */
export interface Links {
  /**
   * Wraps `perform`: first gives the edited path entries of its own, then mends the references that the edit broke.
   * `data` is the document's data before the edit. Returns whether references may now have other values, which
   * has the file read anew, or else those values themselves.
   */
  around(
    edit: Edit,
    root: PathNode,
    data: unknown,
    context: Context,
    perform: () => void,
  ): boolean | readonly AliasUpdate[];
  /** Whether `around` also gets the edits of commented-out entries, for a format in which comments have meaning. */
  readonly wrapsEveryEdit?: boolean;
  /** Is given a way to the data of each document, as they are at any time. */
  watch?(data: () => readonly unknown[]): void;
  /** Whether the value at `node`, or the keys of it that have no entry there, come from elsewhere. */
  isReference(node: PathNode): boolean;
  /** The node whose text gives `path` its value. */
  originOf?(root: PathNode, path: Path): PathNode | undefined;
  /** The texts that `data`, the value at `path`, has by reference. */
  referencedText?(root: PathNode, path: Path, data: unknown, mode: TransferMode): ReferencedText | undefined;
}
