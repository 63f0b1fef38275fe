/** Renames, moves and copies of all that a pattern stands for. */
import { EmendError } from '../basics/errors.js';
import { shapesValue, withoutMarks } from '../basics/marks.js';
import { OWN_VALUE, partsOf } from '../basics/nest-keys.js';
import type { MoveOptions, Path, PathLike, RenameOptions } from '../basics/types.js';
import { entriesOf, equal, isList, kindOf } from '../basics/values.js';
import { commentedAt } from '../blocks/commented-entries.js';
import { Fragment, contentsOf } from '../edits/fragment.js';
import { isTwin } from '../edits/move-commented.js';
import { type Match, expand, splitAtDots, substitute } from '../paths/expand.js';
import { ANY_KEY, type Pattern, describePath, isLiteral, isWildcard, samePath, startsWith } from '../paths/path.js';
import { moveCommented, updateMentions } from './commented.js';
import { commentedValue, eachCommented } from './each-commented.js';
import { each, eachLeaving } from './each.js';
import type { Editor } from './editor.js';
import { NarrowedScope, reachesCommented } from './narrowed-scope.js';
import { move, moveInto, rename } from './relocate.js';
import { retyped } from './retyped.js';
import type { Scope } from './scope.js';

const isReached = (scope: Scope, { path }: Match): boolean =>
  reachesCommented(scope, path, () => commentedValue(scope.editor, path));

/** Only a pattern with a wildcard or an index can reach into a commented-out list item. */
const mayReachItems = (pattern: Pattern): boolean => pattern.some((segment) => typeof segment !== 'string');
const isInItem = (path: Path): boolean =>
  path.some((key) => typeof key === 'number') && typeof path.at(-1) === 'string';

const namesIn = (editor: Editor, key: string): string[] => (editor.dottedKeys ? partsOf(key) : [key]);

function renameCommented(scope: Scope, pattern: Pattern, key: string, options: RenameOptions): number {
  const { editor, path: base } = scope;
  if (!base) return 0;
  const targetOf = (match: Match): Path | undefined =>
    isReached(scope, match) ? [...match.path.slice(0, -1), ...namesIn(editor, key)] : undefined;
  const inItems = mayReachItems(pattern)
    ? eachCommented(scope, pattern, (own, at) => (isInItem(at) ? renameOne(own, at, key, options) : 0), true)
    : 0;
  return inItems + moveCommented(editor, pattern, base, targetOf);
}

function renameOne(editor: Editor, path: Path, key: string, options: RenameOptions): number {
  const names = namesIn(editor, key);
  const target = [...path.slice(0, -1), ...names];
  const count = names.length > 1 ? move(editor, path, target, options) : rename(editor, path, key, options);
  if (count && options.commented) updateMentions(editor, path, target);
  return count;
}

export function renameAll(scope: Scope, path: PathLike, key: string, options: RenameOptions): number {
  const { editor } = scope;
  return editor.file.atomically(() => {
    const count = options.commented ? renameCommented(scope, scope.parse(path), key, options) : 0;
    return (
      count +
      each(
        editor,
        () => scope.targets(path, 'entry'),
        (at) => renameOne(editor, at, key, options),
      )
    );
  });
}

/** Renames the keys of each map by a table, all at once: `{ a: 'b', b: 'a' }` swaps two. */
export function renameKeys(
  scope: Scope,
  path: PathLike,
  names: Readonly<Record<string, string>>,
  options: RenameOptions,
): number {
  const { editor } = scope;
  const steps = inSafeOrder(names);
  const total = (renameBy: (from: string, to: string) => number): number =>
    steps.reduce((count, { from, to, isLast }) => count + renameBy(from, to) * Number(isLast), 0);
  return editor.file.atomically(() => {
    const maps = scope.targets(path, 'value');
    const byMap = new NarrowedScope(scope, (at) =>
      reachesCommented(
        scope,
        at.slice(0, -1),
        () => editor.snapshot(at.slice(0, -1)) ?? commentedValue(editor, at.slice(0, -1)),
      ),
    );
    const commented =
      options.commented && scope.path
        ? total((from, to) => renameCommented(byMap, [...scope.parse(path), from], to, options))
        : 0;
    return maps.reduce(
      (count, match) =>
        count +
        total((from, to) => {
          const at = expand(editor.data, [...match.path, from], editor)[0]!;
          return editor.defines(at) ? renameOne(editor, at, to, options) : 0;
        }),
      commented,
    );
  });
}

