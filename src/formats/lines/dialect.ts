/** What sets one format of lines apart from the others. All else about them is shared. */
import type { Path } from '../../document/basics/types.js';
import type { StringForm } from '../../document/edits/splice.js';
import type { Warning } from '../../document/paths/warnings.js';
import type { KeyText } from '../../document/tree/spans.js';

/**
 * A key with its value, a header, or a line that has no data: one that the format's reader passes over, one that names
 * other files, or one that starts a document. It may take several lines.
 */
export interface Statement {
  type: 'pair' | 'header' | 'ignored' | 'include' | 'divider';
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
  /** The quote that the old value starts with, or else that of its commented-out twin or its neighbours. */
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

/** What another program makes of a text, if that is not what was meant. `effect` goes on from its name. */
export interface Misreading {
  reader: string;
  effect: string;
}

export interface Dialect {
  /** As messages name it. */
  readonly name: string;
  /** Single characters. The first is for a file that shows no habit, as are `separator` and `indent`. */
  readonly commentMarkers: readonly string[];
  readonly separator: string;
  readonly indent?: string;
  readonly wholeLineComments?: boolean;
  /** The one marker that also works beside a value, where the others do not. */
  readonly inlineMarker?: string;
  /** Whether an empty value can be written as its key alone, and whether that is so in a file which shows no habit. */
  readonly keysAlone?: 'possible' | 'usual';
  /** Matches, stickily, the white space between statements. Default: all that JavaScript takes for it. */
  readonly space?: RegExp;
  /** What it means when a key is there again. */
  readonly repeats: 'override' | 'list' | 'fault';
  /** Whether an empty item takes back the items of other files. */
  readonly emptyResets?: boolean;
  /** How many names a header can have; none in a format without sections. */
  readonly headerNames?: 1 | 2;
  /** Whether a key outside any section is a fault, or is merely of no use to the format's reader. */
  readonly looseKeys?: 'fault' | 'useless';
  readonly dottedKeys?: boolean;
  /** Whether `a[0]` names an item of the list `a`, with the option `lists`. */
  readonly indexedKeys?: boolean;
  /** Whether a value of several lines has an item in each, with the option `lists`. */
  readonly itemRows?: boolean;
  /** Tells of a key that the file's program finds at `path`, where the data has none. */
  missedKey?(data: unknown, path: Path): Warning | undefined;
  /** What makes a value go on in the next line. */
  readonly continuation?: 'backslash' | 'indent';
  /** Whether comment lines may stand between the lines of one value. */
  readonly commentsInValues?: boolean;
  /** Matches the comment at the end of one of those lines, with the space before it. */
  readonly rowComment?: RegExp;
  /** Ends the sentence that refuses a value: "has no way to write this text ...". */
  readonly unspellable?: string;
  /** Matches the start of a comment's text that may be a setting, up to its value. */
  readonly entryStart: RegExp;

  /** The statement that starts at `start`, in a text that ends in a line end. Never throws. */
  statementAt(text: string, start: number): Statement;
  /** Whether the comment at `start` begins a new document. `above` is the comment in the line before, if any. */
  dividesAt?(text: string, start: number, above: string | undefined): boolean;
  /** Texts for a value, the best first, with LF for line ends. The first that reads back is taken. */
  spellings(value: string, precedent: Precedent): string[];
  /** What is to be said against the text that was taken for `value`. */
  misreading?(text: string, value: string, precedent: Precedent): Misreading | undefined;
  /** Why a caller's source text must not take the place of `old`, although it is a value. */
  rawFault?(text: string, old: string): string | undefined;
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
