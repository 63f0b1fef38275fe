/**
 * Reverses a migration's renames and moves, last first. Each is reversed both in the file as the migration left it
 * (`migrated`) and in the owner's, so that the owner's edits to a moved entry go back with it.
 */
import { EmendError } from '../../../document/basics/errors.js';
import type { Path, Placement } from '../../../document/basics/types.js';
import { copy, equal, isMap, valueAt } from '../../../document/basics/values.js';
import { type Counterpart, counterparts, listAt } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { firstMissing } from '../../../document/editor/model.js';
import { move, rename } from '../../../document/editor/relocate.js';
import { differences } from '../../../document/editor/verify.js';
import { beside, follow } from '../../../document/merge/follow.js';
import { describePath, samePath, startsWith } from '../../../document/paths/path.js';
import { type Move, isInPlace, pathAfter, pathBefore } from '../../../document/paths/relocation.js';
import type { CommentedMove } from './commented-moves.js';
import type { OwnersFile } from './owners-file.js';

export class MoveBack {
  /** Each list of `migrated` is paired with the owner's once, before moves inside its items make them less alike. */
  private readonly ownIndexes = new WeakMap<readonly unknown[], Counterpart[]>();
  private readonly recorded: ReadonlySet<string>;
  /** For items that are rivals, the moves within them that all have in common. */
  private readonly shared = new WeakMap<readonly number[], Set<string>>();

  constructor(
    private readonly owners: OwnersFile,
    private readonly migrated: Editor,
    private readonly original: Editor,
    /** The moves that are still to be reversed. */
    private readonly earlier: Move[],
  ) {
    this.recorded = new Set(earlier.map(({ from, to }) => JSON.stringify([from, to])));
  }

  /** Returns the moves that lead from the original to `migrated` as it is afterwards. */
  run(): Move[] {
    // What leads from the moment before the move in hand to `migrated` as it is now.
    let since: Move[] = [];
    for (let move = this.earlier.pop(); move; move = this.earlier.pop()) {
      since = [move, ...since];
      const back = move.from && move.to && this.reverseOne(move, move.from, move.to, since);
      if (!back) continue;
      const cancels = since.length === 1 && samePath(back.to!, move.from!);
      since = cancels ? [] : [...since, back];
    }
    return since;
  }

  /** Also where the owner has made a live setting of one since. */
  reverseCommented({ path, to }: CommentedMove): void {
    const { migrated, owners } = this;
    const [own, ownTo] = [this.ownPath(path), this.ownPath(to)];
    migrated.apply({ op: 'moveCommented', path, to });
    if (!own || !ownTo) return;
    const mine = owners.editor;
    mine.apply({ op: 'moveCommented', path: own, to: ownTo });
    if (mine.has(own) && !migrated.has(path)) this.moveOwn(own, ownTo, to);
  }

  /** Returns the move that it made in `migrated`. Where it can make none, the entry is later put back by its value alone. */
  private reverseOne(move: Move, from: Path, to: Path, since: readonly Move[]): Move | undefined {
    const { migrated, owners } = this;
    const source = pathAfter(from, since);
    if (!source || !migrated.defines(source)) return undefined;
    this.checkItems(move, source, isInPlace(move) ? source : pathAfter(from.slice(0, -1), since));
    const ownSource = this.ownPath(source);
    const [target, ownTarget] = isInPlace(move)
      ? [source, ownSource].map((path) => path && outOfPlace(path, from, to))
      : this.targets(source, ownSource, pathAfter(from.slice(0, -1), since), from.at(-1)!);
    if (!target) return undefined;
    const isKept = !!ownSource && owners.editor.defines(ownSource);
    const hadParent = migrated.has(target.slice(0, -1));
    const before = migrated.file.syntax.links?.referencedText && copy(migrated.data);
    if ((isKept && !ownTarget) || !this.tryMove(migrated, source, target, from)) return undefined;

    if (ownTarget && isKept) {
      this.moveOwn(ownSource, ownTarget, from);
      if (!isInPlace(move)) this.dropEmptyParents([source, target], [ownSource, ownTarget]);
    } else if (!hadParent) this.makeParent(target);
    if (before && isKept) this.updateCopies(before, [source, target]);
    return { document: move.document, from: source, to: target };
  }

