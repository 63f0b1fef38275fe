/**
 * The three-way merge of data. `mine` and `theirs` both descend from `base`, and what theirs changed is made in mine,
 * edit by edit. Where the owner has changed the same thing, theirs is left out, and that is a conflict.
 */
import { EmendError, ifSupported } from '../basics/errors.js';
import { type Mark, shapesValue, withoutMarks } from '../basics/marks.js';
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import { childOf, equal, isEmptyCollection, isList, isMap, kindOf, raw, without } from '../basics/values.js';
import { isCommentedOutAt } from '../blocks/commented-entries.js';
import { commentsWithin, keepingComments } from '../editor/comments.js';
import type { Editor } from '../editor/editor.js';
import { Fragment } from '../edits/fragment.js';
import { marksOf } from '../tree/contents.js';
import { isDirect } from '../tree/nodes.js';
import { beyondData, isRetyped, ownerChanged, ownerChangedSyntax, wordsIn } from './changes.js';
import { beside, followComments, hasSameText, removeKeeping } from './follow.js';
import { mergeItems } from './lists.js';
import type { MergePolicy } from './policy.js';
import { MergeLog, type MergeResult } from './report.js';
import type { Versions } from './versions.js';

/** One entry's path in each version. They differ in their list indexes. */
type Paths = Versions<Path>;

const below = ({ mine, base, theirs }: Paths, key: string): Paths => ({
  mine: [...mine, key],
  base: [...base, key],
  theirs: [...theirs, key],
});

/** An empty YAML value is as good as an empty map. */
const holdsKeys = (editor: Editor, path: Path): boolean => isMap(editor.valueAt(path)) || editor.isVacant(path);

/** A map that is only a part of longer keys goes with the last of them, so the owner has deleted those and not the map. */
const isOnlyImplied = (editor: Editor, path: Path): boolean => editor.nodeAt(path)?.keys.some(isDirect) === false;

export function mergeByPath(versions: Versions<Editor>, policy: MergePolicy): MergeResult {
  const merge = new PathMerge(versions, policy);
  merge.entry({ mine: [], base: [], theirs: [] });
  return merge.log.result;
}

class PathMerge {
  readonly mine: Editor;
  readonly base: Editor;
  readonly theirs: Editor;
  readonly log: MergeLog;
  private commentWords: ReadonlySet<string> | undefined;

  constructor(
    versions: Versions<Editor>,
    readonly policy: MergePolicy,
  ) {
    ({ mine: this.mine, base: this.base, theirs: this.theirs } = versions);
    this.log = new MergeLog(this.mine, !!policy.moves);
  }

  private keepingComments(path: Path, edit: () => unknown): void {
    keepingComments(this.mine, path, edit, (comment) => this.policy.isOwnersComment(comment));
  }

  /** The search takes as long as the key has siblings, and few new keys are in any comment. */
  private isCommentedOut(path: Path): boolean {
    const { file, root } = this.mine;
    const words = (this.commentWords ??= new Set(file.commentsIn(file.print()).flatMap(wordsIn)));
    return wordsIn(String(path.at(-1))).every((word) => words.has(word)) && isCommentedOutAt(root, path);
  }

  private isChanged({ mine, base }: Omit<Paths, 'theirs'>): boolean {
    return ownerChanged(this.mine, mine, this.base, base);
  }

  /** Whether theirs changed only the tag or spelling of a scalar, and the owner neither. */
  private wasRespelled(paths: Paths): boolean {
    const [own, old, next] = (['mine', 'base', 'theirs'] as const).map((side) => {
      const node = this[side].nodeAt(paths[side]);
      const isOwnText =
        node?.kind === 'scalar' && node.keys.length === 1 && !this[side].file.syntax.links?.isReference(node);
      return isOwnText
        ? node.entry.props.replace(/&\S+\s*/, '') + (this[side].spellingAt(paths[side]) ?? '')
        : undefined;
    });
    return own !== undefined && next !== undefined && own === old && own !== next;
  }

