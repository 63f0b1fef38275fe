/** Which item of a list is which of an earlier one. */
import { replacements } from '../basics/sequence.js';
import { childOf, fingerprint, groupBy, isMap, kindOf } from '../basics/values.js';
import { ALIKE, areDistinct, likeness, nameIn, namingFieldOf, stemOf } from './likeness.js';

export interface Pairing {
  /** The item's index in the earlier list. */
  index: number;
  by: 'identity' | 'equality' | 'likeness' | 'position';
  /** False where it could as well be one of `rivals`, or a new item. */
  isSure: boolean;
  /** The earlier items that fit as well, if there are any. Equal items share one list, which has them all. */
  rivals: readonly number[];
}

type Found = readonly (Pairing | undefined)[];

/** What the text of an item says beyond its data, such as its comments, in the earlier list and in the later one. */
export type Remarks = [old: (index: number) => string, next: (index: number) => string];

/**
 * For each item of `next`, the one of `old` that it is: by identity, then equality, then likeness, and last by standing
 * where that stood. `known` gives the index of an item that the caller has kept, and `remarks` tell equal items apart.
 */
export function pairItems(
  old: readonly unknown[],
  next: readonly unknown[],
  known?: (index: number) => number | undefined,
  remarks?: Remarks,
): (Pairing | undefined)[] {
  const pairs = new Pairs(old, next);
  for (const index of next.keys()) pairs.join(known?.(index), index, 'identity');
  if (remarks) pairByRemarks(pairs, remarks);
  const twins = [...groupBy(pairs.freeOld, pairs.oldPrint).values()].filter((group) => group.length > 1);
  pairEqual(pairs);
  const field = namingFieldOf(old);
  const candidates = pairAlike(pairs, field);
  pairInPlace(pairs);
  doubtRivalled(pairs, candidates);
  for (const group of twins) keepOrder(pairs, group);
  doubtUnnamed(pairs, field);
  doubtEqual(pairs, twins);
  return pairs.found;
}

/**
 * The earlier items that seem to be gone, though one that seems new could be what became of them: one in their place,
 * or for a map or list with no name, one anywhere.
 */
export function unaccounted(old: readonly unknown[], next: readonly unknown[], found: Found): number[] {
  const { gone, come } = unpairedRuns(old.length, found);
  const field = namingFieldOf(old);
  const newcomers = [...come.values()].flat();
  return [...gone].flatMap(([above, run]) =>
    run.filter((index) => {
      const item = old[index];
      const isNameless = kindOf(item) !== 'scalar' && !nameIn(item) && field === undefined;
      const others = (isNameless ? newcomers : (come.get(above) ?? [])).slice(0, WINDOW);
      return others.some((at) => kindOf(next[at]) === kindOf(item) && !areDistinct(item, next[at]));
    }),
  );
}

class Pairs {
  readonly found: (Pairing | undefined)[];
  /** For each earlier item that is paired, its index in the later list. */
  readonly newIndexes = new Map<number, number>();
  private readonly prints: [string[], string[]] = [[], []];

  constructor(
    readonly old: readonly unknown[],
    readonly next: readonly unknown[],
  ) {
    this.found = next.map(() => undefined);
  }

  readonly oldPrint = (index: number): string => (this.prints[0][index] ??= fingerprint(this.old[index]));
  readonly nextPrint = (index: number): string => (this.prints[1][index] ??= fingerprint(this.next[index]));

  get freeOld(): number[] {
    return [...this.old.keys()].filter((index) => !this.newIndexes.has(index));
  }

  get freeNext(): number[] {
    return [...this.next.keys()].filter((index) => !this.found[index]);
  }

  join(index: number | undefined, at: number, by: Pairing['by']): void {
    if (index === undefined || this.newIndexes.has(index) || this.found[at]) return;
    this.newIndexes.set(index, at);
    this.found[at] = { index, by, isSure: by !== 'position', rivals: [] };
  }
}

function pairByRemarks(pairs: Pairs, [ofOld, ofNext]: Remarks): void {
  const inNext = groupBy(pairs.freeNext, pairs.nextPrint);
  for (const [print, olds] of groupBy(pairs.freeOld, pairs.oldPrint)) {
    const nexts = inNext.get(print) ?? [];
    if (!nexts.length || olds.length + nexts.length < 3) continue;
    const [a, b] = [groupBy(olds, ofOld), groupBy(nexts, ofNext)];
    // A lone comment at the top may be about the whole list, and stay there whichever item goes.
    if (olds[0] === 0 && olds.length > nexts.length && a.get('')?.length === olds.length - 1 && ofOld(0)) continue;
    for (const [remark, [from, ...others]] of a) {
      if (!others.length && b.get(remark)?.length === 1) pairs.join(from, b.get(remark)![0]!, 'equality');
    }
  }
}