  /** Blocks if it is in doubt which of the owner's list items the entry at `source` leaves, or goes back into. */
  private checkItems(move: Move, source: Path, home: Path | undefined): void {
    for (const path of home ? [source, home] : []) {
      path.forEach((key, level) => {
        const [list, item] = [path.slice(0, level), path.slice(0, level + 1)];
        const ownList = typeof key === 'number' && this.ownPath(list);
        const found = ownList ? this.pairing(list, ownList)[key] : undefined;
        if (!ownList || !found || found.isSure) return;
        const [leaves, enters] = [startsWith(source, item), startsWith(home!, item)];
        const hasRivals = found.rivals.some((index) => index !== key);
        const matters =
          leaves && enters && !(isInPlace(move) && level === source.length - 1)
            ? !this.isShared(move, source, level, found.rivals)
            : !leaves || hasRivals || found.index === undefined;
        if (matters) throw this.owners.doubt(ownList, found.index);
      });
    }
  }

  /** Whether the migration made the same move within each of `rivals` that has such an entry. */
  private isShared({ from, to }: Move, source: Path, level: number, rivals: readonly number[]): boolean {
    if (level >= Math.min(from!.length, to!.length)) return true;
    const moveIn = (index: number): string => JSON.stringify([from!.with(level, index), to!.with(level, index)]);
    const known = this.shared.get(rivals) ?? new Set();
    const isShared =
      known.has(moveIn(0)) ||
      rivals.every((index) => this.recorded.has(moveIn(index)) || !this.migrated.has(source.with(level, index)));
    if (isShared) this.shared.set(rivals, known.add(moveIn(0)));
    return isShared;
  }

  private moveOwn(source: Path, target: Path, from: Path): void {
    const { owners } = this;
    owners.keepingComments(target, () => {
      if (this.tryMove(owners.editor, source, target, from)) return;
      const entry = describePath(owners.pathAsGiven(source));
      throw owners.conflict(target, `is where ${entry} came from, and now holds something else`);
    });
  }

  /** Maps that were only parts of the entry's key have gone from `migrated`. The owner may have spelled them out since. */
  private dropEmptyParents(move: [Path, Path], ownMove: [Path, Path]): void {
    const { migrated, owners } = this;
    const holder = ([from, to]: [Path, Path], up: number): Path =>
      pathAfter(from.slice(0, -up), [{ document: 0, from, to }])!;
    for (let up = 1; up < move[0].length && !migrated.has(holder(move, up)); up++) {
      const own = holder(ownMove, up);
      if (isMap(owners.editor.valueAt(own)) && !owners.editor.childCount(own)) owners.remove(own);
    }
  }

  /** The move has reached the aliases of `migrated`, where the owner's file may have written-out copies. */
  private updateCopies(before: unknown, ends: readonly Path[]): void {
    const { migrated, owners } = this;
    const mine = owners.editor;
    for (const path of differences(before, migrated.data)) {
      const own = this.ownPath(path);
      const isMoved = ends.some((end) => startsWith(end, path) || startsWith(path, end));
      if (isMoved || !own || !mine.has(own.slice(0, -1)) || !equal(mine.valueAt(own), valueAt(before, path))) continue;
      if (!migrated.has(path)) owners.remove(own);
      else if (!mine.has(own)) attempt(mine, () => mine.add(own, migrated.fragmentAt(path)));
      else owners.keepingComments(own, () => follow(mine, own, migrated, path));
    }
  }

  /** The owner has deleted the entry, but not the parent that its return has brought back. */
  private makeParent(target: Path): void {
    const { editor } = this.owners;
    const parent = this.ownPath(target.slice(0, -1));
    const empty = typeof target.at(-1) === 'number' ? [] : {};
    if (parent && !editor.has(parent) && editor.canBeEmpty(parent, empty))
      attempt(editor, () => editor.add(parent, empty));
  }

