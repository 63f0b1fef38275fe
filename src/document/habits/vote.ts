/** How a new entry looks is one question, asked of wider and wider circles of the entries that are there. */
import { type Entry, indexOf, isListItem, isRoot, lastKey } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import type { SourceFile } from '../tree/source-file.js';
import { isItem } from '../tree/spans.js';

const REACH = 4;

/** The nearest siblings of the same sort (headers, or not), those above first. */
export function neighbours(entry: Entry): Entry[] {
  const { entries } = entry.parent;
  const index = indexOf(entry);
  const near = [
    ...entries.slice(Math.max(0, index - REACH), index).reverse(),
    ...entries.slice(index + 1, index + 1 + REACH),
  ];
  return near.filter((other) => (other.layout === 'section') === (entry.layout === 'section'));
}

/** The children of the nearest collections that are written like the entry's own, the nearest first. */
function cousinFamilies(entry: Entry): Entry[][] {
  const { owner } = entry.parent;
  if (!owner || isRoot(owner)) return [];
  const isAlike = (other: Entry): boolean => other.kind === owner.kind && other.layout === owner.layout;
  const near = neighbours(owner).filter(isAlike);
  const uncles = near.length ? near : (cousinFamilies(owner)[0] ?? []).filter(isAlike);
  return uncles
    .slice(0, 3)
    .map((uncle) =>
      open(uncle)
        .entries.slice(-4 * REACH)
        .reverse(),
    )
    .filter((family) => family.length);
}

const isNamesake = (a: Entry, b: Entry): boolean => lastKey(a).name === lastKey(b).name;
const isInItem = ({ parent: { owner } }: Entry): boolean => !!owner && !isRoot(owner) && isItem(lastKey(owner).name);

/** The entry with the same key in the list item next door. */
export function counterpart(entry: Entry): Entry | undefined {
  return isInItem(entry)
    ? cousinFamilies(entry)
        .flat()
        .find((cousin) => isNamesake(cousin, entry))
    : undefined;
}

interface Circle {
  voters: readonly Entry[];
  /** The same setting elsewhere says more than any other does. */
  weight?: number;
}

function* circlesAround(entry: Entry, hasOpinion: (voter: Entry) => boolean, isWide: boolean): Generator<Circle> {
  const isRecord = isInItem(entry);
  if (!isRecord) yield { voters: neighbours(entry), weight: isListItem(entry) ? 2 : 1 };
  const cousins = cousinFamilies(entry);
  yield { voters: cousins.flat().filter((cousin) => isNamesake(cousin, entry)), weight: 2 };
  if (isRecord) yield { voters: neighbours(entry) };
  yield { voters: cousins[0]?.slice(0, 2 * REACH).filter((cousin) => !isNamesake(cousin, entry)) ?? [] };
  if (!isWide) return;
  // Each level above has one voice, so that the ways of one map do not pass for the file's.
  const levels: Entry[] = [];
  for (let at = entry.parent.owner; at && !isRoot(at); at = at.parent.owner) {
    levels.unshift(...[...neighbours(at), at].filter(hasOpinion).slice(0, 1));
  }
  yield { voters: levels };
}

export interface Ballot<T> {
  /** How many votes it takes, short of asking further. Default: 1. */
  quorum?: number;
  /** Whether only siblings and cousins are asked. Then there is no answer without the quorum. */
  nearOnly?: boolean;
  /** What the file's text shows as a whole. */
  inFile?: () => T | undefined;
}

/**
 * The habit of the nearest circle that has one: siblings, cousins, the levels above, the file. A tie goes to the next
 * circle. `opinionOf` gives nothing for an entry that had no choice.
 */
export function vote<T>(
  entry: Entry,
  opinionOf: (voter: Entry) => T | undefined,
  { quorum = 1, nearOnly = false, inFile }: Ballot<T> = {},
): T | undefined {
  const tally = new Tally<T>();
  for (const { voters, weight = 1 } of circlesAround(entry, (voter) => opinionOf(voter) !== undefined, !nearOnly)) {
    for (const voter of voters) tally.add(opinionOf(voter), weight);
    if (tally.isDecided(quorum)) return tally.leader;
  }
  if (nearOnly) return tally.most >= quorum ? tally.leader : undefined;
  return inFile?.() ?? tally.leader;
}

export class Tally<T> {
  private readonly counts = new Map<T, number>();

  add(opinion: T | undefined, weight = 1): void {
    if (opinion !== undefined) this.counts.set(opinion, (this.counts.get(opinion) ?? 0) + weight);
  }

  get most(): number {
    return Math.max(0, ...this.counts.values());
  }

  /** Among equals, the one that was heard first. */
  get leader(): T | undefined {
    const { most } = this;
    return [...this.counts].find(([, count]) => count === most)?.[0];
  }

  isDecided(quorum: number): boolean {
    const { most } = this;
    return most >= quorum && [...this.counts.values()].filter((count) => count === most).length === 1;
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

/** The habit of an entry's siblings and cousins, for what may well differ from one part of a file to another. */
export const voteNear = <T>(entry: Entry, opinionOf: (voter: Entry) => T | undefined): T | undefined =>
  vote(entry, opinionOf, { nearOnly: true });
