/** Takes a migration out of a file that its owner has edited since: a three-way merge, by path. */
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { equal, isEmptyCollection, isList, isMap, kindOf, raw, without } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { commentsWithin } from '../../../document/editor/comments.js';
import { type Counterpart, counterparts } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { move } from '../../../document/editor/relocate.js';
import { beside, followComments } from '../../../document/editor/sync-defaults.js';
import { Carried } from '../../../document/edits/carried.js';
import type { Move } from '../../../document/paths/relocation.js';
import { marksOf } from '../../../document/tree/contents.js';
import { isDirect } from '../../../document/tree/nodes.js';
import { commentsIn, missingFrom, wordsOf } from '../comments.js';
import { blocked } from '../errors.js';
import { beyondData, overriddenIn, wordsIn } from './beyond-data.js';
import { type Fate, fateOf, originsOf } from './lineage.js';
import { MoveBack } from './move-back.js';
import { sleeperMoves } from './move-sleepers-back.js';
import { OwnersFile } from './owners-file.js';

/** `current` is edited. `migrated` is what the migration made of `original`, by `moves` and other edits. */
export function undoEdits(
  current: ConfigDocument,
  migrated: ConfigDocument,
  original: ConfigDocument,
  moves: readonly Move[],
): void {
  const { file } = editorOf(current).file.options;
  const versions = [current, migrated, original];
  if (versions.some(({ documents }) => documents.length !== current.documents.length)) {
    throw blocked('Cannot roll back: the file has another number of documents than the migration left or found', {
      file,
    });
  }
  const [given, left, found] = versions.map((doc) => commentsIn(doc)) as [string[], string[], string[]];
  let [written, deleted] = [missingFrom(left, given), missingFrom(given, left)];

  const documents = current.documents.map((_, index) => {
    const [mine, base, goal] = versions.map(({ documents }) => editorOf(documents[index]!)) as [Editor, Editor, Editor];
    const owners = new OwnersFile(mine, new Set(written.map(wordsOf)));
    const ownMoves = moves.filter(({ document }) => document === index);
    const typed = without(overriddenIn(mine.root), overriddenIn(base.root));
    const back = new MoveBack(owners, base, goal, ownMoves);
    const trail = back.run();
    const sleepers = sleeperMoves(base, goal);
    if (sleepers.length) {
      const [own, others] = [commentsIn(current), commentsIn(migrated)];
      for (const sleeper of sleepers) back.reverseSleeper(sleeper);
      // They have their old keys now, and so another text.
      const [ownNow, respelled] = [commentsIn(current), missingFrom(others, commentsIn(migrated))];
      written = [...missingFrom(missingFrom(ownNow, own), written), ...missingFrom([...own, ...respelled], ownNow)];
      deleted = [...deleted, ...missingFrom(ownNow, respelled)];
    }
    new Merge(owners, mine, base, goal, trail).undo({ mine: [], base: [], goal: [] });
    return { owners, goal, typed };
  });

  // Some comments of the original are no entry's own, and so return with none.
  for (const comment of missingFrom([...commentsIn(current), ...deleted], found)) {
    const home = documents.find(({ goal }) => commentsWithin(goal, []).includes(comment)) ?? documents[0]!;
    const { path, isExact } = home.owners.homeOf(comment, home.goal);
    // It stays away with an entry that the owner deleted, unless they kept it.
    if (isExact || given.includes(comment)) home.owners.putAbove(path, [comment]);
  }
  const [lost] = [
    ...missingFrom(commentsIn(current), written).map((comment) => `comment ${JSON.stringify(comment)}`),
    ...without(
      documents.flatMap(({ typed }) => typed),
      wordsIn(current.toString()),
    ).map((word) => `overridden definition with ${JSON.stringify(word)}`),
  ];
  if (lost) throw blocked(`Cannot roll back: there would be no place for the ${lost}`, { file });
  checkMarks(current, migrated, original);
}