/** A name is taken only once it is free. One key of each circle waits under another name. */
function inSafeOrder(names: Readonly<Record<string, string>>): { from: string; to: string; isLast: boolean }[] {
  const pending = new Map(Object.entries(names).filter(([from, to]) => from !== to));
  const steps: ReturnType<typeof inSafeOrder> = [];
  for (const first of pending.keys()) {
    const chain: [string, string][] = [];
    for (let from = first, to; (to = pending.get(from)) !== undefined; from = to) {
      chain.unshift([from, to]);
      pending.delete(from);
    }
    const parked = chain[0]![1] === first ? `${first}_renamed` : undefined;
    if (parked) steps.push({ from: first, to: parked, isLast: false });
    for (const [from, to] of chain) steps.push({ from: parked && from === first ? parked : from, to, isLast: true });
  }
  return steps;
}

/** Where the matches of one pattern go by another, which starts in `into`. */
class Route {
  readonly source: Pattern;
  private readonly target: Pattern;
  private readonly isWithin: boolean;

  constructor(
    scope: Scope,
    from: PathLike,
    private readonly into: Scope,
    to: PathLike,
  ) {
    this.source = scope.parse(from);
    this.target = into.editor.dottedKeys ? splitAtDots(into.parse(to)) : into.parse(to);
    this.isWithin = scope.editor === into.editor;
    if (!into.path) throw new EmendError('BAD_PATH', 'The entry that the target view followed is gone');
  }

  /** A wildcard must not pick up the map that its matches are being gathered in. */
  isSource({ path }: Match): boolean {
    const end = this.target.findIndex(isWildcard);
    const start = [...this.into.path!, ...(this.target.slice(0, end < 0 ? undefined : end) as Path)];
    return isLiteral(this.source) || !this.isWithin || !startsWith(start, path);
  }

  /** Whether the key that the source's last `*` stood for is nowhere in a target that is made of other matches. */
  dropsKey({ captures }: Match): boolean {
    const used = this.target.filter(isWildcard).length;
    return (
      this.source.at(-1) === ANY_KEY &&
      this.target.at(-1) === ANY_KEY &&
      used < captures.length &&
      typeof captures.at(-1)![0] === 'string'
    );
  }

  /** `leaving` is where the entry is now, if it is to go from there. A last index from the end counts the new entry too. */
  targetOf(match: Match, leaving?: Path): Path {
    const { editor } = this.into;
    const target = [...this.into.path!, ...substitute(this.target, this.source, match)];
    const last = target.at(-1);
    if (typeof last !== 'number') return expand(editor.data, target, editor)[0]!;
    const listPath = expand(editor.data, target.slice(0, -1), editor)[0]!;
    const list = editor.valueAt(listPath);
    const source = this.isWithin ? leaving : undefined;
    const isReorder = source && samePath(source.slice(0, -1), listPath);
    const length = isList(list) && !(source && samePath(source, listPath)) ? list.length + (isReorder ? 0 : 1) : 1;
    return [...listPath, last < 0 ? length + last : last];
  }
}

export function moveAll(scope: Scope, from: PathLike, into: Scope, to: PathLike, options: MoveOptions): number {
  const [{ editor }, other] = [scope, into.editor];
  if (!scope.path) return 0;
  const route = new Route(scope, from, into, to);
  const moveOne = (found: Path, match: Match): number => {
    const target = route.targetOf(match, found);
    into.warnOfDottedKey(target);
    if (route.dropsKey(match)) editor.warn({ code: 'KEY_DROPPED', path: match.path });
    // Of a key that has longer ones, only its own value can go below it.
    const isOwnValue =
      editor.dottedKeys && other === editor && startsWith(target, found) && editor.has([...found, OWN_VALUE]);
    const at = isOwnValue && target.length > found.length ? [...found, OWN_VALUE] : found;
    const count = moveInto(editor, at, other, other.pathFor(target, editor.valueAt(at)), options);
    if (count && options.commented) updateMentions(other, at, target);
    return count;
  };
  const commentedTarget = (match: Match): Path | undefined => {
    if (!isReached(scope, match)) return undefined;
    if (other === editor) return route.isSource(match) ? route.targetOf(match) : undefined;
    return void editor.warn({ code: 'COMMENTED_NOT_MOVED', path: match.path, cause: 'document' });
  };
  return bothOrNeither(editor, other, () => {
    const sources = (): Match[] => scope.targets(from, 'entry').filter((match) => route.isSource(match));
    const moveCommentedOut = (): number =>
      options.commented && scope.path ? moveCommented(editor, route.source, scope.path, commentedTarget) : 0;
    // A live entry goes first, to make the parents that the others then go into.
    const isRename = samePath(route.source.slice(0, -1) as Path, scope.parse(to).slice(0, -1) as Path);
    const early = isRename ? moveCommentedOut() : options.commented ? countTwins(editor, sources()) : 0;
    const moveInItem = (own: Editor, at: Path, match: Match): number => {
      if (!isInItem(at) || other !== editor) return 0;
      // The scratch document's path ends as the file's does, from the item on.
      const depth = match.path.length - (at.length - at.findLastIndex((key) => typeof key === 'number') - 1);
      const target = route.targetOf(match);
      if (!startsWith(target, match.path.slice(0, depth)))
        throw own.error('BAD_PATH', 'The target is outside the item', at);
      return move(own, at, [...at.slice(0, at.length - match.path.length + depth), ...target.slice(depth)], options);
    };
    const inItems =
      options.commented && mayReachItems(route.source) ? eachCommented(scope, route.source, moveInItem, true) : 0;
    return inItems + early + eachLeaving(editor, sources, moveOne) + (isRename ? 0 : moveCommentedOut());
  });
}

