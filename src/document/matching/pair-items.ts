/** Which item of a list is which of an earlier one. */
import { replacements } from '../basics/sequence.js';
import { childOf, entriesOf, equal, fingerprint, groupBy } from '../basics/values.js';
import { ALIKE, isTelling, likeness, nameIn, stemOf } from './likeness.js';

export interface Pairing {
  /** The item's index in the earlier list. */
  index: number;
  by: 'identity' | 'equality' | 'likeness' | 'position';
  /** False where another item could as well be the one. */
  isSure: boolean;
}

/**
 * For each item of `next`, the one of `old` that it is: by identity, then equality, then likeness, and last by standing
 * where that stood. `known` gives the index of an item that the caller has kept.
 */
export function pairItems(
  old: readonly unknown[],
  next: readonly unknown[],
  known?: (index: number) => number | undefined,
): (Pairing | undefined)[] {
  const pairs = new Pairs(old, next);
  for (const index of next.keys()) pairs.join(known?.(index), index, 'identity', true);
  pairEqual(pairs);
  pairAlike(pairs);
  pairInPlace(pairs);
  return pairs.found;
}

class Pairs {
  readonly found: (Pairing | undefined)[];
  readonly taken = new Set<number>();

  constructor(
    readonly old: readonly unknown[],
    readonly next: readonly unknown[],
  ) {
    this.found = next.map(() => undefined);
  }

  get freeOld(): number[] {
    return [...this.old.keys()].filter((index) => !this.taken.has(index));
  }

  get freeNext(): number[] {
    return [...this.next.keys()].filter((index) => !this.found[index]);
  }

  join(index: number | undefined, at: number, by: Pairing['by'], isSure: boolean): void {
    if (index === undefined || this.taken.has(index) || this.found[at]) return;
    this.taken.add(index);
    this.found[at] = { index, by, isSure };
  }
}

function pairEqual(pairs: Pairs): void {
  const [olds, nexts] = [pairs.freeOld, pairs.freeNext];
  const a = olds.map((index) => fingerprint(pairs.old[index]));
  const b = nexts.map((index) => fingerprint(pairs.next[index]));
  const [inOld, inNext] = [groupBy(a.keys(), (at) => a[at]!), groupBy(b.keys(), (at) => b[at]!)];
  // Of several equal items, nobody can tell which one came or went.
  const isSure = (print: string): boolean => inOld.get(print)!.length === inNext.get(print)!.length;
  const join = (from: number, to: number): void => pairs.join(olds[from], nexts[to]!, 'equality', isSure(a[from]!));
  const runs = replacements(a, b);
  const unchanged = runs.reduce((count, run) => count - (run.aEnd - run.aStart), a.length);
  const inPlace = a.length === b.length ? [...a.keys()].filter((at) => a[at] === b[at]) : [];
  if (inPlace.length >= unchanged) for (const at of inPlace) join(at, at);
  else {
    let [from, to] = [0, 0];
    for (const run of [...runs, { aStart: a.length, aEnd: 0, bEnd: 0 }]) {
      while (from < run.aStart) join(from++, to++);
      [from, to] = [run.aEnd, run.bEnd];
    }
  }
  for (const [print, places] of inNext) {
    const left = inOld.get(print)?.filter((from) => !pairs.taken.has(olds[from]!)) ?? [];
    places
      .filter((to) => !pairs.found[nexts[to]!])
      .slice(0, left.length)
      .forEach((to, at) => join(left[at]!, to));
  }
}

/** In long lists, an item is compared only with its namesakes and with those this near. */
const WINDOW = 12;
/** A rival that is this close leaves a doubt. */
const MARGIN = 0.1;

function pairAlike(pairs: Pairs): void {
  const [olds, nexts] = [pairs.freeOld, pairs.freeNext];
  const nameOf = (item: unknown): unknown => (typeof item === 'string' ? stemOf(item) : nameIn(item)?.[1]);
  const namesakes = groupBy(olds, (index) => nameOf(pairs.old[index]));
  const candidates = nexts.flatMap((to, position) => {
    const middle = Math.floor((position * olds.length) / nexts.length);
    const reach = olds.length * nexts.length < 10_000 ? olds.length : WINDOW;
    const named = namesakes.get(nameOf(pairs.next[to])) ?? [];
    const near = new Set([
      ...olds.slice(Math.max(0, middle - reach), middle + reach),
      ...(named.length < WINDOW ? named : []),
    ]);
    return [...near]
      .map((from) => ({ from, to, score: likeness(pairs.old[from], pairs.next[to]) }))
      .filter(({ score }) => score >= ALIKE);
  });
  candidates.sort((x, y) => y.score - x.score || Math.abs(x.from - x.to) - Math.abs(y.from - y.to));
  const [byOld, byNext] = [groupBy(candidates, ({ from }) => from), groupBy(candidates, ({ to }) => to)];
  for (const best of candidates) {
    if (pairs.taken.has(best.from) || pairs.found[best.to]) continue;
    const isRival = (other: typeof best): boolean =>
      other !== best && other.score > best.score - MARGIN && !pairs.taken.has(other.from) && !pairs.found[other.to];
    const isSure = best.score > ALIKE && !byOld.get(best.from)!.some(isRival) && !byNext.get(best.to)!.some(isRival);
    pairs.join(best.from, best.to, 'likeness', isSure);
  }
}

/** Where as many items came as went between the same neighbours, each was changed where it stood. */
function pairInPlace(pairs: Pairs): void {
  const runsOf = (length: number, partnerOf: (index: number) => number | undefined): Map<number, number[]> => {
    let above = -1;
    const free = Array.from({ length }, (_, index) => index).flatMap((index) => {
      above = partnerOf(index) ?? above;
      return partnerOf(index) === undefined ? [{ index, above }] : [];
    });
    return new Map([...groupBy(free, (one) => one.above)].map(([key, run]) => [key, run.map(({ index }) => index)]));
  };
  const gone = runsOf(pairs.old.length, (index) => (pairs.taken.has(index) ? index : undefined));
  for (const [above, run] of runsOf(pairs.next.length, (index) => pairs.found[index]?.index)) {
    if (gone.get(above)?.length !== run.length) continue;
    run.forEach((to, at) => {
      const from = gone.get(above)![at]!;
      const [a, b] = [pairs.old[from], pairs.next[to]];
      const isAnother =
        nameIn(a) &&
        nameIn(b) &&
        !likeness(a, b) &&
        !entriesOf(a).some(([key, value]) => isTelling(value) && equal(value, childOf(b, key)));
      if (!isAnother) pairs.join(from, to, 'position', false);
    });
  }
}
