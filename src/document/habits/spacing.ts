/** The blank lines around a new entry: two entries are set apart as others like them are. */
import { firstBlankRun, isBlank } from '../tree/lines.js';
import { type Entry, isListItem, previousOf, startsLine } from '../tree/nodes.js';
import { keyText } from '../tree/print.js';
import { isSpread } from './brackets.js';
import { cousinsOf, likesOf, neighbours } from './likes.js';
import { Tally } from './tally.js';
import { keyNameOf, voteInFile } from './whole-file.js';

/** Where one entry follows another. */
interface Seam {
  above: Entry;
  below: Entry;
}

/** Seams that are spaced as a new one will be, if there are `least` of them and a `share` of those agree. */
interface Peers {
  seams: Seam[];
  least?: number;
  share?: number;
}

const isLarge = (entry: Entry): boolean => entry.layout !== 'inline' || (entry.kind === 'map' && isSpread(entry));
const hasComment = (entry: Entry): boolean => !isBlank(entry.before);
const depthOfKeys = (entry: Entry): number => entry.keys.filter((key) => key.text).length;
const isBareHeader = ({ layout, body, children }: Entry): boolean =>
  layout === 'section' && isBlank(body) && !children?.entries.length;

const hasBlankInside = ({ kind, body, children }: Entry): boolean =>
  kind !== 'scalar' &&
  (children
    ? children.entries.slice(0, 8).some((child) => firstBlankRun(child.before) || hasBlankInside(child))
    : /\S\r?\n[ \t]*\r?\n\s*\S/.test(body.slice(0, 2000)));

/** Whether it is one more item of the array above it, or one more dotted key of the same map. */
function continuesRun({ above, below }: Seam): boolean {
  if (below.layout === 'section') return keyText(above) === keyText(below);
  const parentOf = ({ keys }: Entry): string => JSON.stringify(keys.slice(0, -1).map(({ name }) => name));
  return below.keys.length > 1 && parentOf(above) === parentOf(below);
}

const haveSameSizes = (a: Seam, b: Seam): boolean =>
  isLarge(a.above) === isLarge(b.above) && isLarge(a.below) === isLarge(b.below);

/** The seams above `entries`, as they were before `added` came. */
function seamsAbove(entries: readonly Entry[], added: Entry): Seam[] {
  return entries.flatMap((below) => {
    const above = previousOf(below) === added ? previousOf(added) : previousOf(below);
    return above && below !== added && startsLine(below) ? { above, below } : [];
  });
}

function* peersOfHeader(own: Seam, near: Seam[]): Generator<Peers> {
  if (continuesRun(own)) yield { seams: near.filter(continuesRun) };
  const headers = near.filter(({ above, below }) => above.layout === 'section' && !below.history.isPinned);
  if (isBareHeader(own.above)) yield { seams: headers.filter(({ above }) => isBareHeader(above)) };
  yield { seams: headers.filter(({ below }) => depthOfKeys(below) === depthOfKeys(own.below)) };
  if (depthOfKeys(own.below) > 1) yield { seams: headers };
}

function* peersOfPair(own: Seam, near: Seam[], added: Entry): Generator<Peers> {
  const { above, below } = own;
  if (continuesRun(own)) yield { seams: near.filter(continuesRun), least: 0 };
  const ofItsSizes = (seams: Seam[]): Seam[] => seams.filter((seam) => haveSameSizes(seam, own));
  const likes = ofItsSizes(seamsAbove(isListItem(below) ? [] : take(likesOf(below), 6), added)).filter(
    (seam) => hasComment(below) || !hasComment(seam.below),
  );
  yield { seams: likes.filter((seam) => keyNameOf(seam.above) === keyNameOf(above)).slice(0, 3), share: 0.5 };
  const hasLarge = isLarge(above) || isLarge(below);
  if (hasLarge) yield { seams: ofItsSizes(near), share: 0.5 };
  if (isLarge(below)) yield { seams: near.filter((seam) => isLarge(seam.below)) };
  if (below.history.ownLines && near.every((seam) => hasComment(seam.below))) yield { seams: near };
  yield { seams: hasLarge ? near : ofItsSizes(near), least: 2 };
  if (!hasLarge) return;
  const cousins = take(cousinsOf(below), 3).flatMap((family) => family.slice(0, 4));
  yield { seams: [...likes, ...ofItsSizes(seamsAbove(cousins, added))] };
}

function take<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}

/** How many blank lines go between two entries, one of which is `added`; nothing if the file does not show it. */
export function blankLinesBetween(above: Entry, below: Entry, added: Entry): number | undefined {
  const own = { above, below };
  const isHeader = below.layout === 'section';
  const near = seamsAbove(neighbours(added), added);
  // The new entry may have taken the lines that were above the next.
  const blankLinesAt = ({ below: peer }: Seam): number =>
    firstBlankRun(peer.before) || (previousOf(peer) === added ? peer.history.blankLines : 0);
  for (const { seams, least = 1, share = 0.75 } of isHeader
    ? peersOfHeader(own, near)
    : peersOfPair(own, near, added)) {
    if (seams.length < least) continue;
    const counts = new Tally<number>();
    for (const seam of seams) counts.add(isHeader ? blankLinesAt(seam) : Math.min(blankLinesAt(seam), 1));
    // One header with no blank line above it is a slip.
    const isSlip = isHeader && seams.length === 1 && !counts.leader;
    return counts.most >= seams.length * share && !isSlip ? counts.leader : undefined;
  }
  if (isHeader || !isLarge(above) || !isLarge(below)) return undefined;
  // What has blank lines inside would run into its neighbour without one.
  if (hasBlankInside(above) || hasBlankInside(below)) return 1;
  const spacingOf = (other: Entry): number | undefined =>
    isListItem(other) && isLarge(other) && previousOf(other) && isLarge(previousOf(other)!)
      ? Math.min(firstBlankRun(other.before), 1)
      : undefined;
  return isListItem(below) ? voteInFile(added, 'blank lines between items', spacingOf, 2) : undefined;
}

/** Whether the entries near a new one leave room for a blank line that it brings from another file. */
export function toleratesBlankLine(entry: Entry): boolean {
  const others = neighbours(entry).filter(previousOf);
  return !others.length || others.some((other) => firstBlankRun(other.before));
}