  /** For an entry that all three versions have. */
  entry(paths: Paths): void {
    const { mine, base, theirs } = this;
    const [own, old, next] = [mine.valueAt(paths.mine), base.valueAt(paths.base), theirs.valueAt(paths.theirs)];
    if (paths.mine.length && equal(old, next) && hasSameText(base.nodeAt(paths.base), theirs.nodeAt(paths.theirs)))
      return this.log.reportOwnChanges(paths.mine, own, next);
    if (paths.mine.length) {
      this.keepingComments(
        paths.mine,
        () =>
          followComments(mine, paths.mine, base, theirs, paths.base, paths.theirs) &&
          this.log.report('updated', paths.mine),
      );
    }
    if ([own, old, next].every(isMap)) return this.map(paths);

    const isRespelled = kindOf(own) === 'scalar' && equal(own, old) && this.wasRespelled(paths);
    if ((equal(old, next) || equal(own, next)) && !isRespelled) return this.log.reportOwnChanges(paths.mine, own, next);
    const isEmptied = isEmptyCollection(own) && isEmptyCollection(old);
    if (isList(own) && isList(old) && isList(next) && !isEmptied) {
      if (this.policy.mergesLists || !this.isChanged(paths)) return mergeItems(this, paths, own, next);
      return this.log.conflict('changed', paths.mine);
    }
    const isOwnValue = (value: unknown, other: unknown): boolean =>
      !isMap(value) && childOf(other, OWN_VALUE) !== undefined;
    if (mine.dottedKeys && (isOwnValue(next, old) || isOwnValue(old, next))) return this.longerKeys(paths);
    if (equal(own, old) && !isRetyped(mine, paths.mine, base, paths.base) && this.takeTheirs(paths))
      return this.log.report('updated', paths.mine);
    if (holdsKeys(mine, paths.mine) && holdsKeys(base, paths.base) && holdsKeys(theirs, paths.theirs))
      return this.map(paths);
    this.log.conflict('changed', paths.mine);
  }

  /** Gives a value their text, unless that would cost something that the owner wrote. */
  private takeTheirs(paths: Paths): boolean {
    const { mine, base, theirs } = this;
    const written = without(beyondData(mine, paths.mine), beyondData(base, paths.base));
    const inForce = (editor: Editor, path: Path): Mark[] => {
      const entry = editor.nodeAt(path)?.entry;
      return entry ? marksOf(entry).filter(shapesValue) : [];
    };
    // A tag or a substitution was written for the value that is there now.
    if (written.length && withoutMarks(inForce(mine, paths.mine), inForce(base, paths.base)).length) return false;
    // Plain data changes only the definition in force.
    const text =
      paths.theirs.length && !written.length ? theirs.fragmentAt(paths.theirs) : theirs.snapshot(paths.theirs, true);
    const replace = (): void => {
      this.keepingComments(paths.mine, () => mine.replace(paths.mine, text instanceof Fragment ? text.bare() : text));
      if (without(written, beyondData(mine, paths.mine)).length)
        throw new EmendError('VERIFY_FAILED', 'It would lose more');
    };
    if (written.length) return !!ifSupported(() => mine.file.atomically(() => (replace(), true)));
    replace();
    return true;
  }

  /** Where keys nest at their dots, a value is one level down once the owner has written longer keys beside it. */
  private aligned(paths: Paths): Paths {
    const [old, next] = [this.base.valueAt(paths.base), this.theirs.valueAt(paths.theirs)];
    return isMap(old) || isMap(next) ? paths : { ...paths, mine: this.mine.pathFor(paths.mine, next) };
  }

  /** For a value that theirs has given its first longer keys, or taken its last ones from. */
  private longerKeys(paths: Paths): void {
    const { mine, base, theirs } = this;
    const keysIn = (editor: Editor, path: Path): string[] => {
      const value = editor.valueAt(path);
      return isMap(value) ? editor.keysOf(value, path).filter((key) => key !== OWN_VALUE) : [];
    };
    const ownValue = (editor: Editor, path: Path): Path => (isMap(editor.valueAt(path)) ? [...path, OWN_VALUE] : path);
    const value = {
      mine: ownValue(mine, paths.mine),
      base: ownValue(base, paths.base),
      theirs: ownValue(theirs, paths.theirs),
    };
    if (mine.has(value.mine)) this.entry(value);
    for (const key of keysIn(base, paths.base)) this.remove(below(paths, key));
    const keys = keysIn(theirs, paths.theirs);
    keys.forEach((_, index) => this.key(paths, keys, index));
  }

