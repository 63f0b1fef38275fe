/** Compares two sequences: the lines of a file, or the items of a list. */
import { diffArrays } from 'diff';

/** `a[aStart..aEnd)` gives way to `b[bStart..bEnd)`. */
export interface Replacement {
  aStart: number;
  aEnd: number;
  bStart: number;
  bEnd: number;
}

/** Myers' algorithm is quadratic in the number of differences, so it is only given this many at a time. */
const MAX_EDITS = 200;

export function replacements(a: readonly string[], b: readonly string[]): Replacement[] {
  const found: Replacement[] = [];
  const note = (aStart: number, aEnd: number, bStart: number, bEnd: number): void => {
    const last = found.at(-1);
    if (last?.aEnd === aStart && last.bEnd === bStart) Object.assign(last, { aEnd, bEnd });
    else if (aStart < aEnd || bStart < bEnd) found.push({ aStart, aEnd, bStart, bEnd });
  };

  const compare = (aStart: number, aEnd: number, bStart: number, bEnd: number, maySplit: boolean): void => {
    for (; aStart < aEnd && bStart < bEnd && a[aStart] === b[bStart]; aStart++) bStart++;
    for (; aStart < aEnd && bStart < bEnd && a[aEnd - 1] === b[bEnd - 1]; aEnd--) bEnd--;
    if (aStart === aEnd || bStart === bEnd || aEnd - aStart + bEnd - bStart === 2)
      return note(aStart, aEnd, bStart, bEnd);

    const [left, right] = [a.slice(aStart, aEnd), b.slice(bStart, bEnd)];
    const parts = diffArrays(left, right, { maxEditLength: MAX_EDITS });
    let [i, j] = [aStart, bStart];
    if (parts) {
      for (const { added, removed, count } of parts) {
        const [nextI, nextJ] = [added ? i : i + count, removed ? j : j + count];
        if (added || removed) note(i, nextI, j, nextJ);
        [i, j] = [nextI, nextJ];
      }
    } else if (maySplit) {
      for (const [x, y] of [...landmarks(left, right), [left.length, right.length] as const]) {
        compare(i, aStart + x, j, bStart + y, false);
        [i, j] = [aStart + x + 1, bStart + y + 1];
      }
    } else if (left.length === right.length) {
      for (; i < aEnd; i++, j++) if (a[i] !== b[j]) note(i, i + 1, j, j + 1);
    } else note(aStart, aEnd, bStart, bEnd);
  };
  compare(0, a.length, 0, b.length, true);
  return found;
}

/** The longest run, in order on both sides, of elements that each side has exactly once. */
export function landmarks<T>(a: readonly T[], b: readonly T[]): (readonly [number, number])[] {
  const uniqueIn = (list: readonly T[]): Map<T, number> => {
    const positions = new Map<T, number>();
    list.forEach((element, index) => positions.set(element, positions.has(element) ? -1 : index));
    return positions;
  };
  const inB = uniqueIn(b);
  type Link = { x: number; y: number; previous: Link | undefined };
  const runEnds: Link[] = [];
  for (const [element, x] of uniqueIn(a)) {
    const y = inB.get(element) ?? -1;
    if (x < 0 || y < 0) continue;
    const low = firstIndex(runEnds, (end) => end.y >= y);
    runEnds[low] = { x, y, previous: runEnds[low - 1] };
  }
  const run: [number, number][] = [];
  for (let link = runEnds.at(-1); link; link = link.previous) run.push([link.x, link.y]);
  return run.reverse();
}

/** The most elements that two orders of the same things have in the same order. */
export const longestCommonRun = <T>(a: readonly T[], b: readonly T[]): T[] => landmarks(a, b).map(([x]) => a[x]!);

/** Makes `item9` sort before `item10`. Embedded engines have no `localeCompare` that does. */
const withPaddedNumbers = (text: string): string =>
  text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, '0'));

type Order = (a: string, b: string) => boolean;

const ORDERS: Order[] = [
  (a, b) => a.toLowerCase() > b.toLowerCase(),
  (a, b) => a > b,
  (a, b) => withPaddedNumbers(a) > withPaddedNumbers(b),
];
const isNumber = (text: string): boolean => /^\d+$/.test(text);

/** Whichever of the usual orders `texts` follow best, as "comes after", and whether they follow it throughout. */
export function orderOf(
  texts: readonly string[],
  areNumbers = texts.every(isNumber),
): { isAfter: Order; isStrict: boolean } {
  const faultsOf = (isAfter: Order): number => texts.filter((one, at) => at && isAfter(texts[at - 1]!, one)).length;
  const isAfter = areNumbers
    ? ORDERS[2]!
    : ORDERS.reduce((best, order) => (!faultsOf(best) || faultsOf(order) >= faultsOf(best) ? best : order));
  return { isAfter, isStrict: !areNumbers && !faultsOf(isAfter) };
}

/** Where `text` goes among others that are in order, or nearly so. */
export function sortedIndex(texts: readonly string[], text: string): number {
  const { isAfter } = orderOf(texts, [text, ...texts].every(isNumber));
  // The spot with the fewest entries on its wrong side, so that one stray does not mislead.
  let [best, least, wrong] = [0, 0, 0];
  texts.forEach((one, at) => {
    wrong += isAfter(one, text) ? 1 : -1;
    if (wrong <= least) [best, least] = [at + 1, wrong];
  });
  return best;
}

/** The first index at which `isPast` holds, in a list where it holds from some index on. */
export function firstIndex<T>(list: readonly T[], isPast: (item: T) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(list[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The range of `old` that differs in `text`, and by how much it grows. */
export function differenceOf(old: string, text: string): { start: number; end: number; growth: number } {
  const shorter = Math.min(old.length, text.length);
  let [start, kept] = [0, 0];
  for (const stride of [4096, 256, 16, 1]) {
    while (start + stride <= shorter && text.slice(start, start + stride) === old.slice(start, start + stride))
      start += stride;
  }
  const tailOf = (one: string, stride: number): string => one.slice(one.length - kept - stride, one.length - kept);
  for (const stride of [4096, 256, 16, 1]) {
    while (kept + stride <= shorter - start && tailOf(text, stride) === tailOf(old, stride)) kept += stride;
  }
  return { start, end: old.length - kept, growth: text.length - old.length };
}
