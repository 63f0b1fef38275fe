/** How a new entry looks is asked of its likes. What they leave open goes to a vote of those around it, and of the file. */
import { type Entry, isRoot } from '../tree/nodes.js';
import { cousinsOf, likesOf, neighbours } from './likes.js';
import { type Opinion, Tally } from './tally.js';

/** What the nearest like does, unless the next two agree on something else. */
export function copied<T>(entry: Entry, opinionOf: Opinion<T>): T | undefined {
  const opinions: T[] = [];
  for (const like of likesOf(entry)) {
    const opinion = opinionOf(like);
    if (opinion === undefined) continue;
    if (opinions.includes(opinion)) return opinion;
    if (opinions.push(opinion) === 3) break;
  }
  return opinions[0];
}

function* circlesAround(entry: Entry, opinionOf: Opinion<unknown>, isWide: boolean): Generator<readonly Entry[]> {
  yield neighbours(entry);
  const [family = []] = cousinsOf(entry);
  yield family.slice(0, 8);
  if (!isWide) return;
  // Each level above has one voice, so that the ways of one map do not pass for the file's.
  const levels: Entry[] = [];
  for (let at = entry.parent.owner; at && !isRoot(at); at = at.parent.owner) {
    levels.unshift(...[...neighbours(at), at].filter((other) => opinionOf(other) !== undefined).slice(0, 1));
  }
  yield levels;
}

export interface Ballot<T> {
  /** How many votes it takes, short of asking further. Default: 1. */
  quorum?: number;
  /** Whether only siblings and cousins are asked. Then there is no answer without the quorum. */
  nearOnly?: boolean;
  /** What the file shows as a whole. */
  inFile?: () => T | undefined;
}

/** The habit of the nearest circle that has one: siblings, cousins, the levels above, the file. A tie goes to the next. */
export function vote<T>(
  entry: Entry,
  opinionOf: Opinion<T>,
  { quorum = 1, nearOnly = false, inFile }: Ballot<T> = {},
): T | undefined {
  const tally = new Tally<T>();
  for (const voters of circlesAround(entry, opinionOf, !nearOnly)) {
    for (const voter of voters) tally.add(opinionOf(voter));
    if (tally.most >= quorum && tally.lead) return tally.leader;
  }
  if (nearOnly) return tally.most >= quorum ? tally.leader : undefined;
  return inFile?.() ?? tally.leader;
}

/** The habit of an entry's likes, siblings and cousins, for what may well differ from one part of a file to another. */
export const habitNear = <T>(entry: Entry, opinionOf: Opinion<T>): T | undefined =>
  copied(entry, opinionOf) ?? vote(entry, opinionOf, { nearOnly: true });
