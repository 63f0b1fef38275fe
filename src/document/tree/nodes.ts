/** The lossless tree. Every byte of a file is in exactly one field of one node, and printing joins them in order. */
import type { Kind } from '../basics/values.js';
import type { SourceFile } from './source-file.js';
import { type KeyText, type Layout, isItem } from './spans.js';

export interface Key extends KeyText {
  entry: Entry;
  /** How it was spelled before its first rename. */
  original?: KeyText;
}

/** A column that a run of spaces on an entry's line reaches to, and the least that the run may be. */
export interface Column {
  column: number;
  least: number;
}

/** A key with its value, or a list item. The text fields are listed in the order in which they print. */
export interface Entry {
  /** Whole lines above, blank or comments. `ownership.ts` says whose they are. */
  before: string;
  indent: string;
  keys: Key[];
  separator: string;
  /** A YAML value's anchor and tag. */
  props: string;
  value: string;
  comma: string;
  /** The rest of the line: space and a comment. */
  after: string;
  /** Empty when the next entry or the closing bracket is on the same line. */
  eol: string;
  body: string;
  /** Comment lines below that are the entry's own. */
  below: string;

  kind: Kind;
  layout: Layout;
  parent: Collection;
  /** Takes the place of `value` or `body` once an edit has looked inside. */
  children: Collection | undefined;
  /** Changed by `remember`. */
  history: History;
}

/** What edits have to know of an entry's past. None of it is printed. */
export interface History {
  /** The end of `before` that an edit put there for this entry, whatever it looks like. */
  readonly ownLines: string;
  /** Whether `ownLines` are all that it owns even when they are empty, because the entry is about to move. */
  readonly isPinned: boolean;
  /** For a moved entry, the one that used to hold it. */
  readonly formerOwner: Entry | undefined;
  /** For a moved entry, the pairs of markers that it was inside. */
  readonly formerPairs: readonly string[] | undefined;
  /** How many blank lines set it off in the source. */
  readonly blankLines: number;
  /** The heading that it took over when the entry above was removed. */
  readonly heading: string;
  /** Whether its map or list had nothing in it, so that the owner has chosen no layout for that. */
  readonly wasEmpty: boolean;
  /** For a map that is being written, the first of the keys that it is to have. */
  readonly newKeys: readonly string[] | undefined;
  /** For a text from another format that had comments between its lines: all of those lines. The comments are now above it. */
  readonly formerRows: readonly string[] | undefined;
  /** What it lined up with before its first edit, so that undoing the edit restores its spacing. */
  readonly columns: (Column | undefined)[] | undefined;
}

/** Shared by all the entries that have none. */
const NO_HISTORY: History = {
  ownLines: '',
  isPinned: false,
  formerOwner: undefined,
  formerPairs: undefined,
  blankLines: 0,
  heading: '',
  wasEmpty: false,
  newKeys: undefined,
  formerRows: undefined,
  columns: undefined,
};

/** Shared by those that have only a blank line above them, which are many. */
const SET_OFF: History = { ...NO_HISTORY, blankLines: 1 };

export const historyOfSource = (blankLines: number): History =>
  blankLines === 1 ? SET_OFF : blankLines ? { ...NO_HISTORY, blankLines } : NO_HISTORY;

export function remember(entry: Entry, facts: Partial<History>): void {
  entry.history = { ...entry.history, ...facts };
}

export interface Collection {
  /** The opening bracket, or nothing in a collection of lines. */
  open: string;
  after: string;
  eol: string;
  entries: Entry[];
  /** Whole lines after the last entry. */
  tail: string;
  /** The closing bracket, with the space before it. */
  close: string;

  bracketed: boolean;
  /** Missing only for the list of a file's documents. */
  owner: Entry | undefined;
  file: SourceFile;
  /** Where the last search for an entry ended. */
  cursor: number;
  /** The words in the lines between its entries, once a commented-out setting has been looked for. */
  commentWords: Set<string> | undefined;
}