  private map(paths: Paths): void {
    const { mine, base, theirs } = this;
    const keys = theirs.keysOf(theirs.valueAt(paths.theirs) ?? {}, paths.theirs);
    const old = base.valueAt(paths.base);
    const gone = Object.keys(isMap(old) ? old : {}).filter((key) => !theirs.has([...paths.theirs, key]));
    keys.forEach((_, index) => this.key(paths, keys, index));
    this.keysWithNoValue(paths);
    for (const key of gone) this.remove(this.aligned(below(paths, key)));
    // A map that is only a part of longer keys goes with the last of them.
    if (!keys.length && !mine.has(paths.mine) && mine.canBeEmpty(paths.mine, {}))
      mine.add(paths.mine, theirs.fragmentAt(paths.theirs));
  }

  /** For one of the `keys` that a map has in theirs. */
  private key(paths: Paths, keys: readonly string[], index: number): void {
    const { mine, base, theirs, policy } = this;
    const at = this.aligned(below(paths, keys[index]!));
    const [own, old, next] = [mine.valueAt(at.mine), base.valueAt(at.base), theirs.valueAt(at.theirs)];
    if (own !== undefined) {
      if (old !== undefined) this.entry(at);
      else if (isMap(next) && holdsKeys(mine, at.mine) && !policy.moves) this.map(at);
      else if (!equal(own, next)) this.log.conflict('added', at.mine);
      return;
    }
    // What the owner deleted stays deleted, unless that was a map or list which a recorded step had emptied.
    const isNew = old === undefined || (!!policy.moves && isEmptyCollection(old) && !equal(old, next));
    const hasTwin = isNew && policy.commentsCount && this.isCommentedOut(at.mine);
    if (isNew && !(hasTwin && !isCommentedOutAt(base.root, at.base))) {
      mine.add(at.mine, theirs.fragmentAt(at.theirs), hasTwin ? {} : beside(mine, paths.mine, keys, index));
      this.log.report('added', at.mine);
    } else if (!isNew && isOnlyImplied(base, at.base) && isMap(next) && !isEmptyCollection(next)) this.map(at);
    else this.log.report('kept', at.mine);
  }

  /** A key that defines nothing for now, as HOCON's `a = ${?A}` may, is in no data. */
  private keysWithNoValue(paths: Paths): void {
    const { mine, base, theirs } = this;
    const node =
      theirs.file.syntax.file.grammar.definesNothing &&
      mine.file.syntax.file.grammar.definesNothing &&
      theirs.nodeAt(paths.theirs);
    const keys = (node ? node.children : []).flatMap(({ name }) => (typeof name === 'string' ? name : []));
    keys.forEach((key, index) => {
      const at = below(paths, key);
      if (theirs.has(at.theirs) || base.defines(at.base) || mine.defines(at.mine)) return;
      mine.add(at.mine, raw(theirs.nodeAt(at.theirs)!.entry.value), beside(mine, paths.mine, keys, index));
      followComments(mine, at.mine, base, theirs, at.base, at.theirs);
    });
  }

  /** Removes what theirs no longer has, and leaves what the owner has put inside it. Returns whether it is gone. */
  remove(paths: Omit<Paths, 'theirs'>): boolean {
    const { mine, base, policy } = this;
    const { mine: path } = paths;
    const [own, old] = [mine.valueAt(path), base.valueAt(paths.base)];
    if (own === undefined) return true;
    const hasRemark = (): boolean =>
      policy.commentsCount && commentsWithin(mine, path).some((one) => policy.isOwnersComment(one));
    let isUntouched = !this.isChanged(paths) && !hasRemark();
    if (isMap(own) && isMap(old) && !isUntouched && typeof path.at(-1) === 'string') {
      const isRemarkedOn = hasRemark() && !this.isChanged(paths);
      for (const key of isRemarkedOn ? [] : Object.keys(old))
        this.remove({ mine: [...path, key], base: [...paths.base, key] });
      if (!mine.has(path)) return true;
      if (mine.childCount(path) && !isRemarkedOn) {
        for (const key of policy.moves ? [] : Object.keys(own))
          if (!Object.hasOwn(old, key)) this.log.conflict('removed', [...path, key]);
        return false;
      }
      isUntouched = !ownerChangedSyntax(mine, path, base, paths.base) && !hasRemark();
    }
    if (!isUntouched) this.log.conflict('removed', path);
    else {
      removeKeeping(mine, path, (comment) => policy.isOwnersComment(comment));
      this.log.report('removed', path);
    }
    return isUntouched;
  }
}
