/** Which unit of one version is which of the base. */
import { type Replacement, landmarks, longestCommonRun, replacements } from '../basics/sequence.js';
import { groupBy, without } from '../basics/values.js';
import { wordsIn } from './changes.js';
import type { Unit } from './units.js';

export interface Alignment {
  /** For each unit of the version, its index in the base. */
  origins: (number | undefined)[];
  /** The units of the version that are paired, but out of their old order. */
  moved: Set<number>;
}

const isLive = (unit: Unit): boolean => unit.id !== undefined;
const hasWords = (unit: Unit): boolean => /[\p{L}\d]/u.test(unit.parts.value);
const tokenOf = (unit: Unit): string => (isLive(unit) ? `\n${unit.id}` : unit.parts.value);

/** How far apart two lines of one changed stretch may be, and still be compared. */
const WINDOW = 20;

export function align(base: readonly Unit[], version: readonly Unit[]): Alignment {
  const [old, next] = [base.map(tokenOf), version.map(tokenOf)];
  const origins: (number | undefined)[] = next.map(() => undefined);
  const taken = new Set<number>();
  const pair = (from: number, to: number): void => {
    origins[to] = from;
    taken.add(from);
  };

  // Entries and unique lines come first, so that blank lines and rules cannot pull the two out of step.
  const stretches: Replacement[] = [];
  let [from, to] = [0, 0];
  for (const [x, y] of [...landmarks(old, next), [old.length, next.length] as const]) {
    const [start, otherStart] = [from, to];
    for (const run of x > from || y > to ? replacements(old.slice(from, x), next.slice(to, y)) : []) {
      while (from < start + run.aStart) pair(from++, to++);
      stretches.push({ aStart: from, aEnd: (from = start + run.aEnd), bStart: to, bEnd: (to = otherStart + run.bEnd) });
    }
    while (from <= x && from < old.length && to < next.length) pair(from++, to++);
  }

  const range = (start: number, end: number): number[] => Array.from({ length: end - start }, (_, at) => start + at);
  const freeIn = (some: readonly Replacement[]): [number[], number[]] => [
    some.flatMap(({ aStart, aEnd }) => range(aStart, aEnd)).filter((at) => !taken.has(at)),
    some.flatMap(({ bStart, bEnd }) => range(bStart, bEnd)).filter((at) => origins[at] === undefined),
  ];
  /** Pairs those that are alone with their key on both sides. Two live units are one only if they have one id. */
  const pairBy = (some: readonly Replacement[], keyOf: (unit: Unit) => string | undefined): void => {
    const [olds, nexts] = freeIn(some);
    const byKey = groupBy(olds, (at) => keyOf(base[at]!));
    for (const [key, [at, ...others]] of groupBy(nexts, (index) => keyOf(version[index]!))) {
      const [origin, ...rivals] = byKey.get(key) ?? [];
      if (key === undefined || origin === undefined || others.length || rivals.length) continue;
      if (!isLive(base[origin]!) || !isLive(version[at!]!) || old[origin] === next[at!]) pair(origin, at!);
    }
  };

  pairBy(stretches, (unit) => (isLive(unit) || hasWords(unit) ? tokenOf(unit) : undefined));
  // A setting that was uncommented, or the reverse, is the same setting.
  for (const stretch of stretches) pairBy([stretch], ({ label }) => label);
  for (const stretch of stretches) {
    const [olds, nexts] = freeIn([stretch]).map((indexes, side) =>
      indexes.filter((at) => !isLive((side ? version : base)[at]!) && hasWords((side ? version : base)[at]!)),
    ) as [number[], number[]];
    let cursor = 0;
    for (const at of nexts) {
      const isReworded = (origin: number): boolean =>
        (olds.length === 1 && nexts.length === 1) || shareWords(old[origin]!, next[at]!);
      const offset = olds.slice(cursor, cursor + WINDOW).findIndex(isReworded);
      if (offset >= 0) pair(olds[(cursor += offset + 1) - 1]!, at);
    }
  }

  const paired = [...origins.keys()].filter((at) => origins[at] !== undefined);
  const inOrder = new Set(
    longestCommonRun(
      [...taken].sort((a, b) => a - b),
      paired.map((at) => origins[at]!),
    ),
  );
  return { origins, moved: new Set(paired.filter((at) => !inOrder.has(origins[at]!))) };
}

function shareWords(a: string, b: string): boolean {
  const [words, others] = [wordsIn(a), wordsIn(b)];
  return (words.length - without(words, others).length) * 2 >= Math.max(words.length, others.length);
}
