/** What sets one format of lines apart from the others. All else about them is shared. */
import type { StringForm } from '../../document/edits/splice.js';
import type { KeyText } from '../../document/tree/spans.js';

/** A key with its value, a header, or a line that the format's reader passes over. It may take several lines. */
export interface Statement {
  type: 'pair' | 'header' | 'ignored';
  start: number;
  /** Their leads and texts, joined, are the text from `start` on. */
  keys: KeyText[];
  /** Both are at its end for a header. Only space and a comment follow `valueEnd` on its line. */
  valueStart: number;
  valueEnd: number;
  value: string;
  /** Why the format's reader refuses it. */
  fault?: string | undefined;
}

/** What a new value can take after. */
export interface Precedent {
  /** The text of the value that it replaces, or nothing. */
  old: string;
  /** The quote that the old value starts with, or else the one that its neighbours do by choice. */
  quote: string;
  /** The indentation of its key. */
  indent: string;
  /** What `find` makes of the file's text, worked out once. */
  inFile<T>(find: (text: string) => T): T;
}

/** Where a value's text names another key. */
export interface Reference {
  name: string;
  start: number;
}

export interface Dialect {
  /** As messages name it. */
  readonly name: string;
  /** Single characters. The first is for a file that shows no habit, as are `separator` and `indent`. */
  readonly commentMarkers: readonly string[];
  readonly separator: string;
  readonly indent?: string;
  readonly wholeLineComments?: boolean;
  /** Matches, stickily, the white space between statements. Default: all that JavaScript takes for it. */
  readonly space?: RegExp;
  /** What it means when a key is there again. */
  readonly repeats: 'override' | 'list' | 'fault';
  /** How many names a header can have; none in a format without sections. */
  readonly headerNames?: 1 | 2;
  /** Whether a key outside any section is a fault, or is merely of no use to the format's reader. */
  readonly looseKeys?: 'fault' | 'useless';
  readonly dottedKeys?: boolean;
  /** Matches a comment at which some programs split the file into documents. No key that moves may cross one. */
  readonly divider?: RegExp;
  /** What makes a value go on in the next line. */
  readonly continuation?: 'backslash' | 'indent';
  /** Whether comment lines may stand between the lines of one value. */
  readonly commentsInValues?: boolean;
  /** Matches the start of a comment's text that may be a setting, up to its value. */
  readonly entryStart: RegExp;

  /** The statement that starts at `start`, in a text that ends in a line end. Never throws. */
  statementAt(text: string, start: number): Statement;
  /** Texts for a value, the best first, with LF for line ends. The first that reads back is taken. */
  spellings(value: string, precedent: Precedent): string[];
  /** How to change a part of the value `text` so that it becomes `next`: the length of its quotes, and its form. */
  formOf?(text: string, next: string, precedent: Precedent): [quotes: number, form: StringForm] | undefined;
  /** The quote of a value that could have done without. */
  chosenQuote?(text: string): string | undefined;
  /** Default: the name as it is. */
  spellKey?(name: string, precedent: Pick<Precedent, 'inFile'>): string;
  /** Punctuates the names of a header that has two. */
  joinKeys?(keys: readonly KeyText[]): KeyText[];
  /** The name that a key has in the data, where its letter case does not count. */
  foldKey?(name: string, depth: number, isSection: boolean): string;
  references?(valueText: string): Reference[];
}
