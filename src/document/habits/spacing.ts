/** The one rule for the blank lines above a new entry: it gets what nearly all of its likes have. */
import { firstBlankRun, isBlank } from '../tree/lines.js';
import { type Entry, previousOf } from '../tree/nodes.js';
import { keyText } from '../tree/print.js';
import { isSpread } from './brackets.js';
import { Tally, neighbours } from './vote.js';

const isLarge = (entry: Entry): boolean => entry.layout !== 'inline' || (entry.kind === 'map' && isSpread(entry));
const hasComment = (entry: Entry): boolean => !isBlank(entry.before);
const headerOf = (entry: Entry | undefined): string | undefined => entry && keyText(entry);

/** The sorts of entry that are spaced alike, the narrowest first, and how many of each it takes to make a habit. */
function* peerGroups(entry: Entry, others: Entry[]): Generator<[peers: Entry[], least: number]> {
  if (entry.layout === 'section') {
    const continuesArray = (other: Entry): boolean => headerOf(previousOf(other)) === headerOf(other);
    if (continuesArray(entry)) yield [others.filter(continuesArray), 1];
    return yield [others.filter((other) => previousOf(other)?.layout === 'section'), 1];
  }
  if (isLarge(entry)) yield [others.filter(isLarge), 1];
  if (entry.written && others.every(hasComment)) yield [others, 1];
  yield [others, 2];
}

export function blankLinesFor(entry: Entry): number {
  // The first entry has no say, nor has one that was first until now.
  const others = neighbours(entry).filter(
    (other) => previousOf(other) && (previousOf(other) !== entry || previousOf(entry)),
  );
  const blankLinesAbove = (peer: Entry): number =>
    firstBlankRun(peer.before) || (previousOf(peer) === entry ? peer.blankLines : 0);
  const usualCount = Number(entry.layout === 'section');
  for (const [peers, least] of peerGroups(entry, others)) {
    if (peers.length < least) continue;
    const counts = new Tally<number>();
    for (const peer of peers) counts.add(blankLinesAbove(peer));
    const isHabit = counts.most * 4 >= peers.length * 3 && (counts.leader || peers.length > 1 || !usualCount);
    const areAllSetOff = peers.every(blankLinesAbove);
    return isHabit ? Math.min(counts.leader!, usualCount ? Infinity : 1) : areAllSetOff ? 1 : usualCount;
  }
  return usualCount;
}

/** Whether the entries near a new one leave room for a blank line that it brings from another file. */
export function toleratesBlankLine(entry: Entry): boolean {
  const others = neighbours(entry).filter(previousOf);
  return !others.length || others.some((other) => firstBlankRun(other.before));
}