const countTwins = (editor: Editor, sources: readonly Match[]): number =>
  sources.flatMap(({ path }) => commentedAt(editor.root, path).filter(isTwin)).length;

export function copyAll(scope: Scope, from: PathLike, into: Scope, to: PathLike, options: MoveOptions): number {
  const [{ editor }, other] = [scope, into.editor];
  if (!scope.path) return 0;
  const route = new Route(scope, from, into, to);
  return bothOrNeither(editor, other, () => {
    // All are taken first, since a copy may shift or become a part of the next.
    const mode = other === editor ? 'copied' : 'foreign';
    const sources = scope.targets(from, 'value').filter((match) => route.isSource(match));
    const copies = sources.map((match) => ({ match, value: editor.fragmentAt(match.path, mode) }));
    return copies.reduce((count, { match, value }) => {
      const target = other.pathFor(route.targetOf(match), contentsOf(value));
      if (route.dropsKey(match)) editor.warn({ code: 'KEY_DROPPED', path: match.path });
      const isItself = other === editor && samePath(match.path, target) && typeof target.at(-1) !== 'number';
      return (
        count +
        (isItself
          ? 0
          : putCopy(
              other,
              target,
              retyped(value, editor, match.path, other, target),
              options,
              other === editor ? match.path : undefined,
            ))
      );
    }, 0);
  });
}

const bothOrNeither = (a: Editor, b: Editor, work: () => number): number =>
  a.file.atomically(() => b.file.atomically(work));

function putCopy(editor: Editor, path: Path, value: unknown, options: MoveOptions, source?: Path): number {
  const { ifExists, before, after, position } = options;
  editor.needKey(path, 'replace');
  const marks = value instanceof Fragment ? value.marks.filter(shapesValue) : [];
  const told = (count: number): number => {
    // A substitution of the value's own name now has the copy's.
    const now = editor.marksAt(path);
    const respelled = withoutMarks(now, marks).filter(({ kind }) => kind === 'substitution');
    for (const mark of withoutMarks(marks, now).slice(respelled.length))
      editor.warn({ code: 'MARK_NOT_COPIED', path, mark });
    return count;
  };
  if (typeof path.at(-1) === 'number' || !editor.has(path))
    return told(editor.add(path, value, { before, after, position }, source));
  if (ifExists === 'keep') return 0;
  if (ifExists === 'overwrite') return told(editor.replace(path, value instanceof Fragment ? value.bare() : value));
  const [data, old] = [contentsOf(value), editor.valueAt(path)];
  if (ifExists === 'merge' && kindOf(data) !== 'scalar' && (kindOf(data) === kindOf(old) || editor.isVacant(path))) {
    const children = entriesOf(value instanceof Fragment ? value.unpack().value : value);
    const start = isList(old) ? old.length : 0;
    for (const [key, child] of children)
      putCopy(editor, [...path, typeof key === 'number' ? start + key : key], child, { ifExists });
    return 1;
  }
  if (ifExists === 'merge' && equal(data, old)) return 0;
  throw editor.error('KEY_EXISTS', `Cannot put a copy at ${describePath(path)}, which exists`, path);
}
