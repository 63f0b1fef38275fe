/** Which unit of one version is which of another. */
import { landmarks, replacements } from '../basics/sequence.js';
import { groupBy, without } from '../basics/values.js';
import { wordsIn } from './changes.js';
import { type Unit, isLive, isProse, proseAbove } from './units.js';

/** The indexes of some units of each version, which may be edits of each other. */
type Stretch = [olds: number[], nexts: number[]];

const hasWords = (unit: Unit): boolean => /[\p{L}\d]/u.test(unit.parts.value);
const range = (start: number, end: number): number[] => Array.from({ length: end - start }, (_, at) => start + at);

/** What makes a unit the same in two versions. */
export const tokenOf = (unit: Unit): string => (isLive(unit) ? `\n${unit.id}` : unit.parts.value);

/** The same for a setting and its commented-out form. */
export const settingKeyOf = ({ label, parent }: Unit): string | undefined => label && `${parent} ${label}`;

/** How far apart two lines of one stretch may be, and still be compared. */
const WINDOW = 20;

/** For each unit of `version`, its index in `base`. */
export function align(base: readonly Unit[], version: readonly Unit[]): (number | undefined)[] {
  const [old, next] = [base.map(tokenOf), version.map(tokenOf)];
  const origins: (number | undefined)[] = next.map(() => undefined);
  const taken = new Set<number>();
  const pair = (from: number, to: number): void => {
    origins[to] = from;
    taken.add(from);
  };

  const unpairedIn = ([olds, nexts]: Stretch): Stretch => [
    olds.filter((at) => !taken.has(at)),
    nexts.filter((at) => origins[at] === undefined),
  ];
  /** Pairs those that are alone with their key on both sides. Two live units are one only if they have one id. */
  const pairBy = (stretch: Stretch, keyOf: (unit: Unit) => string | undefined): void => {
    const [olds, nexts] = unpairedIn(stretch);
    if (!olds.length || !nexts.length) return;
    const byKey = groupBy(olds, (at) => keyOf(base[at]!));
    for (const [key, [at, ...others]] of groupBy(nexts, (index) => keyOf(version[index]!))) {
      const [origin, ...rivals] = byKey.get(key) ?? [];
      if (key === undefined || origin === undefined || others.length || rivals.length) continue;
      if (!isLive(base[origin]!) || !isLive(version[at!]!) || old[origin] === next[at!]) pair(origin, at!);
    }
  };
  /** Pairs comments in order, where they are equal or one may be a rewording of the other. */
  const pairComments = (stretch: Stretch, mayPair: (origin: number, at: number) => boolean): void => {
    const [olds, nexts] = unpairedIn(stretch).map((indexes, side) =>
      indexes.filter((at) => !isLive((side ? version : base)[at]!)),
    ) as Stretch;
    let cursor = 0;
    for (const at of nexts) {
      const isAlike = (origin: number): boolean =>
        old[origin] === next[at] ||
        (hasWords(base[origin]!) &&
          hasWords(version[at]!) &&
          ((olds.length === 1 && nexts.length === 1) || shareWords(old[origin]!, next[at]!)));
      const offset = olds.slice(cursor, cursor + WINDOW).findIndex((origin) => mayPair(origin, at) && isAlike(origin));
      if (offset >= 0) pair(olds[(cursor += offset + 1) - 1]!, at);
    }
  };

  // Entries and unique lines come first, so that rules and other repeated lines cannot pull the two out of step.
  const fixed = landmarks(old, next);
  for (const [from, to] of fixed) pair(from, to);
  const between = [...fixed, [old.length, next.length] as const].flatMap(([from, to], at): Stretch[] => {
    const [start, otherStart] = fixed[at - 1] ?? [-1, -1];
    return from > start + 1 || to > otherStart + 1 ? [[range(start + 1, from), range(otherStart + 1, to)]] : [];
  });
  const everywhere: Stretch = [between.flatMap(([olds]) => olds), between.flatMap(([, nexts]) => nexts)];
  const pairMoved = (): void => {
    pairBy(everywhere, (unit) => (isLive(unit) || (isProse(unit) && hasWords(unit)) ? tokenOf(unit) : undefined));
    pairBy(everywhere, (unit) => (isLive(unit) || !unit.label ? undefined : `${unit.parent} ${tokenOf(unit)}`));
  };
  /** A repeated line goes with the line that it touches, be that below it (-1) or above (1). */
  const pairTouching = (step: -1 | 1): void => {
    for (const at of step < 0 ? everywhere[1].toReversed() : everywhere[1]) {
      const origin = (origins[at - step] ?? NaN) + step;
      if (origins[at] !== undefined || old[origin] !== next[at] || taken.has(origin)) continue;
      const lower = Number(step < 0);
      if (!base[origin + lower]!.gap && !version[at + lower]!.gap) pair(origin, at);
    }
  };
  pairMoved();
  pairTouching(-1);
  pairTouching(1);

  const stretches: Stretch[] = [];
  for (const [olds, nexts] of between.map(unpairedIn)) {
    let [from, to] = [0, 0];
    const [left, right] = [olds.map((at) => old[at]!), nexts.map((at) => next[at]!)];
    for (const { aStart, aEnd, bStart, bEnd } of replacements(left, right)) {
      while (from < aStart) pair(olds[from++]!, nexts[to++]!);
      stretches.push([olds.slice(aStart, (from = aEnd)), nexts.slice(bStart, (to = bEnd))]);
    }
    while (from < olds.length) pair(olds[from++]!, nexts[to++]!);
  }
  pairMoved();
  // A setting that was uncommented, or the reverse, is the same setting.
  for (const stretch of stretches) pairBy(stretch, ({ label }) => label);
  pairBy(everywhere, settingKeyOf);
  const haveOneLabel = (origin: number, at: number): boolean => base[origin]!.label === version[at]!.label;
  for (const stretch of stretches)
    pairComments(stretch, (origin, at) => !!version[at]!.label && haveOneLabel(origin, at));

  // A comment is a rewording only of one about the same setting, or about none.
  origins.forEach((origin, at) => {
    if (origin === undefined || isProse(version[at]!)) return;
    pairComments([range(proseAbove(base, origin), origin), range(proseAbove(version, at), at)], () => true);
  });
  for (const stretch of stretches)
    pairComments(stretch, (origin, at) => haveOneLabel(origin, at) && !(base[origin]!.subject && version[at]!.subject));
  return origins;
}

function shareWords(a: string, b: string): boolean {
  const [words, others] = [wordsIn(a), wordsIn(b)];
  return (words.length - without(words, others).length) * 2 >= Math.max(words.length, others.length);
}