export function newCollection(file: SourceFile, owner: Entry | undefined, bracketed: boolean): Collection {
  return {
    open: '',
    after: '',
    eol: '',
    entries: [],
    tail: '',
    close: '',
    bracketed,
    owner,
    file,
    cursor: 0,
    commentWords: undefined,
  };
}

export function newEntry(parent: Collection, keys: readonly KeyText[], kind: Kind, layout: Layout): Entry {
  // prettier-ignore
  const entry: Entry = {
    before: '', indent: '', keys: [], separator: '', props: '', value: '', comma: '', after: '', eol: '', body: '',
    below: '', kind, layout, parent, children: undefined, history: NO_HISTORY,
  };
  setKeys(entry, keys);
  return entry;
}

export function setKeys(entry: Entry, keys: readonly KeyText[]): void {
  entry.keys = keys.map(({ name, lead, text }) => ({ name, lead, text, entry }));
}

export const lastKey = (entry: Entry): Key => entry.keys[entry.keys.length - 1]!;

/** Whether the entry's value is the value of this key, and not of one further along its path. */
export const isDirect = (key: Key): boolean => lastKey(key.entry) === key;

export const depthOf = (key: Key): number => key.entry.keys.indexOf(key);

export const isListItem = (entry: Entry): boolean => isItem(entry.keys[0]!.name);

export const isRoot = (entry: Entry): boolean => !entry.parent.owner;

/** Edits tend to work through a file in order, so the search starts where the last one ended. */
export function indexOf(entry: Entry): number {
  const { parent } = entry;
  const near = parent.entries.indexOf(entry, Math.max(0, parent.cursor - 16));
  return (parent.cursor = near >= 0 ? near : parent.entries.lastIndexOf(entry, parent.cursor));
}

export const previousOf = (entry: Entry): Entry | undefined => entry.parent.entries[indexOf(entry) - 1];
export const nextOf = (entry: Entry): Entry | undefined => entry.parent.entries[indexOf(entry) + 1];

export const endsLine = (entry: Entry): boolean => entry.eol !== '' || entry.layout !== 'inline';

export function startsLine(entry: Entry): boolean {
  const previous = previousOf(entry);
  return previous ? endsLine(previous) : !entry.parent.bracketed || entry.parent.eol !== '';
}

export const sharesLine = (entry: Entry): boolean =>
  (!startsLine(entry) && !!previousOf(entry)) || (!endsLine(entry) && !!nextOf(entry));

/** The entries of a collection that are on the same line as `entry`, itself among them. */
export function entriesOnLine(entry: Entry): Entry[] {
  const { entries } = entry.parent;
  let [first, last] = [indexOf(entry), indexOf(entry)];
  while (first > 0 && !endsLine(entries[first - 1]!)) first--;
  while (last < entries.length - 1 && !endsLine(entries[last]!)) last++;
  return entries.slice(first, last + 1);
}

/** The entry that starts the line on which `entry` starts, or failing that the nearest one above it. */
export function lineStarter(entry: Entry): Entry {
  const { entries, bracketed, eol, owner } = entry.parent;
  let index = indexOf(entry);
  while (index > 0 && !endsLine(entries[index - 1]!)) index--;
  return index > 0 || !bracketed || eol || !owner ? entries[index]! : lineStarter(owner);
}

/** The entry that ends the line on which `entry` ends. */
export function lineEnder(entry: Entry): Entry {
  const last = entriesOnLine(entry).at(-1)!;
  return endsLine(last) || last.parent.owner?.children !== last.parent ? last : lineEnder(last.parent.owner);
}

export const indentOf = (entry: Entry): string => /^[ \t]*/.exec(lineStarter(entry).indent)![0];

/** Negative when `a` comes first in the file. */
export function compareEntries(a: Entry, b: Entry): number {
  if (a.parent === b.parent) return indexOf(a) - indexOf(b);
  const lineage = (entry: Entry): Entry[] => (entry.parent.owner ? [...lineage(entry.parent.owner), entry] : [entry]);
  const [left, right] = [lineage(a), lineage(b)];
  const fork = left.findIndex((entry, level) => entry !== right[level]);
  return fork < 0 || !right[fork] ? left.length - right.length : indexOf(left[fork]!) - indexOf(right[fork]);
}
