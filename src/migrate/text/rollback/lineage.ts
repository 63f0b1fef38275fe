/** Which item of a migrated list is which of the original, and what a rollback gives back to it. */
import { withoutMarks } from '../../../document/basics/marks.js';
import type { Path } from '../../../document/basics/types.js';
import { fingerprint, kindOf, valueAt } from '../../../document/basics/values.js';
import { type Counterpart, listAt } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { differences } from '../../../document/editor/verify.js';
import { ALIKE, likeness } from '../../../document/matching/likeness.js';
import { pairItems } from '../../../document/matching/pair-items.js';
import { samePath } from '../../../document/paths/path.js';
import { type Move, pathAfter, pathBefore } from '../../../document/paths/relocation.js';

/**
 * For each item of the migrated list, its index in the original one. `moves` lead from `goal` to `base`, and tell it
 * exactly, unless the list was rewritten as text or as a whole, or changed through an alias.
 */
export function originsOf(
  base: Editor,
  path: Path,
  goal: Editor,
  goalPath: Path,
  moves: readonly Move[],
): (number | undefined)[] {
  const [migrated, original] = [listAt(base, path), listAt(goal, goalPath)];
  const matched = pairItems(original, migrated);
  const indexIn = (list: Path, item: Path | undefined): number | undefined =>
    item && samePath(item.slice(0, -1), list) ? (item.at(-1) as number) : undefined;
  const recorded = migrated.map((_, at) => indexIn(goalPath, pathBefore([...path, at], moves)));
  const isPermutation = matched.every((pair) => pair?.isSure && pair.by === 'equality');
  const isRefuted = (index: number | undefined, at: number): boolean => {
    if (index === undefined) return false;
    const pair = matched[at];
    const isAnother = pair?.isSure && pair.index !== index && (isPermutation || kindOf(migrated[at]) !== 'scalar');
    return index >= original.length || (!!isAnother && likeness(original[index], migrated[at]) < ALIKE);
  };
  const isTooShort = original.some(
    (_, at) => (indexIn(path, pathAfter([...goalPath, at], moves)) ?? -1) >= migrated.length,
  );
  const isSameList = samePath(pathAfter(goalPath, moves) ?? [], path);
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

export function fateOf(base: Editor, path: Path, goal: Editor, goalPath: Path | undefined): Fate {
  if (!goalPath) return { print: 'added', gains: false, yields: true };
  const [migrated, original] = [base.valueAt(path), goal.valueAt(goalPath)];
  const changes = [...differences(migrated, original)].map((at) => [at, valueAt(original, at)] as const);
  const [had, has] = [goal.marksAt(goalPath), base.marksAt(path)];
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
