/** The one rule for the blank lines above a new entry: it gets what nearly all of its likes have. */
import { firstBlankRun, isBlank } from '../tree/lines.js';
import { type Entry, previousOf } from '../tree/nodes.js';
import { keyText } from '../tree/print.js';
import { isSpread } from './brackets.js';
import { Tally, neighbours } from './vote.js';

const isLarge = (entry: Entry): boolean => entry.layout !== 'inline' || (entry.kind === 'map' && isSpread(entry));
const hasComment = (entry: Entry): boolean => !isBlank(entry.before);
const depthOfKeys = (entry: Entry): number => entry.keys.filter((key) => key.text).length;

/** Whether it is one more item of the array above it, or one more dotted key of the same map. */
function continuesRun(entry: Entry): boolean {
  const previous = previousOf(entry);
  if (entry.layout === 'section') return !!previous && keyText(previous) === keyText(entry);
  const parentOf = ({ keys }: Entry): string => JSON.stringify(keys.slice(0, -1).map(({ name }) => name));
  return !!previous && entry.keys.length > 1 && parentOf(previous) === parentOf(entry);
}

/** The sorts of entry that are spaced alike, the narrowest first, and how many of each it takes to make a habit. */
function* peerGroups(entry: Entry, others: Entry[]): Generator<[peers: Entry[], least: number]> {
  const isSection = entry.layout === 'section';
  if (continuesRun(entry)) yield [others.filter(continuesRun), Number(isSection)];
  if (isSection) {
    const headers = others.filter((other) => previousOf(other)?.layout === 'section' && !other.history.isPinned);
    yield [headers.filter((other) => depthOfKeys(other) === depthOfKeys(entry)), 1];
    if (depthOfKeys(entry) > 1) yield [headers, 1];
    return;
  }
  if (isLarge(entry)) yield [others.filter(isLarge), 1];
  if (entry.history.ownLines && others.every(hasComment)) yield [others, 1];
  yield [others, 2];
}

export function blankLinesFor(entry: Entry): number {
  // The first entry has no say, nor has one that was first until now.
  const others = neighbours(entry).filter(
    (other) => previousOf(other) && (previousOf(other) !== entry || previousOf(entry)),
  );
  const blankLinesAbove = (peer: Entry): number =>
    firstBlankRun(peer.before) || (previousOf(peer) === entry ? peer.history.blankLines : 0);
  const usualCount = Number(entry.layout === 'section');
  for (const [peers, least] of peerGroups(entry, others)) {
    if (peers.length < least) continue;
    const counts = new Tally<number>();
    for (const peer of peers) counts.add(blankLinesAbove(peer));
    // One header with no blank line above it is a slip.
    const isHabit = counts.most * 4 >= peers.length * 3 && (counts.leader || peers.length > 1 || !usualCount);
    if (isHabit) return usualCount ? counts.leader! : Math.min(counts.leader ?? 0, 1);
    return peers.every(blankLinesAbove) ? 1 : usualCount;
  }
  return usualCount;
}

/** Whether the entries near a new one leave room for a blank line that it brings from another file. */
export function toleratesBlankLine(entry: Entry): boolean {
  const others = neighbours(entry).filter(previousOf);
  return !others.length || others.some((other) => firstBlankRun(other.before));
}