/** Each mark that an edit loses is named in a warning; one that only got another text, by a rename, is not. */
function checkMarks(...versions: [current: ConfigDocument, migrated: ConfigDocument, original: ConfigDocument]): void {
  const { file } = editorOf(versions[0]);
  const [given, left, found] = versions.map((doc) => file.marksIn(editorOf(doc).file.source)) as [
    string[],
    string[],
    string[],
  ];
  const written = new Set(without(given, left));
  if (!written.size) return;
  for (const mark of without(without(given, without(left, found)), file.marksIn(file.toString()))) {
    const text = mark.slice(mark.indexOf(' ') + 1);
    const change = written.has(mark) && file.changes.find(({ warnings }) => warnings.some((one) => one.includes(text)));
    if (!change) continue;
    const reason = `Cannot roll back: the ${mark}, which was written since the migration, would be lost`;
    throw blocked(reason, { file: file.options.file, path: change.path });
  }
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

/** An empty YAML value is as good as an empty map. */
const holdsKeys = (editor: Editor, path: Path): boolean => isMap(editor.valueAt(path)) || editor.isVacant(path);

/** A map that is only a part of longer keys goes with the last of them, so the owner has deleted those and not the map. */
const isOnlyImplied = (editor: Editor, path: Path): boolean => editor.placeAt(path)?.keys.some(isDirect) === false;

class Merge {
  constructor(
    private readonly owners: OwnersFile,
    private readonly mine: Editor,
    private readonly base: Editor,
    private readonly goal: Editor,
    /** The moves that lead from `goal` to `base`. */
    private readonly trail: readonly Move[],
  ) {}

  /** Whether the owner has written something into the entry that its data do not show. */
  private saysMore(path: Path, basePath: Path): boolean {
    return without(beyondData(this.mine, path), beyondData(this.base, basePath)).length > 0;
  }

  /** Whether the migration changed only the tag or spelling of a scalar, and the owner neither. */
  private wasRespelled(paths: Paths): boolean {
    const [own, migrated, original] = (['mine', 'base', 'goal'] as const).map((side) => {
      const place = this[side].placeAt(paths[side]);
      const isOwnText =
        place?.kind === 'scalar' && place.keys.length === 1 && !this[side].file.syntax.links?.borrows(place);
      return isOwnText
        ? place.entry.props.replace(/&\S+\s*/, '') + (this[side].spellingAt(paths[side]) ?? '')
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
    const isSettled = equal(migrated, original) || equal(own, original);
    const isRespelled = kindOf(own) === 'scalar' && equal(own, migrated) && this.wasRespelled(paths);
    if (isSettled && !isRespelled) return;
    const isEmptied = isEmptyCollection(own) && isEmptyCollection(migrated);
    if (isList(own) && isList(migrated) && isList(original) && !isEmptied) return this.undoList(paths, own, original);
    if (equal(own, migrated) && this.putBack(paths)) return;
    if (holdsKeys(mine, paths.mine) && holdsKeys(base, paths.base) && holdsKeys(goal, paths.goal))
      return this.undoMap(paths);
    throw owners.conflict(paths.mine, 'was changed by the migration, and by hand since');
  }

  /** Gives a value its original text, unless that would cost something that the owner wrote. */
  private putBack(paths: Paths): boolean {
    const { owners, mine, base, goal } = this;
    const written = without(beyondData(mine, paths.mine), beyondData(base, paths.base));
    const inForce = (editor: Editor, path: Path): string[] => {
      const entry = editor.placeAt(path)?.entry;
      return entry ? marksOf(entry).filter((mark) => !mark.startsWith('anchor ')) : [];
    };
    // A tag or a substitution was written for the value that is there now.
    if (written.length && without(inForce(mine, paths.mine), inForce(base, paths.base)).length) return false;
    const carried = paths.goal.length ? goal.carry(paths.goal) : goal.snapshot([], true);
    // Plain data changes only the definition in force.
    const value = written.length
      ? goal.snapshot(paths.goal, true)
      : carried instanceof Carried
        ? carried.bare()
        : carried;
    owners.keepingComments(paths.mine, () => mine.replace(paths.mine, value));
    return !without(written, beyondData(mine, paths.mine)).length;
  }

  /** Where keys nest at their dots, a value is one level down once the owner has written longer keys beside it. */
  private aligned(paths: Paths): Paths {
    const [migrated, original] = [this.base.valueAt(paths.base), this.goal.valueAt(paths.goal)];
    return isMap(migrated) || isMap(original) ? paths : { ...paths, mine: this.mine.pathFor(paths.mine, original) };
  }

  private undoMap(paths: Paths): void {
    const { owners, mine, base, goal } = this;
    const keys = goal.keysOf(goal.valueAt(paths.goal) ?? {}, paths.goal);
    const added = Object.keys(base.valueAt(paths.base) ?? {}).filter((key) => !goal.has([...paths.goal, key]));
    keys.forEach((key, index) => {
      const at = this.aligned(below(paths, key));
      const [own, migrated, original] = [mine.valueAt(at.mine), base.valueAt(at.base), goal.valueAt(at.goal)];
      if (own === undefined) {
        // What the owner deleted stays deleted, unless that was a shell which the migration had emptied.
        const wasRemoved = migrated === undefined || (isEmptyCollection(migrated) && !equal(migrated, original));
        if (wasRemoved) mine.add(at.mine, goal.carry(at.goal), beside(mine, paths.mine, keys, index));
        else if (isOnlyImplied(base, at.base) && isMap(original) && !isEmptyCollection(original)) this.undoMap(at);
      } else if (migrated !== undefined) this.undo(at);
      else if (!equal(own, original)) {
        throw owners.conflict(at.mine, 'was removed by the migration, and has been set to another value since');
      }
    });
    this.restoreDormant(paths);
    for (const at of added.map((key) => this.aligned(below(paths, key)))) this.takeBack(at.mine, at.base);
    // A map that is only a part of longer keys goes with the last of them.
    if (!keys.length && !mine.has(paths.mine)) mine.add(paths.mine, goal.carry(paths.goal));
  }

  /** A key that defines nothing for now, as HOCON's `a = ${?A}` may, is in no data. */
  private restoreDormant(paths: Paths): void {
    const { mine, base, goal } = this;
    const place = goal.file.syntax.file.grammar.isDormant && goal.placeAt(paths.goal);
    const keys = (place ? place.children : []).flatMap(({ name }) => (typeof name === 'string' ? name : []));
    keys.forEach((key, index) => {
      const at = below(paths, key);
      if (goal.has(at.goal) || base.defines(at.base) || mine.defines(at.mine)) return;
      mine.add(at.mine, raw(goal.placeAt(at.goal)!.entry.value), beside(mine, paths.mine, keys, index));
      followComments(mine, at.mine, base, goal, at.base, at.goal);
    });
  }

  /** Removes what the migration added, and leaves what the owner has put inside it. */
  private takeBack(path: Path, basePath: Path): void {
    const { owners, mine, base } = this;
    const [own, added] = [mine.valueAt(path), base.valueAt(basePath)];
    if (own === undefined) return;
    const isUntouched = equal(own, added) && !this.saysMore(path, basePath);
    if (isMap(own) && isMap(added) && !isUntouched && typeof path.at(-1) === 'string') {
      for (const key of Object.keys(added)) this.takeBack([...path, key], [...basePath, key]);
      if (!mine.has(path) || mine.childCount(path)) return;
      if (!this.saysMore(path, basePath)) return owners.remove(path);
    }
    if (!isUntouched) throw owners.conflict(path, 'was added by the migration, and has been changed since');
    owners.remove(path);
  }

  /** Blocks if it is in doubt which item is which, and they do not all get back the same. */
  private checkItems(paths: Paths, inOwn: readonly Counterpart[], inOriginal: readonly (number | undefined)[]): void {
    if (inOwn.every(({ isSure }) => isSure)) return;
    const fates = inOriginal.map((index, at): Fate => {
      return fateOf(
        this.base,
        [...paths.base, at],
        this.goal,
        index === undefined ? undefined : [...paths.goal, index],
      );
    });
    const isUniform = fates.length > 1 && fates.every(({ print }) => print === fates[0]!.print);
    const prints = new Map<readonly number[], Set<string>>();
    inOwn.forEach(({ index, isSure, rivals }, at) => {
      if (isSure) return;
      if (!prints.has(rivals)) prints.set(rivals, new Set(rivals.map((rival) => fates[rival]!.print)));
      const [others, { print, gains, yields }] = [prints.get(rivals)!, fates[at]!];
      const hasRivals = rivals.some((rival) => rival !== at);
      const matters = hasRivals
        ? others.size > 1 || !others.has(print)
        : (gains && !isUniform) || (yields && index === undefined);
      if (matters) throw this.owners.doubt(paths.mine, index);
    });
  }

  private undoList(paths: Paths, own: unknown[], original: unknown[]): void {
    const { mine, base, goal } = this;
    const inOwn = counterparts(base, paths.base, mine, paths.mine);
    const inOriginal = originsOf(base, paths.base, goal, paths.goal, this.trail);
    this.checkItems(paths, inOwn, inOriginal);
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
        mine.add([...paths.mine, ++previous], goal.carry([...paths.goal, index]));
        order.splice(previous, 0, index);
      } else if (at >= 0 && at < previous && wasReordered) {
        move(mine, [...paths.mine, at], [...paths.mine, previous], {});
        order.splice(previous, 0, ...order.splice(at, 1));
      } else if (at >= 0) previous = at;
    }
  }
}
