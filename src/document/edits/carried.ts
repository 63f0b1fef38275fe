/** A value on its way to another place, with its text and comments. */
import { entriesOf, float, kindOf, mapChildren, without } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { isFloatText } from '../habits/numbers.js';
import { commentsFromKey, marksOf, strayComments } from '../tree/contents.js';
import {
  type Entry,
  depthOf,
  indentOf,
  isDirect,
  lastKey,
  lineMates,
  newCollection,
  newEntry,
  sharesLine,
} from '../tree/nodes.js';
import { Place } from '../tree/place.js';
import { bodyText, valueText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import { releaseMarkers } from './markers.js';

/** An entry with all that it owns, as text, apart from the tree. */
export function detachedCopy(entry: Entry, before: 'own' | 'all' = 'own', isShared = sharesLine(entry)): Entry {
  claimBelow(entry);
  const { file, bracketed, owner } = entry.parent;
  const holder = newCollection(file, owner, bracketed);
  holder.eol = file.eol;
  const copy = newEntry(holder, entry.keys, entry.kind, entry.layout);
  holder.entries.push(copy);
  const { separator, props, comma, eol } = entry;
  Object.assign(copy, { separator, props, comma, eol, value: valueText(entry), body: bodyText(entry) });
  copy.indent = indentOf(entry);
  Object.assign(copy, { blankLines: entry.blankLines, heading: entry.heading });
  if (before === 'all' || !isShared) {
    copy.before = before === 'all' ? entry.before : textOf(splitBefore(entry).own);
    copy.after = entry.after;
    copy.below = entry.below;
  }
  // Block comments before the key join those above it.
  for (const comment of file.commentsBetween(entry.indent)) copy.before += copy.indent + comment + file.eol;
  copy.written = copy.before;
  copy.formerPairs = entry.formerPairs;
  return copy;
}

/** Every comment of a detached copy. */
export const commentsOf = (copy: Entry): string[] => [
  ...copy.parent.file.commentsBetween(copy.before),
  ...commentsFromKey(copy),
];

/**
 * Why a value is carried. One that is `moved` stays in its document, and is then the only one there. A `copied` one
 * leaves its anchors behind, and a `foreign` one, from another document, cannot refer to anything either.
 */
export type Passage = 'moved' | 'copied' | 'foreign';

/** A pair of markers or a heading is not doubled with the entry that it is around. */
function dropSurroundings(copy: Entry): void {
  const blocks = blocksBefore(copy);
  copy.before = copy.written = textOf(
    blocks.slice(blocks.findLastIndex(({ kind }) => kind === 'marker' || kind === 'heading') + 1),
  );
}

/** What a value borrows from elsewhere, for where it has to be spelled out. */
export interface Lent {
  /** The text of the value itself, if that is borrowed, as detached copies. */
  origin: Place | undefined;
  parts: ReadonlyMap<string | number, Lent>;
}

export class Carried {
  // Private, so that code which walks data does not walk into the tree.
  readonly #place: Place;

  private constructor(
    readonly data: unknown,
    place: Place,
    readonly passage: Passage,
    private readonly lent?: Lent,
  ) {
    this.#place = place;
  }

  /** Its entries, as detached copies. */
  get place(): Place {
    return this.#place;
  }

  static from(place: Place, data: unknown, passage: Passage, before: 'own' | 'all' = 'own', lent?: Lent): Carried {
    place.nestAllOwnValues();
    const leaving = new Set(place.keys.map((key) => key.entry));
    const isShared = (entry: Entry): boolean =>
      sharesLine(entry) && lineMates(entry).some((mate) => !leaving.has(mate));
    const keys = place.keys.map((key) => detachedCopy(key.entry, before, isShared(key.entry)).keys[depthOf(key)]!);
    if (passage === 'copied') for (const { entry } of keys) dropSurroundings(entry);
    releaseMarkers(keys.map(({ entry }) => entry));
    // Its anchor would mean nothing there, or the wrong thing.
    if (passage !== 'moved') for (const { entry } of keys) entry.props = entry.props.replace(/(?<![^\s])&\S+ */, '');
    return new Carried(data, new Place(undefined, place.name, keys), passage, lent);
  }

  get file(): SourceFile {
    return this.place.entry.parent.file;
  }

  get comments(): string[] {
    return this.place.keys.flatMap((key) => commentsOf(key.entry));
  }

  /** Its one entry, if the whole value is written there. */
  get soleEntry(): Entry | undefined {
    const [key, ...others] = this.place.keys;
    return !others.length && isDirect(key!) ? key!.entry : undefined;
  }

  /** The text that spells the value, which for an alias is that of its anchor. */
  get spelled(): Place {
    return this.lent?.origin ?? this.place;
  }

  get marks(): string[] {
    return this.place.keys.flatMap((key) => marksOf(key.entry));
  }

  get foreign(): boolean {
    return this.passage === 'foreign';
  }

  /** One of its entries as a value of its own, to be looked at and not written. */
  only(entry: Entry): Carried {
    return new Carried(undefined, new Place(undefined, lastKey(entry).name, [lastKey(entry)]), this.passage);
  }

  /** The same, less the comments above and beside it. */
  bare(): Carried {
    const bare = Carried.from(this.place, this.data, this.passage, 'own', this.lent);
    const { keys, mainEntry } = bare.place;
    for (const { entry } of keys.filter((key) => isDirect(key) || key.entry === mainEntry)) {
      Object.assign(entry, { before: '', after: '', below: '', comma: '', written: '' });
      if (strayComments(entry).length) entry.separator = '';
    }
    return bare;
  }

  /**
   * Takes it apart, for a place where its text does not fit: a scalar becomes data, and a collection one of carried
   * children. `loose` are the comments that no child takes along.
   */
  unpack(): { value: unknown; loose: string[] } {
    const { data, spelled: place } = this;
    if (kindOf(data) === 'scalar') {
      const value = typeof data === 'number' && isFloatText(place.entry.value) ? float(data) : data;
      return { value, loose: this.comments };
    }
    const value = mapChildren(data, (child, key) => {
      const lent = this.lent?.parts.get(key);
      const inner = place.child(key) ?? lent?.origin;
      return inner ? Carried.from(inner, child, this.passage, 'all', lent) : child;
    });
    return { value, loose: without(this.comments, carriedComments(value)) };
  }
}

/** The data that a value stands for, one level down. */
export const contentsOf = (value: unknown): unknown => (value instanceof Carried ? value.data : value);

/** Whether any carried value within `value` passes the test. */
export function carries(value: unknown, test: (carried: Carried) => boolean): boolean {
  return value instanceof Carried ? test(value) : entriesOf(value).some(([, child]) => carries(child, test));
}

export const carriedComments = (value: unknown): string[] =>
  value instanceof Carried ? value.comments : entriesOf(value).flatMap(([, child]) => carriedComments(child));

export const carriesComments = (value: unknown): boolean => carries(value, (carried) => carried.comments.length > 0);
