/** Pairs the items of a list: which of the base is which of theirs, and whether a doubt about the owner's items matters. */
import { withoutMarks } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import { fingerprint, kindOf, valueAt } from '../basics/values.js';
import { type Counterpart, listAt } from '../editor/counterparts.js';
import type { Editor } from '../editor/editor.js';
import { differences } from '../editor/verify.js';
import { ALIKE, likeness } from '../matching/likeness.js';
import { pairItems } from '../matching/pair-items.js';
import { samePath } from '../paths/path.js';
import { type Move, pathAfter, pathBefore } from '../paths/relocation.js';

/**
 * For each item of the base's list, its index in theirs. `moves`, if they are known, lead from `theirs` to `base`, and
 * tell it exactly, unless the list was rewritten as text or as a whole, or changed through an alias.
 */
export function originsOf(
  base: Editor,
  path: Path,
  theirs: Editor,
  theirPath: Path,
  moves: readonly Move[] | undefined,
): (number | undefined)[] {
  const [old, next] = [listAt(base, path), listAt(theirs, theirPath)];
  const matched = pairItems(next, old);
  if (!moves) return matched.map((pair) => pair?.index);
  const indexIn = (list: Path, item: Path | undefined): number | undefined =>
    item && samePath(item.slice(0, -1), list) ? (item.at(-1) as number) : undefined;
  const recorded = old.map((_, at) => indexIn(theirPath, pathBefore([...path, at], moves)));
  const isPermutation = matched.every((pair) => pair?.isSure && pair.by === 'equality');
  const isRefuted = (index: number | undefined, at: number): boolean => {
    if (index === undefined) return false;
    const pair = matched[at];
    const isAnother = pair?.isSure && pair.index !== index && (isPermutation || kindOf(old[at]) !== 'scalar');
    return index >= next.length || (!!isAnother && likeness(next[index], old[at]) < ALIKE);
  };
  const isTooShort = next.some((_, at) => (indexIn(path, pathAfter([...theirPath, at], moves)) ?? -1) >= old.length);
  const isSameList = samePath(pathAfter(theirPath, moves) ?? [], path);
  return !isSameList || isTooShort || recorded.some(isRefuted) ? matched.map((pair) => pair?.index) : recorded;
}

/** What becomes of an item. Items with the same `print` may be mistaken for each other at no cost. */
interface Fate {
  print: string;
  /** Whether it gains a value, which would be wrong for an item that the owner put in its place. */
  gains: boolean;
  /** Whether it goes or is replaced, so that it matters whether the owner deleted or changed it. */
  yields: boolean;
}

export function fateOf(base: Editor, path: Path, theirs: Editor, theirPath: Path | undefined): Fate {
  if (!theirPath) return { print: 'added', gains: false, yields: true };
  const [old, next] = [base.valueAt(path), theirs.valueAt(theirPath)];
  const changes = [...differences(old, next)].map((at) => [at, valueAt(next, at)] as const);
  const [had, has] = [theirs.marksAt(theirPath), base.marksAt(path)];
  return {
    print: fingerprint([
      changes.map(([at, value]) => (value === undefined ? [at] : [at, value])),
      withoutMarks(had, has),
    ]),
    gains: changes.some(([at, value]) => at.length > 0 && value !== undefined),
    yields: changes.some(([at]) => !at.length),
  };
}

/** The first item that is in doubt, where it matters for what it gets back. */
export function costlyDoubt(items: readonly Counterpart[], fateAt: (index: number) => Fate): Counterpart | undefined {
  if (items.every(({ isSure }) => isSure)) return undefined;
  const fates = items.map((_, at) => fateAt(at));
  const isUniform = fates.length > 1 && fates.every(({ print }) => print === fates[0]!.print);
  const prints = new Map<readonly number[], Set<string>>();
  return items.find(({ index, isSure, rivals }, at) => {
    if (isSure) return false;
    const { print, gains, yields } = fates[at]!;
    if (rivals.every((rival) => rival === at)) return (gains && !isUniform) || (yields && index === undefined);
    if (!prints.has(rivals)) prints.set(rivals, new Set(rivals.map((rival) => fates[rival]!.print)));
    return prints.get(rivals)!.size > 1 || !prints.get(rivals)!.has(print);
  });
}