function pairEqual(pairs: Pairs): void {
  const [olds, nexts] = [pairs.freeOld, pairs.freeNext];
  const [a, b] = [olds.map(pairs.oldPrint), nexts.map(pairs.nextPrint)];
  const [inOld, inNext] = [groupBy(a.keys(), (at) => a[at]!), groupBy(b.keys(), (at) => b[at]!)];
  const join = (from: number, to: number): void => pairs.join(olds[from], nexts[to]!, 'equality');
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
    const left = inOld.get(print)?.filter((from) => !pairs.newIndexes.has(olds[from]!)) ?? [];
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

interface Candidate {
  from: number;
  to: number;
  score: number;
}

function pairAlike(pairs: Pairs, field: string | undefined): Candidate[] {
  const [olds, nexts] = [pairs.freeOld, pairs.freeNext];
  const nameOf = (item: unknown): unknown =>
    typeof item === 'string' ? stemOf(item) : field === undefined ? nameIn(item)?.[1] : childOf(item, field);
  const namesakes = groupBy(olds, (index) => nameOf(pairs.old[index]));
  // What several items have in common says nothing for one with another name.
  const bodyOf = (index: number): string => fingerprint({ ...(pairs.old[index] as object), [field!]: null });
  const bodies = field !== undefined && olds.length && nexts.length ? groupBy(pairs.old.keys(), bodyOf) : undefined;
  const common = new Set([...(bodies?.values() ?? [])].filter((group) => group.length > 1).flat());
  const isUnrelated = (from: number, to: number): boolean =>
    common.has(from) && isMap(pairs.old[from]) && likeness(nameOf(pairs.old[from]), nameOf(pairs.next[to])) < ALIKE;
  const candidates = nexts.flatMap((to, position) => {
    const middle = Math.floor((position * olds.length) / nexts.length);
    const reach = olds.length * nexts.length < 10_000 ? olds.length : WINDOW;
    const named = namesakes.get(nameOf(pairs.next[to])) ?? [];
    const near = new Set([
      ...olds.slice(Math.max(0, middle - reach), middle + reach),
      ...(named.length < WINDOW ? named : []),
    ]);
    return [...near]
      .map((from) => ({ from, to, score: likeness(pairs.old[from], pairs.next[to], field) }))
      .filter(({ from, score }) => score >= ALIKE && !isUnrelated(from, to));
  });
  candidates.sort((x, y) => y.score - x.score || Math.abs(x.from - x.to) - Math.abs(y.from - y.to));
  for (const { from, to } of candidates) pairs.join(from, to, 'likeness');
  return candidates;
}

/** The items of each list that have no partner, by the earlier index of the nearest item above them that has one. */
function unpairedRuns(length: number, found: Found): Record<'gone' | 'come', Map<number, number[]>> {
  const runsOf = (partners: (number | undefined)[]): Map<number, number[]> => {
    let above = -1;
    const aboves = partners.map((partner) => (above = partner ?? above));
    return groupBy(
      [...partners.keys()].filter((index) => partners[index] === undefined),
      (index) => aboves[index]!,
    );
  };
  const origins = found.map((pair) => pair?.index);
  const taken = new Set(origins);
  return {
    gone: runsOf(Array.from({ length }, (_, index) => (taken.has(index) ? index : undefined))),
    come: runsOf(origins),
  };
}

/** Where as many items came as went between the same neighbours, each was changed where it stood. */
function pairInPlace(pairs: Pairs): void {
  const { gone, come } = unpairedRuns(pairs.old.length, pairs.found);
  for (const [above, run] of come) {
    if (gone.get(above)?.length !== run.length) continue;
    run.forEach((to, at) => {
      const from = gone.get(above)![at]!;
      if (!areDistinct(pairs.old[from], pairs.next[to])) pairs.join(from, to, 'position');
    });
  }
}

/** Equal items are taken not to have changed places with each other. */
function keepOrder(pairs: Pairs, twins: readonly number[]): void {
  const paired = twins.filter((index) => pairs.newIndexes.has(index));
  const places = paired.map((index) => pairs.newIndexes.get(index)!).sort((a, b) => a - b);
  paired.forEach((index, at) => {
    pairs.newIndexes.set(index, places[at]!);
    pairs.found[places[at]!]!.index = index;
  });
}

/** A changed item is in doubt where another way to pair it is as good. */
function doubtRivalled({ found, newIndexes }: Pairs, candidates: readonly Candidate[]): void {
  const [byOld, byNext] = [groupBy(candidates, ({ from }) => from), groupBy(candidates, ({ to }) => to)];
  const scoreOf = (from: number | undefined, to: number | undefined): number =>
    byNext.get(to!)?.find((one) => one.from === from)?.score ?? 0;
  const isAsGood = ({ from, to, score }: Candidate): boolean => {
    const [index, newIndex] = [found[to]?.index, newIndexes.get(from)];
    return newIndex !== to && score + scoreOf(index, newIndex) > scoreOf(index, to) + scoreOf(from, newIndex) - MARGIN;
  };
  found.forEach((pair, to) => {
    if (pair?.by !== 'likeness') return;
    pair.rivals = byNext
      .get(to)!
      .filter(isAsGood)
      .map(({ from }) => from);
    pair.isSure = !pair.rivals.length && !byOld.get(pair.index)!.some(isAsGood);
  });
}

/** A changed item could be a new one, unless it has kept its name, or with none its place. */
function doubtUnnamed({ old, next, found }: Pairs, field: string | undefined): void {
  found.forEach((pair, to) => {
    if (pair?.by !== 'likeness') return;
    const [a, b] = [old[pair.index], next[to]];
    const key = field ?? nameIn(a)?.[0];
    const isInPlace = [-1, 1].some((step) =>
      to + step in next ? found[to + step]?.index === pair.index + step : !(pair.index + step in old),
    );
    pair.isSure &&=
      key === undefined || childOf(a, key) === undefined || childOf(b, key) === undefined
        ? isInPlace || (typeof a === 'string' && typeof b === 'string' && stemOf(a) === stemOf(b))
        : childOf(a, key) === childOf(b, key);
  });
}

/** Only their neighbours tell equal items apart: each is sure if none of its kind came, went or moved beside it. */
function doubtEqual(pairs: Pairs, twins: readonly number[][]): void {
  const { old, found, newIndexes } = pairs;
  const order = found.flatMap((pair) => pair?.index ?? []);
  const isInOrder = order.every((index, at) => !at || index > order[at - 1]!);
  const isTwin = new Set(twins.flat());
  const stretchesOf = (origins: (number | undefined)[]): number[] => {
    let count = 0;
    return origins.map((index) => (isInOrder && index !== undefined && !isTwin.has(index) ? count++ : count));
  };
  const inOld = stretchesOf([...old.keys()].map((index) => (newIndexes.has(index) ? index : undefined)));
  const inNext = stretchesOf(found.map((pair) => pair?.index));
  const doubles = new Set(pairs.freeNext.map((at) => `${inNext[at]} ${pairs.nextPrint(at)}`));
  found.forEach((pair, at) => {
    const isDoubled = (stretch: number): boolean => doubles.has(`${stretch} ${pairs.nextPrint(at)}`);
    if (pair?.by === 'equality' && (isDoubled(inNext[at]!) || (!isTwin.has(pair.index) && isDoubled(inNext[at]! + 1))))
      pair.isSure = false;
  });

  const ranks = new Map(order.map((index, at) => [index, at]));
  const shifts = new Map(order.toSorted((a, b) => a - b).map((index, at) => [index, ranks.get(index)! - at]));
  for (const group of twins.flatMap((all) => [...groupBy(all, (index) => inOld[index]).values()])) {
    const paired = group.flatMap((index) => found[newIndexes.get(index)!] ?? []);
    const haveStayed = group.every((index) => shifts.get(index) === shifts.get(group[0]!));
    if (haveStayed && paired.every(({ isSure }) => isSure)) continue;
    for (const pair of paired) {
      const hasOthers = pair.rivals.some((index) => pairs.oldPrint(index) !== pairs.oldPrint(pair.index));
      Object.assign(pair, { isSure: false, rivals: hasOthers ? [...pair.rivals, ...group] : group });
    }
  }
}
