/** A three-way merge by path, of the owner's file (`mine`), the migrated one (`base`) and the original (`goal`). */
import { type Mark, shapesValue, withoutMarks } from '../../../document/basics/marks.js';
import { OWN_VALUE } from '../../../document/basics/nest-keys.js';
import type { Path } from '../../../document/basics/types.js';
import {
  childOf,
  entriesOf,
  equal,
  isEmptyCollection,
  isList,
  isMap,
  kindOf,
  raw,
  without,
} from '../../../document/basics/values.js';
import { counterparts } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { move } from '../../../document/editor/relocate.js';
import { beside, followComments } from '../../../document/editor/sync-defaults.js';
import { Fragment } from '../../../document/edits/fragment.js';
import type { Move } from '../../../document/paths/relocation.js';
import { marksOf } from '../../../document/tree/contents.js';
import { isDirect } from '../../../document/tree/nodes.js';
import { beyondData } from './beyond-data.js';
import { costlyDoubt, fateOf, originsOf } from './lineage.js';
import type { OwnersFile } from './owners-file.js';

/** One entry's path in each version. They differ in their list indexes. */
interface Paths {
  mine: Path;
  base: Path;
  goal: Path;
}

const below = ({ mine, base, goal }: Paths, key: string): Paths => ({
  mine: [...mine, key],
  base: [...base, key],
  goal: [...goal, key],
});

/** An empty YAML value is as good as an empty map. */
const holdsKeys = (editor: Editor, path: Path): boolean => isMap(editor.valueAt(path)) || editor.isVacant(path);

/** A map that is only a part of longer keys goes with the last of them, so the owner has deleted those and not the map. */
const isOnlyImplied = (editor: Editor, path: Path): boolean => editor.nodeAt(path)?.keys.some(isDirect) === false;

export class Merge {
  constructor(
    private readonly owners: OwnersFile,
    private readonly mine: Editor,
    private readonly base: Editor,
    private readonly goal: Editor,
    /** The moves that lead from `goal` to `base`. */
    private readonly trail: readonly Move[],
  ) {}

  /** Whether the owner has written something into the entry that its data do not show. */
  private ownerChangedSyntax(path: Path, basePath: Path): boolean {
    return (
      without(beyondData(this.mine, path), beyondData(this.base, basePath)).length > 0 || this.isRetyped(path, basePath)
    );
  }

  /** Whether the owner has spelled an equal number otherwise. To its program, `3.10` may not be `3.1`. */
  private isRetyped(path: Path, basePath: Path): boolean {
    const value = this.mine.valueAt(path);
    if (typeof value !== 'number')
      return entriesOf(value).some(([key]) => this.isRetyped([...path, key], [...basePath, key]));
    const [own, migrated] = [this.mine.spellingAt(path), this.base.spellingAt(basePath)];
    return value === this.base.valueAt(basePath) && !!own && !!migrated && own !== migrated;
  }

  /** Whether the migration changed only the tag or spelling of a scalar, and the owner neither. */
  private wasRespelled(paths: Paths): boolean {
    const [own, migrated, original] = (['mine', 'base', 'goal'] as const).map((side) => {
      const node = this[side].nodeAt(paths[side]);
      const isOwnText =
        node?.kind === 'scalar' && node.keys.length === 1 && !this[side].file.syntax.links?.isReference(node);
      return isOwnText
        ? node.entry.props.replace(/&\S+\s*/, '') + (this[side].spellingAt(paths[side]) ?? '')
        : undefined;
    });
    return own !== undefined && original !== undefined && own === migrated && own !== original;
  }

