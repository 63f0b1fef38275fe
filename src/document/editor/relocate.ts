/** Renames and moves at literal paths, within a document or into another, and what to do when the target exists. */
import { sortedIndex } from '../basics/sequence.js';
import type { MoveOptions, Path, Placement, RenameOptions } from '../basics/types.js';
import { entriesOf, equal, isEmptyCollection, isList, isMap, kindOf, valueAt } from '../basics/values.js';
import { commentedWithin } from '../blocks/commented-entries.js';
import { shifted } from '../paths/expand.js';
import { describePath, samePath, startsWith } from '../paths/path.js';
import { isDirect, startsLine } from '../tree/nodes.js';
import { handComments } from './comments.js';
import type { Editor } from './editor.js';
import { firstMissing } from './model.js';
import { retyped } from './retyped.js';

export function rename(editor: Editor, path: Path, given: string, options: RenameOptions): number {
  editor.needKey(path, 'rename');
  if (typeof path.at(-1) === 'number') {
    throw editor.error('TYPE_MISMATCH', `${describePath(path)} is a list item, and has no key`, path);
  }
  const to = editor.folded(path.with(-1, given), editor.valueAt(path));
  const key = to.at(-1) as string;
  if (samePath(path, to)) return 0;
  editor.checkRoom(to);
  return resolveConflict(editor, path, editor, to, options) ?? editor.apply({ op: 'rename', path, key });
}

export const move = (editor: Editor, path: Path, to: Path, options: MoveOptions): number =>
  moveInto(editor, path, editor, to, options);

export function moveInto(editor: Editor, path: Path, into: Editor, to: Path, options: MoveOptions): number {
  editor.needKey(path, 'move');
  if (!editor.has(path) && (into !== editor || to.some((key) => typeof key === 'number'))) return 0;
  if (into === editor) {
    const isReorder = samePath(path.slice(0, -1), to.slice(0, -1)) && typeof to.at(-1) === 'number';
    if (isReorder) editor.checkRoom(to.with(-1, (to.at(-1) as number) + 1));
    if (samePath(path, to)) return reorder(editor, path, options);
    if (startsWith(to, path)) return moveDown(editor, path, to);
    if (startsWith(path, to)) return moveUp(editor, path, to, options);
  }
  into.needKey(to, 'replace');
  into.checkRoom(to, into === editor ? path : undefined);
  // An entry that replaces another takes its place in the file.
  const placement = {
    before: options.before ?? (options.after ? undefined : keyAfter(into, to)),
    after: options.after,
    position: options.position,
  };
  const count = resolveConflict(editor, path, into, to, options);
  if (count !== undefined) return count;
  const created = firstMissing(into.data, to);

  let parent: Path = path.slice(0, -1);
  if (into === editor) {
    parent = shifted(parent, firstMissing(editor.data, to), 1);
    editor.apply({ op: 'move', path, to, placement });
  } else {
    into.add(to, retyped(editor.fragmentAt(path), editor, path, into, to), placement);
    editor.apply({ op: 'remove', path, comments: 'carried', arrivedMarks: into.marksAt(to) });
  }
  if (!options.prune) return 1;
  const recipient = into === editor ? recipientOf(editor, to, created) : undefined;
  if (recipient) handOverCommented(editor, parent, to.slice(0, -1));
  pruneAfterMove(editor, path, parent, recipient);
  return 1;
}

/** What stands for an emptied parent: the new one, if the file did not have that at first, or else the moved entry. */
function recipientOf(editor: Editor, to: Path, created: Path): Path | undefined {
  if (to.some((key) => typeof key === 'number')) return undefined;
  const parent = to.slice(0, -1);
  const isNew = created.length < to.length || valueAt(editor.file.sourceData[editor.index], parent) === undefined;
  return isNew && editor.nodeAt(parent)?.keys.some(isDirect) ? parent : to;
}

/** Left behind by a map that is pruned, its commented-out settings would seem to be another's. */
function handOverCommented(editor: Editor, path: Path, recipient: Path): void {
  if (!path.length || !isEmptyCollection(editor.valueAt(path)) || startsWith(recipient, path)) return;
  const inside = commentedWithin(editor.root, path).map((commented) => commented.path[path.length]);
  for (const key of new Set(inside)) {
    if (typeof key === 'string') editor.apply({ op: 'moveCommented', path: [...path, key], to: [...recipient, key] });
  }
}

/** A move takes nothing away, so the comments of the parents that it empties go to `recipient`, or stay. */
function pruneAfterMove(editor: Editor, moved: Path, parent: Path, recipient?: Path): void {
  editor.prune(moved, parent, true, (path) => recipient && handComments(editor, path, recipient));
}

