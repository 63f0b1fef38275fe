/** Takes a migration out of a file that its owner has edited since: a three-way merge, by path. */
import { editorOf } from '../document/document.js';
import type { Editor } from '../document/editor.js';
import { EmendError } from '../document/errors.js';
import { describePath, samePath } from '../document/path.js';
import { pairItems } from '../document/reconcile.js';
import { beside, commentsWithin, follow, followComments } from '../document/sync-defaults.js';
import type { ConfigDocument, Path } from '../document/types.js';
import { equal, fingerprint, isEmptyCollection, isList, isMap, without } from '../document/values.js';
import { blocked } from './run.js';
import type { Move } from './undo-record.js';

/** `current` is edited. `migrated` is what the migration made of `original`, by `moves` and other edits. */
export function undoEdits(
  current: ConfigDocument,
  migrated: ConfigDocument,
  original: ConfigDocument,
  moves: readonly Move[],
): void {
  const versions = [current, migrated, original];
  if (versions.some(({ documents }) => documents.length !== current.documents.length)) {
    throw conflict(editorOf(current), [], 'has another number of documents than the migration left or found');
  }
  for (const index of current.documents.keys()) {
    const [mine, base, goal] = versions.map(({ documents }) => editorOf(documents[index]!)) as [Editor, Editor, Editor];
    const merge = new Merge(mine, base, goal);
    for (const move of moves.toReversed()) if (move.document === index) merge.moveBack(move);
    merge.undo({ mine: [], base: [], goal: [] });
  }
}

function conflict(mine: Editor, path: Path, problem: string): EmendError {
  const reason = `Cannot roll back: ${describePath(path)} ${problem}. Put it back as the migration left it, or restore a backup`;
  return blocked(reason, mine.file.syntax.options.file, path, mine.locate(path));
}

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

/** For each item of `list`, its index in `other`. */
const indexesIn = (other: unknown[], list: unknown[]): (number | undefined)[] =>
  pairItems(other.map(fingerprint), list.map(fingerprint));

const CHANGED = 'was changed by the migration, and by hand since';

class Merge {
  /** Paired once for each list, before moves inside its items make them less alike. */
  private readonly ownIndexes = new WeakMap<unknown[], (number | undefined)[]>();

  constructor(
    private readonly mine: Editor,
    private readonly base: Editor,
    private readonly goal: Editor,
  ) {}

  /** Made in `base` too, so that the owner's edits to a moved entry go back with it. List items are left to `undoList`. */
  moveBack({ from, to }: Move): void {
    const { mine, base } = this;
    if (typeof from.at(-1) === 'number' || !base.has(to)) return;
    const isWrapped = samePath(to.slice(0, from.length), from);
    if (typeof to.at(-1) === 'number' && !isWrapped) return;
    const [ownFrom, ownTo] = [this.ownPath(from), this.ownPath(to)];
    // It fails where a later edit of the migration took the old place; the merge then goes by values alone.
    if (!this.tryMove(base, to, from, from)) return;
    if (!ownFrom || !ownTo || !mine.has(ownTo)) return;
    if (!this.tryMove(mine, ownTo, ownFrom, from)) {
      throw conflict(mine, ownFrom, `is where ${describePath(ownTo)} came from, and now holds something else`);
    }
  }

  private tryMove(editor: Editor, path: Path, to: Path, goalPath: Path): boolean {
    const [parent, goalParent] = [to.slice(0, -1), this.goal.valueAt(goalPath.slice(0, -1))];
    const keys = isMap(goalParent) ? this.goal.keysOf(goalParent, goalPath.slice(0, -1)) : [];
    const index = keys.indexOf(to.at(-1) as string);
    try {
      editor.file.atomically(() => {
        if (samePath(path.slice(0, -1), parent)) editor.rename(path, to.at(-1) as string, {});
        else editor.move(path, to, index < 0 ? {} : beside(editor, parent, keys, index));
      });
      return true;
    } catch (error) {
      if (error instanceof EmendError && ['KEY_EXISTS', 'TYPE_MISMATCH', 'BAD_PATH'].includes(error.code)) return false;
      throw error;
    }
  }

