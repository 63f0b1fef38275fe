/** Whether a map or list goes in brackets on one line, and how those are padded. */
import { entriesOf, kindOf } from '../basics/values.js';
import { type Entry, isListItem } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { keyText, valueText } from '../tree/print.js';
import { byLikeness, neighbours } from './likes.js';
import { copied, vote } from './vote.js';
import { usual, voteInFile } from './whole-file.js';

/** Whether a value's brackets are open across lines. */
export const isSpread = (entry: Entry): boolean =>
  entry.kind !== 'scalar' &&
  entry.layout === 'inline' &&
  (entry.children ? !!entry.children.eol : /^.[^"'\n]*\n/.test(entry.value));

const SHORT = 40;

/** What a map or list would take on one line. */
interface Size {
  width: number;
  count: number;
  isFlat: boolean;
}

function sizeOfValue(value: unknown): Size {
  const children = entriesOf(value);
  const widths = children.map(([key, child]) => {
    const own = kindOf(child) === 'scalar' ? String(child).length + 2 : sizeOfValue(child).width;
    return own + (typeof key === 'string' ? key.length + 4 : 2);
  });
  return {
    width: widths.reduce((sum, width) => sum + width, 0),
    count: children.length,
    isFlat: children.every(([, child]) => kindOf(child) === 'scalar'),
  };
}

const isEmpty = (entry: Entry): boolean =>
  entry.children ? !entry.children.entries.length : /^.\s*.$/.test(entry.value);

/** Whether a map or list keeps to one line, if that says something of one of this size. */
function oneLineOpinion(other: Entry, { width, isFlat }: Size, usualWidth: number): boolean | undefined {
  if (isEmpty(other) || other.layout === 'section') return undefined;
  if (other.layout !== 'inline' || isSpread(other)) return false;
  const text = valueText(other);
  const holdsAsMuch = width <= Math.max(usualWidth, 1.25 * text.length);
  return (holdsAsMuch && (isFlat || open(other).entries.some(({ kind }) => kind !== 'scalar'))) || undefined;
}

/**
 * Whether a new map or list keeps to one line, if the file shows it. Its like decides, or a map beside it with the same
 * keys; else any list nearby does, or two maps. `usualWidth` fits on a line wherever a shorter one does.
 */
export function keepsToOneLine(entry: Entry, contents: unknown, usualWidth: number): boolean | undefined {
  const size = sizeOfValue(contents);
  const opinionOf = (other: Entry): boolean | undefined =>
    other.kind === entry.kind ? oneLineOpinion(other, size, usualWidth) : undefined;
  const isList = entry.kind === 'list';
  // A long list that takes lines says nothing of a short one.
  const ofItsSize = (other: Entry): boolean | undefined => {
    const opinion = opinionOf(other);
    return opinion === false && !isAsShort(other, size) ? undefined : opinion;
  };
  return (
    copied(entry, isListItem(entry) ? opinionOf : ofItsSize) ??
    byLikeness(entry, neighbours(entry), 1)
      .map(opinionOf)
      .find((opinion) => opinion !== undefined) ??
    vote(entry, isList ? ofItsSize : opinionOf, { nearOnly: true, quorum: isList ? 1 : 2 }) ??
    (isList && size.isFlat
      ? voteInFile(entry, `one line of ${Math.ceil(size.width / 10)} for ${Math.min(size.count, 4)}`, ofItsSize, 2)
      : undefined)
  );
}

/** Whether a value that takes lines could as well have kept to one as a new one of this size. */
function isAsShort(other: Entry, { width, count, isFlat }: Size): boolean {
  const { entries, bracketed } = open(other);
  // Brackets are opened for a reason, such as a third item; a block is simply the usual way.
  if (bracketed && entries.length > count) return false;
  if (!isFlat) return true;
  if (entries.length > width || entries.some(({ kind }) => kind !== 'scalar')) return false;
  const own = entries.reduce((sum, entry) => sum + keyText(entry).length + entry.value.length + 2, 0);
  return own <= Math.max(SHORT, width * 1.5);
}

/** The space inside an entry's brackets on one line, if the file shows it. */
export function bracketPadding(entry: Entry): string | undefined {
  const paddingOf = (other: Entry): string | undefined =>
    other.kind === entry.kind && other.layout === 'inline' ? /^.( ?)[^\s\]}]/.exec(valueText(other))?.[1] : undefined;
  const pattern = entry.kind === 'map' ? /(?<![${])\{( ?)[^\s{}]/g : /[=:-][ \t]*\[( ?)[^\s\]]/g;
  return copied(entry, paddingOf) ?? vote(entry, paddingOf, { inFile: () => usual(entry.parent.file, pattern) });
}