function reorder(editor: Editor, path: Path, options: MoveOptions): number {
  const parent = path.slice(0, -1);
  const keys = editor.keysOf(editor.valueAt(parent) as object, parent);
  const others = keys.filter((key) => key !== path.at(-1));
  const index =
    options.position === 'first'
      ? 0
      : options.position === 'sorted'
        ? sortedIndex(others, String(path.at(-1)))
        : others.length;
  const isNamed = !options.position || options.before || options.after;
  const { before, after }: Placement = isNamed ? options : index ? { after: others[index - 1] } : { before: others[0] };
  const [own, other] = [keys.indexOf(path.at(-1) as string), keys.indexOf(after ?? before!)];
  const isThere = other < 0 || other === own || other === own + (after === undefined ? 1 : -1);
  if (own < 0 || isThere || !editor.nodeAt([...parent, keys[other]!])) return 0;
  return editor.apply({ op: 'move', path, to: path, placement: { before, after } });
}

function keyAfter(editor: Editor, path: Path): string | undefined {
  const [parent, key] = [path.slice(0, -1), path.at(-1)];
  if (typeof key !== 'string' || !editor.has(path)) return undefined;
  const keys = editor.keysOf(editor.valueAt(parent) as object, parent);
  return keys[keys.indexOf(key) + 1];
}

/** Deals with an entry that is in the way. Returns a count if that was all that there was to do. */
function resolveConflict(editor: Editor, path: Path, into: Editor, to: Path, options: MoveOptions): number | undefined {
  if (typeof to.at(-1) === 'number' || !into.has(to)) return undefined;
  // A new entry hides a merged value, which so needs no removing.
  const isMerged = !into.nodeAt(to) && into.nodeAt(to.slice(0, -1))?.kind === 'map';
  // The same edit at an anchor has just brought the key here, and the source is its override.
  if (isMerged && editor.nodeAt(path) && valueAt(into.file.sourceData[into.index], to) === undefined) return undefined;

  const { ifExists, prune } = options;
  if (ifExists === 'keep') return editor.remove(path, { prune });
  if (ifExists === 'merge') return merge(editor, path, into, to, options);
  if (ifExists !== 'overwrite') {
    throw into.error('KEY_EXISTS', `Cannot put ${describePath(path)} at ${describePath(to)}, which exists`, to);
  }
  if (!isMerged) into.remove(to);
  return undefined;
}

/** Items go to the end of the other list, and keys into the other map. Scalars merge only if they are equal. */
function merge(editor: Editor, path: Path, into: Editor, to: Path, { prune }: MoveOptions): number {
  const [value, other] = [editor.valueAt(path), into.valueAt(to)];
  const isJoinable = kindOf(value) !== 'scalar' && (kindOf(value) === kindOf(other) || into.isVacant(to));
  if (!isJoinable && !equal(value, other) && !editor.isVacant(path)) {
    throw into.error(
      'KEY_EXISTS',
      `Cannot merge ${describePath(path)} into ${describePath(to)}, which has another value`,
      to,
    );
  }
  const keys = isMap(value) ? editor.keysOf(value, path) : entriesOf(value).map(() => 0);
  // Those of a list on one line have no line of an item to go to.
  const first = editor.nodeAt([...path, keys[0] ?? 0])?.first;
  const isCramped = into === editor && (!first || !startsLine(first));
  handComments(editor, path, isCramped ? to : [...path, keys[0] ?? 0]);
  for (const key of keys) {
    const list = into.valueAt(to);
    const target = typeof key === 'string' ? key : isList(list) ? list.length : 0;
    moveInto(editor, [...path, key], into, [...to, target], { ifExists: 'merge' });
  }
  if (editor.has(path)) editor.remove(path, { keepComments: true });
  if (prune) pruneAfterMove(editor, path, path.slice(0, -1));
  return 1;
}

function moveDown(editor: Editor, path: Path, to: Path): number {
  const rest = to.slice(path.length);
  const isWrapping = rest.every((key) => typeof key === 'string' || key === 0);
  if (!isWrapping) throw editor.error('BAD_PATH', `Cannot move ${describePath(path)} into itself`, to, path);
  for (const key of rest) if (typeof key === 'string') editor.file.syntax.spelling.acceptScalar(key);
  return editor.apply({ op: 'move', path, to, placement: {} });
}

function moveUp(editor: Editor, path: Path, to: Path, { ifExists, prune }: MoveOptions): number {
  const isAllThatIsThere = path
    .slice(to.length)
    .every((_, level) => editor.childCount(path.slice(0, to.length + level)) === 1);
  if (ifExists === 'merge' && (!isAllThatIsThere || !to.length)) return merge(editor, path, editor, to, { prune });
  editor.needKey(to, 'replace');
  if (!isAllThatIsThere && ifExists === 'keep') return editor.remove(path, { prune });
  if (!isAllThatIsThere && ifExists !== 'overwrite') {
    throw editor.error('KEY_EXISTS', `Cannot put ${describePath(path)} at ${describePath(to)}, which holds more`, to);
  }
  return editor.apply({ op: 'move', path, to, placement: {} });
}
