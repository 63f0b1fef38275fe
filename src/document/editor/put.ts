/** Writes a caller's values at literal paths. */
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { OrderOptions, Path, SetOptions } from '../basics/types.js';
import { type DataMap, copy, describeValue, equal, isMap, kindOf, mapChildren, put } from '../basics/values.js';
import { describePath } from '../paths/path.js';
import { accept } from './accept.js';
import { hasRemark, setComment } from './comments.js';
import type { Editor } from './editor.js';
import { orderKeys } from './order.js';
import { reconcile } from './reconcile.js';

/** The property is an ordinary one again once it has been read or written. */
function onFirstRead(map: DataMap, key: string, tell: () => void): void {
  const own = map[key];
  const define = (value: unknown): unknown => {
    // A caller may have frozen the map.
    Reflect.defineProperty(map, key, { value, writable: true, enumerable: true, configurable: true });
    return value;
  };
  Object.defineProperty(map, key, { get: () => (tell(), define(own)), set: define });
}

/**
 * Lets `change` work on a copy of the value at `path`, and writes what it returns. A string may equal a tagged
 * one by chance, so the copy notes which of those are read.
 */
export function update(
  editor: Editor,
  path: Path,
  change: (draft: unknown) => unknown,
  { order }: OrderOptions = {},
): number {
  const branches = editor.branchValues(path);
  if (branches) return updateBranches(editor, path, branches, change);
  const old = editor.snapshot(path);
  const kept = new Map<unknown, unknown>();
  const unread = new Set<string>();
  const marked = editor.marksAt(path).length > 0;
  const draftOf = (value: unknown, at: Path): unknown => {
    if (kindOf(value) === 'scalar') return copy(value);
    const draft = mapChildren(value, (child, key) => draftOf(child, marked ? [...at, key] : at));
    kept.set(draft, value);
    for (const [key, child] of marked && isMap(draft) ? Object.entries(draft) : []) {
      if (typeof child !== 'string' || !editor.hasSignificantSpelling([...path, ...at, key])) continue;
      unread.add(JSON.stringify([...at, key]));
      onFirstRead(draft as DataMap, key, () => unread.delete(JSON.stringify([...at, key])));
    }
    return draft;
  };
  const changed = change(draftOf(old, []));
  // Taking the draft in reads all of it.
  const stillUnread = new Set(unread);
  const identities = new Map<unknown, unknown>();
  const note = (given: unknown, own: unknown): unknown => kept.has(given) && identities.set(own, kept.get(given));
  const next = accept(changed, editor.file.syntax, path.length, note);
  const isUnread = (at: Path): boolean => stillUnread.has(JSON.stringify(at));
  return reconcile(editor, path, old, next, { identities, isUnread }) + (order ? orderKeys(editor, path, next) : 0);
}

function updateBranches(
  editor: Editor,
  path: Path,
  values: readonly unknown[],
  change: (old: unknown) => unknown,
): number {
  return values.reduce<number>((count, old, branch) => {
    const value = accept(change(old), editor.file.syntax, path.length);
    return equal(old, value) ? count : editor.apply({ op: 'set', path, value, branch });
  }, 0);
}

export function set(editor: Editor, given: Path, value: unknown, options: SetOptions): number {
  const accepted = accept(value, editor.file.syntax, given.length);
  const path = editor.pathFor(given, accepted);
  if (!editor.has(path)) return editor.add(path, accepted, options);
  const { grammar } = editor.file.syntax.file;
  if (
    grammar.mask &&
    path.length &&
    editor.isVacant(path) &&
    accepted !== null &&
    grammar.isPlaceholder!(editor.nodeAt(path)!.entry)
  )
    throw editor.error(
      'UNSUPPORTED_VALUE',
      `A statement of the template writes the value of ${describePath(path)}`,
      path,
    );
  const count =
    reconcile(editor, path, editor.snapshot(path), accepted) + (options.order ? orderKeys(editor, path, accepted) : 0);
  if (!options.comment) return count;

  return Math.max(count, hasRemark(editor, path) ? 0 : setComment(editor, path, options.comment, 'above'));
}

export function merge(editor: Editor, path: Path, data: object, overwrite: boolean): number {
  const old = editor.valueAt(path);
  const misfit = !isMap(data) ? data : old !== undefined && !isMap(old) && !editor.isVacant(path) ? old : undefined;
  if (misfit !== undefined || !data) {
    const reason = `Only maps merge, and ${describePath(path)} has or gets ${describeValue(misfit)}`;
    throw editor.error('TYPE_MISMATCH', reason, path);
  }
  // The matcher sees only the keys that the merge names: the others stay as they are.
  const sides = (at: Path, value: unknown): [old: unknown, next: unknown] => {
    if (!isMap(value) || !isMap(editor.valueAt(at))) {
      const own = editor.snapshot(at);
      return [own, overwrite || own === undefined || (isMap(value) && editor.isVacant(at)) ? value : own];
    }
    const [before, after, added]: [DataMap, DataMap, DataMap] = [{}, {}, {}];
    for (const [name, child] of Object.entries(value)) {
      const isOwnValue = editor.pathFor([...at, name], child).length > at.length + 1;
      const [own, next] = sides([...at, name], isOwnValue ? { [OWN_VALUE]: child } : child);
      if (own !== undefined) put(before, name, own);
      put(own === undefined ? added : after, name, next);
    }
    return [before, { ...after, ...added }];
  };
  const [before, after] = sides(path, accept(data, editor.file.syntax, path.length));
  return before === undefined ? editor.add(path, after) : reconcile(editor, path, before, after);
}

/** Without an index it goes last, or where it sorts if it is asked to or the list's end is kept sorted. */
export function insert(
  editor: Editor,
  given: Path,
  index: number | undefined,
  value: unknown,
  options: SetOptions,
): number {
  const path = editor.folded(given, []);
  const length = editor.itemsAt(path)?.length ?? 0;
  const accepted = accept(value, editor.file.syntax, path.length + 1);
  if (index !== undefined) return editor.add([...path, index < 0 ? length + index : index], accepted, options);
  const target = editor.indexForItem(path, accepted, options);
  return editor.add([...path, target.index], accepted, { ...options, position: target.position });
}
