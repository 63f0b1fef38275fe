/** A value on its way to another place, with its text and comments. */
import { isFloatText } from '../habits/numbers.js';
import type { Syntax } from './syntax.js';
import {
  type Entry,
  depthOf,
  indentOf,
  isDirect,
  lineMates,
  newCollection,
  newEntry,
  sharesLine,
} from '../tree/nodes.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { Place } from '../tree/place.js';
import { bodyText, valueText } from '../tree/print.js';
import { entriesOf, float, kindOf, mapChildren, without } from '../basics/values.js';

/** An entry with all that it owns, as text, apart from the tree. */
export function detachedCopy(entry: Entry, before: 'own' | 'all' = 'own', isShared = sharesLine(entry)): Entry {
  claimBelow(entry);
  const { syntax, bracketed, owner } = entry.parent;
  const holder = newCollection(syntax, owner, bracketed);
  holder.eol = syntax.eol;
  const copy = newEntry(holder, entry.keys, entry.kind, entry.layout);
  holder.entries.push(copy);
  const { separator, props, comma, eol } = entry;
  Object.assign(copy, { separator, props, comma, eol, value: valueText(entry), body: bodyText(entry) });
  copy.indent = indentOf(entry);
  copy.blankLines = entry.blankLines;
  if (before === 'all' || !isShared) {
    copy.before = before === 'all' ? entry.before : splitBefore(entry).own;
    copy.after = entry.after;
    copy.below = entry.below;
  }
  // Block comments before the key join those above it.
  for (const comment of triviaComments(entry.indent, syntax)) copy.before += copy.indent + comment + syntax.eol;
  copy.written = copy.before;
  return copy;
}

/** The comments in text that holds no values. */
export const triviaComments = (text: string, syntax: Syntax): string[] =>
  /[#/]/.test(text) ? (text.match(new RegExp(syntax.commentPattern, 'g')) ?? []) : [];

/** The comments among an entry's punctuation, which is not carried. */
export function strayComments({ keys, separator, comma, parent: { syntax } }: Entry): string[] {
  // A YAML key can be a collection, with lines and comments of its own.
  const key = keys[0]!.lead + keys[0]!.text;
  return [...(key.includes('\n') ? syntax.findComments(key) : []), ...triviaComments(`${separator}\n${comma}`, syntax)];
}

/** The comments within an entry's value. */
export function innerComments(entry: Entry): string[] {
  const { syntax } = entry.parent;
  const isText = entry.kind === 'scalar' && syntax.indentNests;
  const text = isText ? '' : entry.layout === 'inline' ? valueText(entry) : bodyText(entry);
  const inProps = triviaComments(entry.props.replace(/[!&]\S*/g, ''), syntax);
  return [...inProps, ...(/[#/]/.test(text) ? syntax.findComments(text) : [])];
}

/** Every comment of a detached copy. */
export function commentsOf(copy: Entry): string[] {
  const trivia = (text: string): string[] => triviaComments(text, copy.parent.syntax);
  const inner = innerComments(copy);
  const rest = copy.layout === 'inline' ? [...inner, ...trivia(copy.after)] : [...trivia(copy.after), ...inner];
  return [...trivia(copy.before), ...strayComments(copy), ...rest, ...trivia(copy.below)];
}

export class Carried {
  private constructor(
    readonly data: unknown,
    /** Its entries, as detached copies. */
    readonly place: Place,
    /** Whether it leaves its document, and so cannot refer to anything there. */
    readonly foreign: boolean,
  ) {}

  static from(place: Place, data: unknown, foreign: boolean, before: 'own' | 'all' = 'own'): Carried {
    const leaving = new Set(place.keys.map((key) => key.entry));
    const isShared = (entry: Entry): boolean =>
      sharesLine(entry) && lineMates(entry).some((mate) => !leaving.has(mate));
    const keys = place.keys.map((key) => detachedCopy(key.entry, before, isShared(key.entry)).keys[depthOf(key)]!);
    // Its anchor would mean nothing there, or the wrong thing.
    if (foreign) for (const { entry } of keys) entry.props = entry.props.replace(/(?<![^\s])&\S+ */, '');
    return new Carried(data, new Place(undefined, place.name, keys), foreign);
  }

  get syntax(): Syntax {
    return this.place.entry.parent.syntax;
  }

  get comments(): string[] {
    return this.place.keys.flatMap((key) => commentsOf(key.entry));
  }

  /** Its one entry, if the whole value is written there. */
  get soleEntry(): Entry | undefined {
    const [key, ...others] = this.place.keys;
    return !others.length && isDirect(key!) ? key!.entry : undefined;
  }

  /** Whether its text has no anchor, alias or substitution, and so means the same anywhere. */
  get isSelfContained(): boolean {
    return (
      !this.syntax.links || this.place.keys.every(({ entry }) => !/[&*$!]/.test(entry.props + entry.value + entry.body))
    );
  }

  /** The same, less the comments above and beside it. */
  bare(): Carried {
    const bare = Carried.from(this.place, this.data, this.foreign);
    for (const { entry } of bare.place.keys.filter(isDirect)) {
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
    const { data, place } = this;
    if (kindOf(data) === 'scalar') {
      const value = typeof data === 'number' && isFloatText(place.entry.value) ? float(data) : data;
      return { value, loose: this.comments };
    }
    const value = mapChildren(data, (child, key) => {
      const inner = place.child(key);
      return inner ? Carried.from(inner, child, this.foreign, 'all') : child;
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
