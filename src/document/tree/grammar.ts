/** How to read a format. It is all that the tree and the lines between entries know of one. */
import { EmendError } from '../basics/errors.js';
import type { Mark } from '../basics/marks.js';
import type { Kind } from '../basics/values.js';
import type { ImpliedKeys } from './implied-keys.js';
import type { Layout, RootSpan, Span } from './spans.js';

export interface Grammar {
  /** As messages name the format. */
  readonly name: string;
  /** What starts a comment that runs to the end of its line. */
  readonly commentMarkers: readonly string[];
  /** The source of a regular expression for a string, without capturing groups. */
  readonly stringPattern: string;
  readonly blockComments?: boolean;
  /** Whether a comment needs a line of its own. */
  readonly wholeLineComments?: boolean;
  /** Whether maps that are defined more than once add up. */
  readonly merges?: boolean;
  /** Whether a line end does as well as a comma. */
  readonly optionalCommas?: boolean;
  /** Whether a document can only be a map. */
  readonly rootIsMap?: boolean;
  /** Whether indentation carries meaning. */
  readonly indentNests?: boolean;
  /** Whether a key is one word that nests at its dots. The first of an entry's keys then has all of the text. */
  readonly dottedKeys?: boolean;

  /** Whether what follows a key is always text, so that only keys and headers spell maps and lists. */
  readonly valuesAreText?: boolean;

  /** Matches the start of a line that may be an entry, up to its value. */
  readonly entryStart: RegExp;

  /** The data of each document. Throws on bad syntax. No map or list may appear in it twice. */
  read(text: string): unknown[];
  /** The value that `text` spells. Throws unless it is exactly one. */
  readValue(text: string): unknown;
  /** The entry that one line spells, whatever it refers to. Throws on bad syntax. */
  readLine(line: string): Span | undefined;
  roots(text: string): RootSpan[];
  /** The text of each document, in a format that has them and is read as one all the same. */
  documentTexts?(text: string): string[];
  /** The entries directly inside a value or body. */
  outline(text: string, layout: Layout): Span[];
  /** The comments in a file or in one value, where telling them from strings takes more than `stringPattern`. */
  findComments?(text: string): string[];
  /** The comments in a scalar's text, where that would read otherwise on a line of its own. */
  commentsInScalar?(text: string): string[];
  /** The marks of a file, or of one entry. */
  findMarks?(text: string): Mark[];
  /** Whether the last line end of an edited text is a part of a value, and so has to stay where the `source` had none. */
  needsLineEnd?(text: string, source: string): boolean;
  /** Whether a template fills in an entry's value, or a part of it. */
  isPlaceholder?(entry: EntryText): boolean;
  /** For a template: whether an entry is in another branch than the one that is being edited. */
  isSwitchedOff?(entry: EntryText): boolean;
  readonly mask?: Mask;
  /** Whether a value defines nothing for now, as an optional substitution that finds no value. */
  definesNothing?(value: string): boolean;
  /** For a format with repeated keys, or with keys that have both a value and children. */
  readonly impliedKeys?: ImpliedKeys | undefined;
  /** For a format in which a list can be joined from several. */
  readonly joinedLists?: JoinedLists;
}

/** The tree's entries are handed over as this much of them. */
interface EntryText {
  kind: Kind;
  value: string;
  body: string;
}

/** For a template, which the parser and the tree see only as the plain text that this makes of it. */
export interface Mask {
  hide(text: string): string;
  reveal(hidden: string): string;
  /** The same for one key, value or comment, as it was first read. */
  revealText(hidden: string): string;
  isMasked(text: string): boolean;
  /** The line of the template that a line of the hidden text is. */
  lineOf(hidden: string, line: number): number;
  /** For a comment that is a hidden statement: which end of which block it is, if any. */
  statementOf(row: string): { opens?: boolean; pair?: string } | undefined;
}

/** A list's definitions are handed over as the tree's keys. */
export interface JoinedLists<Key = unknown> {
  /** Whether a definition adds to the one before it, as `a = ${a} [1]` does. */
  extendsEarlier(key: Key): boolean;
  /** The key of each of the list's items, or nothing for one that comes by reference. Gives nothing if none does. */
  itemKeys(definitions: readonly Key[]): (Key | undefined)[] | undefined;
}

export const unsupportedIn = ({ name }: Pick<Grammar, 'name'>, what: string): EmendError =>
  new EmendError('UNSUPPORTED_VALUE', `${name} has no way to write ${what}`);