  /** For an entry that all three versions have. */
  undo(paths: Paths): void {
    const { owners, mine, base, goal } = this;
    const [own, migrated, original] = [mine.valueAt(paths.mine), base.valueAt(paths.base), goal.valueAt(paths.goal)];
    if (paths.mine.length)
      owners.keepingComments(paths.mine, () => followComments(mine, paths.mine, base, goal, paths.base, paths.goal));
    if ([own, migrated, original].every(isMap)) return this.undoMap(paths);
    const needsNoUndo = equal(migrated, original) || equal(own, original);
    const isRespelled = kindOf(own) === 'scalar' && equal(own, migrated) && this.wasRespelled(paths);
    if (needsNoUndo && !isRespelled) return;
    const isEmptied = isEmptyCollection(own) && isEmptyCollection(migrated);
    if (isList(own) && isList(migrated) && isList(original) && !isEmptied) return this.undoList(paths, own, original);
    const isOwnValue = (value: unknown, other: unknown): boolean =>
      !isMap(value) && childOf(other, OWN_VALUE) !== undefined;
    if (mine.dottedKeys && (isOwnValue(original, migrated) || isOwnValue(migrated, original)))
      return this.undoLongerKeys(paths);
    if (equal(own, migrated) && !this.isRetyped(paths.mine, paths.base) && this.putBack(paths)) return;
    if (holdsKeys(mine, paths.mine) && holdsKeys(base, paths.base) && holdsKeys(goal, paths.goal))
      return this.undoMap(paths);
    throw owners.conflict(paths.mine, 'was changed by the migration, and by hand since');
  }

  /** Gives a value its original text, unless that would cost something that the owner wrote. */
  private putBack(paths: Paths): boolean {
    const { owners, mine, base, goal } = this;
    const written = without(beyondData(mine, paths.mine), beyondData(base, paths.base));
    const inForce = (editor: Editor, path: Path): Mark[] => {
      const entry = editor.nodeAt(path)?.entry;
      return entry ? marksOf(entry).filter(shapesValue) : [];
    };
    // A tag or a substitution was written for the value that is there now.
    if (written.length && withoutMarks(inForce(mine, paths.mine), inForce(base, paths.base)).length) return false;
    const fragment = paths.goal.length ? goal.fragmentAt(paths.goal) : goal.snapshot([], true);
    // Plain data changes only the definition in force.
    const value = written.length
      ? goal.snapshot(paths.goal, true)
      : fragment instanceof Fragment
        ? fragment.bare()
        : fragment;
    owners.keepingComments(paths.mine, () => mine.replace(paths.mine, value));
    return !without(written, beyondData(mine, paths.mine)).length;
  }

  /** Where keys nest at their dots, a value is one level down once the owner has written longer keys beside it. */
  private aligned(paths: Paths): Paths {
    const [migrated, original] = [this.base.valueAt(paths.base), this.goal.valueAt(paths.goal)];
    return isMap(migrated) || isMap(original) ? paths : { ...paths, mine: this.mine.pathFor(paths.mine, original) };
  }

  /** For a value that the migration gave its first longer keys, or took its last ones from. */
  private undoLongerKeys(paths: Paths): void {
    const { mine, base, goal } = this;
    const longerKeys = (editor: Editor, path: Path): string[] => {
      const value = editor.valueAt(path);
      return isMap(value) ? editor.keysOf(value, path).filter((key) => key !== OWN_VALUE) : [];
    };
    const ownValue = (editor: Editor, path: Path): Path => (isMap(editor.valueAt(path)) ? [...path, OWN_VALUE] : path);
    const value = {
      mine: ownValue(mine, paths.mine),
      base: ownValue(base, paths.base),
      goal: ownValue(goal, paths.goal),
    };
    if (mine.has(value.mine)) this.undo(value);
    for (const key of longerKeys(base, paths.base)) this.takeBack([...paths.mine, key], [...paths.base, key]);
    const keys = longerKeys(goal, paths.goal);
    keys.forEach((_, index) => this.undoKey(paths, keys, index));
  }

  private undoMap(paths: Paths): void {
    const { mine, base, goal } = this;
    const keys = goal.keysOf(goal.valueAt(paths.goal) ?? {}, paths.goal);
    const added = Object.keys(base.valueAt(paths.base) ?? {}).filter((key) => !goal.has([...paths.goal, key]));
    keys.forEach((_, index) => this.undoKey(paths, keys, index));
    this.restoreUndefined(paths);
    for (const at of added.map((key) => this.aligned(below(paths, key)))) this.takeBack(at.mine, at.base);
    // A map that is only a part of longer keys goes with the last of them.
    if (!keys.length && !mine.has(paths.mine)) mine.add(paths.mine, goal.fragmentAt(paths.goal));
  }

