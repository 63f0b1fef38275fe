/** What a format's parser tells the tree: where the entries are in a text. */
import type { Kind } from '../basics/values.js';

/** What a list item is known by, since its index changes. */
export type Item = symbol;
export type Name = string | Item;

export const newItem = (): Item => Symbol();
export const isItem = (name: Name): name is Item => typeof name === 'symbol';

/** One step of an entry's key: `a.b = 1` has two, and `[[a]]` has `a` and an item with no text. */
export interface KeyText {
  name: Name;
  /** What stands before it: a dot, a header's bracket, a YAML key's `?` or anchor. */
  lead: string;
  text: string;
}

export const unspelledItem = (): KeyText => ({ name: newItem(), lead: '', text: '' });

/**
 * Where an entry's value is:
 * - `inline`: in `value`, on the key's line (a scalar, or a collection in brackets);
 * - `block`: in `body`, the lines below the key;
 * - `compact`: like `block`, with the first line drawn up beside the dash;
 * - `section`: in `body`, the lines below a header;
 * - `bare`: in `body`, with no key line at all (the root of most files).
 */
export type Layout = 'inline' | 'block' | 'compact' | 'section' | 'bare';

/** Where one entry is in the text of its collection. */
export interface Span {
  start: number;
  /** Their leads and texts, joined, are the text from `start` on. */
  keys: KeyText[];
  /** Where the props begin, if there are any. */
  propsStart?: number | undefined;
  /** The part of the value that is on the key's line; empty for a collection of lines. */
  valueStart: number;
  valueEnd: number;
  /** Somewhere on the last line of the body, for an entry that has one. */
  end?: number | undefined;
  kind: Kind;
  layout: Layout;
}

/** Where one document's value is in a file: whole lines if it is `bare`, else just the value. */
export interface RootSpan {
  propsStart?: number | undefined;
  start: number;
  end: number;
  kind: Kind;
  layout: 'bare' | 'inline';
}
