/** The blank lines around a new entry: two entries are set apart as others like them are. */
import { firstBlankRun, isBlank } from '../tree/lines.js';
import { type Entry, isListItem, previousOf, startsLine } from '../tree/nodes.js';
import { keyText } from '../tree/print.js';
import { isSpread } from './brackets.js';
import { cousinsOf, likesOf, neighbours } from './likes.js';
import { Tally } from './vote.js';

/** Where one entry follows another. */
interface Seam {
  above: Entry;
  below: Entry;
  blankLines: number;
}

const isLarge = (entry: Entry): boolean => entry.layout !== 'inline' || (entry.kind === 'map' && isSpread(entry));
const hasComment = (entry: Entry): boolean => !isBlank(entry.before);
const depthOfKeys = (entry: Entry): number => entry.keys.filter((key) => key.text).length;

/** Whether it is one more item of the array above it, or one more dotted key of the same map. */
function continuesRun({ above, below }: Omit<Seam, 'blankLines'>): boolean {
  if (below.layout === 'section') return keyText(above) === keyText(below);
  const parentOf = ({ keys }: Entry): string => JSON.stringify(keys.slice(0, -1).map(({ name }) => name));
  return below.keys.length > 1 && parentOf(above) === parentOf(below);
}

/** The seams above `entries`, as they were before `added` came. */
function seamsAbove(entries: Iterable<Entry>, added: Entry): Seam[] {
  return [...entries].flatMap((below) => {
    const previous = previousOf(below);
    const above = previous === added ? previousOf(added) : previous;
    const blankLines = firstBlankRun(below.before) || (previous === added ? below.history.blankLines : 0);
    return above && below !== added && startsLine(below) ? { above, below, blankLines } : [];
  });
}

/** The seams that are spaced as this one will be, the likeliest first, and how many of each it takes to make a habit. */
function* peerGroups(above: Entry, below: Entry, added: Entry): Generator<[peers: Seam[], least: number]> {
  const isSection = below.layout === 'section';
  const near = seamsAbove(neighbours(added), added);
  if (continuesRun({ above, below })) yield [near.filter(continuesRun), Number(isSection)];
  if (isSection) {
    const headers = near.filter((seam) => seam.above.layout === 'section' && !seam.below.history.isPinned);
    yield [headers.filter((seam) => depthOfKeys(seam.below) === depthOfKeys(below)), 1];
    if (depthOfKeys(below) > 1) yield [headers, 1];
    return;
  }
  const hasSameSizes = (seam: Seam): boolean =>
    isLarge(seam.above) === isLarge(above) && isLarge(seam.below) === isLarge(below);
  const isBig = isLarge(above) || isLarge(below);
  const isAsCommented = (seam: Seam): boolean => !hasComment(seam.below) || hasComment(below);
  const likes = isListItem(below) ? [] : seamsAbove(take(likesOf(below), 6), added);
  yield [likes.filter((seam) => isAsCommented(seam) && hasSameSizes(seam)).slice(0, 3), 1];
  if (isBig) yield [near.filter(hasSameSizes), 1];
  if (isLarge(below)) yield [near.filter((seam) => isLarge(seam.below)), 1];
  if (below.history.ownLines && near.every((seam) => hasComment(seam.below))) yield [near, 1];
  yield [near, 2];
  if (!isBig) return;
  const cousins = take(cousinsOf(below), 3).flatMap((family) => family.slice(0, 4));
  yield [seamsAbove(cousins, added).filter(hasSameSizes), 1];
}

function take<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}

/** How many blank lines go between two entries, one of which is `added`; nothing if the file does not show it. */
export function blankLinesBetween(above: Entry, below: Entry, added: Entry): number | undefined {
  const isSection = below.layout === 'section';
  for (const [peers, least] of peerGroups(above, below, added)) {
    if (peers.length < least) continue;
    const counts = new Tally<number>();
    for (const { blankLines } of peers) counts.add(isSection ? blankLines : Math.min(blankLines, 1));
    const count = counts.leader ?? 0;
    // One header with no blank line above it is a slip.
    if (isSection) return counts.most * 4 >= peers.length * 3 && (count || peers.length > 1) ? count : undefined;
    const share = isLarge(above) || isLarge(below) ? 0.5 : 0.75;
    return counts.most >= peers.length * share ? count : undefined;
  }
  return undefined;
}

/** Whether the entries near a new one leave room for a blank line that it brings from another file. */
export function toleratesBlankLine(entry: Entry): boolean {
  const others = neighbours(entry).filter(previousOf);
  return !others.length || others.some((other) => firstBlankRun(other.before));
}
