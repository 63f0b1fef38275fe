/** The pairs of markers around an entry. */
import { type Collection, type Entry, indexOf, isRoot } from '../tree/nodes.js';
import type { SourceFile } from '../tree/source-file.js';
import { type Marker, textOf } from './block.js';
import { Gap } from './gap.js';
import { hasMarkers, keepsSorted, markerIn, unpaired } from './markers.js';
import { blocksBefore } from './read-blocks.js';

export interface Enclosure {
  /** The opening marker, as it is written. */
  comment: string;
  marker: Marker;
}

/** Gives the lines of a text that are markers. Every edit asks about the same texts. */
function markerFinder(file: SourceFile): (text: string) => readonly string[] {
  const row = new RegExp(`(?<=^[ \\t]*)(?:${file.commentPattern})`, 'gm');
  const known = new Map<string, string[]>();
  return (text) => {
    let rows = known.get(text);
    if (!rows) known.set(text, (rows = (text.match(row) ?? []).filter((comment) => markerIn(comment, file))));
    return rows;
  };
}

/** The pairs that are open at the end of a gap's first `length` blocks, the outermost first. */
export function enclosuresAt(gap: Gap, length = gap.blocks.length): Enclosure[] {
  const { file } = gap.collection;
  if (!hasMarkers(file)) return [];
  const markersIn = file.once(markerFinder, () => markerFinder(file));
  const rows: string[] = [];
  // Past the file's last marker there is nothing more to find.
  const all = file.mayHaveNewComments ? Infinity : file.once(enclosuresAt, () => markersIn(file.text).length);
  const take = (text: string): void => {
    for (const row of markersIn(text)) rows.push(row);
  };
  const takeEntries = ({ entries }: Collection, end = entries.length): void => {
    for (let index = 0; index < end && rows.length < all; index++) {
      const entry = entries[index]!;
      if (entry.before !== '') take(entry.before);
      if (entry.children !== undefined) {
        takeEntries(entry.children);
        take(entry.children.tail);
      } else if (entry.kind !== 'scalar') [entry.value, entry.body].forEach(take);
      if (entry.below !== '') take(entry.below);
    }
  };
  const takeUpTo = (collection: Collection, end: number): void => {
    const { owner } = collection;
    if (owner) takeUpTo(owner.parent, indexOf(owner));
    take(owner?.before ?? '');
    takeEntries(collection, end);
  };
  takeUpTo(gap.collection, gap.index);
  take(textOf(gap.blocks.slice(0, length)));
  return unpaired(rows, file).filter(({ marker }) => marker.opens);
}

export const enclosuresOf = (entry: Entry): Enclosure[] => enclosuresAt(new Gap(entry.parent, indexOf(entry)));

/** The entries of a collection that are inside the same pair as `entry`, if that asks to be kept sorted. */
export function sortedRun(entry: Entry): Entry[] | undefined {
  const { entries, file } = entry.parent;
  if (!keepsSorted(file)) return undefined;
  const markerAbove = (other: Entry): Marker | undefined =>
    blocksBefore(other).findLast(({ marker }) => marker?.holds === 'sorted')?.marker;
  const index = indexOf(entry);
  const start = entries.slice(0, index + 1).findLastIndex(markerAbove);
  if (start < 0 || !markerAbove(entries[start]!)!.opens) return undefined;
  const end = entries.findIndex((other, at) => at > index && markerAbove(other));
  return entries.slice(start, end < 0 ? undefined : end);
}

/** The pairs that a whole map or list is inside. For a document, those are the ones around each of its entries. */
export function pairsAround({ owner, entries }: Collection): string[] {
  const pairsOf = (entry: Entry | undefined): string[] =>
    entry ? enclosuresOf(entry).map(({ marker }) => marker.pair!) : [];
  if (!isRoot(owner!)) return pairsOf(owner);
  const last = pairsOf(entries.at(-1));
  return pairsOf(entries[0]).filter((pair) => last.includes(pair));
}
