/** How a new entry looks is asked of its likes. What they leave open goes to a vote of those around it, and of the file. */
import { type Entry, isRoot } from '../tree/nodes.js';
import type { SourceFile } from '../tree/source-file.js';
import { cousinsOf, entriesInFile, isInTree, likesOf, neighbours, onceInTree } from './likes.js';

/** What an entry shows of a habit; nothing if it had no choice. */
type Opinion<T> = (entry: Entry) => T | undefined;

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

/** What most of a file's entries do, if `lead` more of them do it than anything else. It is kept under the name of the `question`. */
export const voteInFile = <T>(entry: Entry, question: string, opinionOf: Opinion<T>, lead = 1): T | undefined =>
  onceInTree(entry, question, () => {
    const tally = new Tally<T>();
    for (const other of entriesInFile(entry)) if (other !== entry && isInTree(other)) tally.add(opinionOf(other));
    return tally.lead >= lead ? tally.leader : undefined;
  });

export class Tally<T> {
  private readonly counts = new Map<T, number>();

  add(opinion: T | undefined): void {
    if (opinion !== undefined) this.counts.set(opinion, (this.counts.get(opinion) ?? 0) + 1);
  }

  get most(): number {
    return Math.max(0, ...this.counts.values());
  }

  /** Among equals, the one that was heard first. */
  get leader(): T | undefined {
    const { most } = this;
    return [...this.counts].find(([, count]) => count === most)?.[0];
  }

  /** By how many votes. */
  get lead(): number {
    const [first = 0, second = 0] = [...this.counts.values()].sort((a, b) => b - a);
    return first - second;
  }
}

const SAMPLE = { length: 100_000, matches: 60 };

/** The start of the file, with its comments left out and its strings emptied. */
function skeletonOf(file: SourceFile): string {
  return file.once(skeletonOf, () =>
    file.text
      .slice(0, file.text.indexOf('\n', SAMPLE.length) + 1 || 2 * SAMPLE.length)
      .replace(file.tokens, (token) => (file.isComment(token) ? '' : token[0]!.repeat(2))),
  );
}

/** The widest circle: what most matches of a global `pattern` in the file have in their last group. */
export function usual(file: SourceFile, pattern: RegExp): string | undefined {
  return file.once(pattern.source, () => {
    const tally = new Tally<string>();
    let count = 0;
    for (const match of skeletonOf(file).matchAll(pattern)) {
      tally.add(match.at(-1));
      if (++count === SAMPLE.matches) break;
    }
    return tally.leader;
  });
}

/** The habit of an entry's likes, siblings and cousins, for what may well differ from one part of a file to another. */
export const habitNear = <T>(entry: Entry, opinionOf: Opinion<T>): T | undefined =>
  copied(entry, opinionOf) ?? vote(entry, opinionOf, { nearOnly: true });
