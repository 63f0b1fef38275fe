/** The pairs of markers around an entry. */
import { type Entry, indexOf } from '../tree/nodes.js';
import { printEntry } from '../tree/print.js';
import { type Marker, textOf } from './block.js';
import { Gap } from './gap.js';
import { hasMarkers, keepsSorted, unpaired } from './markers.js';
import { blocksBefore } from './read-blocks.js';

export interface Enclosure {
  /** The opening marker, as it is written. */
  comment: string;
  marker: Marker;
}

const mayHoldLines = ({ before, below, kind }: Entry): boolean => kind !== 'scalar' || before !== '' || below !== '';

/** The pairs that are open at the end of a gap's first `length` blocks, the outermost first. */
export function enclosuresAt(gap: Gap, length = gap.blocks.length): Enclosure[] {
  const { file } = gap.collection;
  if (!hasMarkers(file)) return [];
  let text = textOf(gap.blocks.slice(0, length));
  for (let { collection, index } = gap; ;) {
    const earlier = collection.entries
      .slice(0, index)
      .filter(mayHoldLines)
      .map((entry) => entry.before + printEntry(entry));
    const { owner } = collection;
    text = (owner?.before ?? '') + earlier.join('') + text;
    if (!owner) break;
    [collection, index] = [owner.parent, indexOf(owner)];
  }
  const rows = text.match(new RegExp(`(?<=^[ \\t]*)(?:${file.commentPattern})`, 'gm')) ?? [];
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