  /** Where a path of `base` is in the owner's file, whose lists may have gained or lost items. */
  private ownPath(path: Path): Path | undefined {
    const own: (string | number)[] = [];
    for (const [level, key] of path.entries()) {
      const [list, ownList] = [this.base.valueAt(path.slice(0, level)), this.mine.valueAt(own)];
      if (isList(list) && isList(ownList) && !this.ownIndexes.has(list))
        this.ownIndexes.set(list, indexesIn(ownList, list));
      const ownKey = typeof key === 'number' ? this.ownIndexes.get(list as unknown[])?.[key] : key;
      if (ownKey === undefined) return undefined;
      own.push(ownKey);
    }
    return own;
  }

  /** For an entry that all three versions have. */
  undo(paths: Paths): void {
    const { mine, base, goal } = this;
    const [own, migrated, original] = [mine.valueAt(paths.mine), base.valueAt(paths.base), goal.valueAt(paths.goal)];
    if (paths.mine.length) followComments(mine, paths.mine, base, goal, paths.base, paths.goal);
    if ([own, migrated, original].every(isMap)) return this.undoMap(paths);
    if (isList(own) && isList(migrated) && isList(original)) return this.undoList(paths, own, migrated, original);
    if (equal(migrated, original) || equal(own, original)) return;
    if (!equal(own, migrated)) throw conflict(mine, paths.mine, CHANGED);
    follow(mine, paths.mine, goal, paths.goal);
  }

  private undoMap(paths: Paths): void {
    const { mine, base, goal } = this;
    const keys = goal.keysOf(goal.valueAt(paths.goal) as object, paths.goal);
    const added = Object.keys(base.valueAt(paths.base) as object).filter((key) => !goal.has([...paths.goal, key]));
    keys.forEach((key, index) => {
      const at = below(paths, key);
      if (base.has(at.base)) {
        // What the owner deleted stays deleted.
        if (mine.has(at.mine)) this.undo(at);
      } else if (!mine.has(at.mine)) mine.add(at.mine, goal.carry(at.goal), beside(mine, paths.mine, keys, index));
      else if (!equal(mine.valueAt(at.mine), goal.valueAt(at.goal))) {
        throw conflict(mine, at.mine, 'was removed by the migration, and has been set to another value since');
      }
    });
    for (const key of added) this.takeBack([...paths.mine, key], [...paths.base, key]);
  }

  /** Removes what the migration added, and leaves what the owner has put inside it. */
  private takeBack(path: Path, basePath: Path): void {
    const { mine, base } = this;
    const [own, added] = [mine.valueAt(path), base.valueAt(basePath)];
    if (own === undefined) return;
    if (isMap(own) && isMap(added) && !equal(own, added) && typeof path.at(-1) === 'string') {
      for (const key of Object.keys(added)) this.takeBack([...path, key], [...basePath, key]);
      if (!isEmptyCollection(mine.valueAt(path))) return;
    } else if (!equal(own, added)) throw conflict(mine, path, 'was added by the migration, and has been changed since');
    const keepComments = without(commentsWithin(mine, path), commentsWithin(base, basePath)).length > 0;
    mine.remove(path, { keepComments });
  }

  private undoList(paths: Paths, own: unknown[], migrated: unknown[], original: unknown[]): void {
    const { mine, goal } = this;
    if (equal(migrated, original) || equal(own, original)) return;
    const [inOwn, inOriginal] = [indexesIn(own, migrated), indexesIn(original, migrated)];
    // For each item that is in the owner's list, its index in the original one.
    const order: (number | undefined)[] = own.map(() => undefined);
    const added: [number, number][] = [];
    inOwn.forEach((index, at) => {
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
        mine.add([...paths.mine, ++previous], goal.carry([...paths.goal, index]));
        order.splice(previous, 0, index);
      } else if (at >= 0 && at < previous && wasReordered) {
        mine.move([...paths.mine, at], [...paths.mine, previous], {});
        order.splice(previous, 0, ...order.splice(at, 1));
      } else if (at >= 0) previous = at;
    }
  }
}