  /** For one of the `keys` that a map had in the original. */
  private undoKey(paths: Paths, keys: readonly string[], index: number): void {
    const { owners, mine, base, goal } = this;
    const at = this.aligned(below(paths, keys[index]!));
    const [own, migrated, original] = [mine.valueAt(at.mine), base.valueAt(at.base), goal.valueAt(at.goal)];
    if (own === undefined) {
      // What the owner deleted stays deleted, unless that was a map or list which the migration had emptied.
      const wasRemoved = migrated === undefined || (isEmptyCollection(migrated) && !equal(migrated, original));
      if (wasRemoved) mine.add(at.mine, goal.fragmentAt(at.goal), beside(mine, paths.mine, keys, index));
      else if (isOnlyImplied(base, at.base) && isMap(original) && !isEmptyCollection(original)) this.undoMap(at);
    } else if (migrated !== undefined) this.undo(at);
    else if (!equal(own, original)) {
      throw owners.conflict(at.mine, 'was removed by the migration, and has been set to another value since');
    }
  }

  /** A key that defines nothing for now, as HOCON's `a = ${?A}` may, is in no data. */
  private restoreUndefined(paths: Paths): void {
    const { mine, base, goal } = this;
    const node = goal.file.syntax.file.grammar.definesNothing && goal.nodeAt(paths.goal);
    const keys = (node ? node.children : []).flatMap(({ name }) => (typeof name === 'string' ? name : []));
    keys.forEach((key, index) => {
      const at = below(paths, key);
      if (goal.has(at.goal) || base.defines(at.base) || mine.defines(at.mine)) return;
      mine.add(at.mine, raw(goal.nodeAt(at.goal)!.entry.value), beside(mine, paths.mine, keys, index));
      followComments(mine, at.mine, base, goal, at.base, at.goal);
    });
  }

  /** Removes what the migration added, and leaves what the owner has put inside it. */
  private takeBack(path: Path, basePath: Path): void {
    const { owners, mine, base } = this;
    const [own, added] = [mine.valueAt(path), base.valueAt(basePath)];
    if (own === undefined) return;
    const isUntouched = equal(own, added) && !this.ownerChangedSyntax(path, basePath);
    if (isMap(own) && isMap(added) && !isUntouched && typeof path.at(-1) === 'string') {
      for (const key of Object.keys(added)) this.takeBack([...path, key], [...basePath, key]);
      if (!mine.has(path) || mine.childCount(path)) return;
      if (!this.ownerChangedSyntax(path, basePath)) return owners.remove(path);
    }
    if (!isUntouched) throw owners.conflict(path, 'was added by the migration, and has been changed since');
    owners.remove(path);
  }

  private undoList(paths: Paths, own: unknown[], original: unknown[]): void {
    const { mine, base, goal } = this;
    const inOwn = counterparts(base, paths.base, mine, paths.mine);
    const inOriginal = originsOf(base, paths.base, goal, paths.goal, this.trail);
    const doubt = costlyDoubt(inOwn, (at) =>
      fateOf(
        base,
        [...paths.base, at],
        goal,
        inOriginal[at] === undefined ? undefined : [...paths.goal, inOriginal[at]],
      ),
    );
    if (doubt) throw this.owners.doubt(paths.mine, doubt.index);
    // For each item that is in the owner's list, its index in the original one.
    const order: (number | undefined)[] = own.map(() => undefined);
    const added: [number, number][] = [];
    inOwn.forEach(({ index }, at) => {
      if (index === undefined) return;
      order[index] = inOriginal[at];
      if (order[index] === undefined) added.push([index, at]);
      else this.undo({ mine: [...paths.mine, index], base: [...paths.base, at], goal: [...paths.goal, order[index]] });
    });
    for (const [index, at] of added.sort(([a], [b]) => b - a)) {
      this.takeBack([...paths.mine, index], [...paths.base, at]);
      order.splice(index, 1);
    }

    const survivors = new Set(inOriginal);
    const wasReordered = inOriginal
      .filter((index) => index !== undefined)
      .some((index, at, all) => index < (all[at - 1] ?? 0));
    let previous = -1;
    for (const index of original.keys()) {
      const at = order.indexOf(index);
      if (!survivors.has(index)) {
        mine.add([...paths.mine, ++previous], goal.fragmentAt([...paths.goal, index]));
        order.splice(previous, 0, index);
      } else if (at >= 0 && at < previous && wasReordered) {
        move(mine, [...paths.mine, at], [...paths.mine, previous], {});
        order.splice(previous, 0, ...order.splice(at, 1));
      } else if (at >= 0) previous = at;
    }
  }
}