  /** The entry's old place in `migrated` and in the owner's file. An index only has to be near: lists are put in order later. */
  private targets(
    source: Path,
    ownSource: Path | undefined,
    parent: Path | undefined,
    key: string | number,
  ): (Path | undefined)[] {
    const ownParent = parent && this.ownPath(parent);
    if (!parent) return [];
    if (typeof source.at(-1) === 'number') this.unpair(source.slice(0, -1));
    if (typeof key === 'string') return [[...parent, key], ownParent && [...ownParent, key]];

    const isReorder = samePath(source.slice(0, -1), parent);
    const wanted = isReorder && key >= (source.at(-1) as number) ? key + 1 : key;
    const gap = pastHolder(source, parent, Math.min(wanted, listAt(this.migrated, parent).length));
    const target = intoGap(source, parent, gap);
    if (!ownSource || !ownParent) return [target];
    const previous = this.pairing(parent, ownParent)
      .slice(0, gap)
      .findLast(({ index }) => index !== undefined)?.index;
    this.unpair(parent);
    return [target, intoGap(ownSource, ownParent, (previous ?? -1) + 1)];
  }

  private tryMove(editor: Editor, path: Path, to: Path, from: Path): boolean {
    const key = to.at(-1);
    const isRename =
      typeof key === 'string' && typeof path.at(-1) === 'string' && samePath(path.slice(0, -1), to.slice(0, -1));
    return attempt(editor, () =>
      isRename ? rename(editor, path, key, {}) : move(editor, path, to, this.placement(editor, to, from)),
    );
  }

  /** Beside its neighbours of the original. It is the outermost new entry on the way to `to` that needs a place. */
  private placement(editor: Editor, to: Path, from: Path): Placement {
    const spot = firstMissing(editor.data, to);
    const origin =
      typeof spot.at(-1) === 'string' && pathBefore(from.slice(0, from.length - to.length + spot.length), this.earlier);
    const parent = origin && this.original.valueAt(origin.slice(0, -1));
    if (!origin || !isMap(parent)) return {};
    const keys = this.original.keysOf(parent, origin.slice(0, -1));
    const index = keys.indexOf(origin.at(-1) as string);
    return index < 0 ? {} : beside(editor, spot.slice(0, -1), keys, index);
  }

  /** Where a path of `migrated` is in the owner's file, whose lists may have gained or lost items. */
  private ownPath(path: Path): Path | undefined {
    const own: (string | number)[] = [];
    for (const [level, key] of path.entries()) {
      const ownKey = typeof key === 'number' ? this.pairing(path.slice(0, level), own)[key]?.index : key;
      if (ownKey === undefined) return undefined;
      own.push(ownKey);
    }
    return own;
  }

  private pairing(path: Path, ownPath: Path): Counterpart[] {
    const list = listAt(this.migrated, path);
    if (!this.ownIndexes.has(list))
      this.ownIndexes.set(list, counterparts(this.migrated, path, this.owners.editor, ownPath));
    return this.ownIndexes.get(list)!;
  }

  /** For a list that is about to gain or lose an item. */
  private unpair(path: Path): void {
    this.ownIndexes.delete(listAt(this.migrated, path));
  }
}

/** Makes an edit, unless something is in its way. */
function attempt(editor: Editor, edit: () => unknown): boolean {
  try {
    editor.file.atomically(edit);
    return true;
  } catch (error) {
    if (error instanceof EmendError && ['KEY_EXISTS', 'TYPE_MISMATCH', 'BAD_PATH'].includes(error.code)) return false;
    throw error;
  }
}

/** The target of a move to just before the item that now has the index `gap`. */
function intoGap(source: Path, list: Path, gap: number): Path {
  if (samePath(source.slice(0, -1), list)) return [...list, gap > (source.at(-1) as number) ? gap - 1 : gap];
  return [...list, pastHolder(source, list, gap)];
}

/** The index of the item that holds the source would mean taking its place, so the entry goes after that item. */
const pastHolder = (source: Path, list: Path, gap: number): number =>
  source.length > list.length + 1 && startsWith(source, [...list, gap]) ? gap + 1 : gap;

/** Reverses a move down into the entry's own place, or up into its holder's, for an entry that is now at `path`. */
const outOfPlace = (path: Path, from: Path, to: Path): Path =>
  from.length < to.length ? path.slice(0, from.length - to.length) : [...path, ...from.slice(to.length)];
