/** The changes of shape that callers ask for by name. What has the new shape already is left alone. */
import { EmendError, ifSupported } from '../basics/errors.js';
import type { Path, ToListOptions, ToMapOptions } from '../basics/types.js';
import {
  type DataMap,
  type Kind,
  NO_VALUE,
  childOf,
  describeValue,
  isCommonScalar,
  isList,
  isMap,
  kindOf,
  orderedMap,
  put,
  without,
} from '../basics/values.js';
import { commentText, spellComment } from '../blocks/words.js';
import { describePath, samePath } from '../paths/path.js';
import { accept } from './accept.js';
import { ownComment, restoreComments } from './comments.js';
import { scratchesAt, tryOnCommented, writeBack } from './each-commented.js';
import type { Editor } from './editor.js';
import { putValue } from './reconcile.js';
import { reshape } from './reshape.js';

/** The new key and value of an entry. `path` is where it is, as the caller knows it. */
type Convert = (value: unknown, path: Path) => readonly [key: unknown, value: unknown];

const oneWayOf = (options: object, names: readonly string[]): void => {
  if (names.filter((name) => childOf(options, name) !== undefined).length > 1)
    throw new EmendError('BAD_USAGE', `Give only one of ${names.join(', ')}`);
};

export function toMap(editor: Editor, at: Path, path: Path, options: ToMapOptions): number {
  const { split, keyField, entry } = options;
  oneWayOf(options, ['split', 'keyField', 'entry']);
  if (!split && keyField === undefined && !entry)
    throw new EmendError('BAD_USAGE', 'toMap needs split, keyField or entry');
  const items = editor.itemsAt(at);
  if (!items && !(options.commented && editor.isVacant(at))) return 0;
  const convert: Convert = (item, where) => {
    if (entry) return entry(item, where);
    if (keyField !== undefined) return [childOf(item, keyField), isMap(item) ? withoutKey(item, keyField) : item];
    // YAML reads `- A: 1` as a map, which has its key already.
    if (isMap(item) && Object.keys(item).length === 1) return Object.entries(item)[0]!;
    const text = isCommonScalar(item) ? String(item) : undefined;
    const index = text?.indexOf(split!) ?? -1;
    return index < 0 ? [text, noValue(editor)] : [text!.slice(0, index), text!.slice(index + split!.length)];
  };
  const change = (own: Editor, list: Path): number => {
    const map: DataMap = {};
    const keys = own.itemsAt(list)!.map((_, index) => {
      const where = [...list, index];
      const [key, value] = convert(own.snapshot(where, false, own.itemsAt(list)![index]), [...path, index]);
      if (!isCommonScalar(key) || (key === '' && !entry))
        throw own.error('TYPE_MISMATCH', `${describePath(where)} gives no key`, where);
      if (Object.hasOwn(map, String(key)))
        throw own.error(
          'KEY_EXISTS',
          `Two items of ${describePath(list)} give the key ${JSON.stringify(String(key))}`,
          where,
        );
      put(map, String(key), accept(value, own.file.syntax, where.length));
      return String(key);
    });
    const inOrder = orderedMap(keys.map((key) => [key, map[key]]));
    return keys.length && isList(own.valueAt(list))
      ? reshape(own, list, inOrder, [...keys.keys()], putValue)
      : own.replace(list, map);
  };
  return withCommentedEntries(editor, at, 'list', options, change);
}

export function toList(editor: Editor, at: Path, path: Path, options: ToListOptions): number {
  const { keyField, item } = options;
  oneWayOf(options, ['keyField', 'item']);
  if (!isMap(editor.valueAt(at)) && !(options.commented && editor.isVacant(at))) return 0;
  const change = (own: Editor, map: Path): number => {
    const keys = own.keysOf(own.valueAt(map) as object, map);
    const items = keys.map((key) => {
      const where = [...map, key];
      const value = own.snapshot(where);
      if (keyField === undefined)
        return accept(item ? item(value, [...path, key]) : value, own.file.syntax, where.length);
      if (!isMap(value) && value !== null)
        throw own.error(
          'TYPE_MISMATCH',
          `${describePath(where)} is ${describeValue(value)}, and cannot take the field ${keyField}`,
          where,
        );
      if ((childOf(value, keyField) ?? key) !== key)
        throw own.error('KEY_EXISTS', `${describePath(where)} has another ${keyField} already`, [...where, keyField]);
      return { [keyField]: key, ...value };
    });
    return keys.length ? reshape(own, map, items, keys, putValue) : own.replace(map, []);
  };
  return withCommentedEntries(editor, at, 'map', options, change);
}

/** With `commented`, the commented-out entries of the map or list change too, each in a document of its own. */
function withCommentedEntries(
  editor: Editor,
  path: Path,
  kind: Kind,
  { commented }: { commented?: boolean | undefined },
  change: (editor: Editor, path: Path) => number,
): number {
  const scratches = (commented ? scratchesAt(editor, path) : []).filter(
    ({ snippet, editor: own, base }) =>
      base.length > 0 && samePath(snippet.holder.path, path) && kindOf(own.valueAt(base)) === kind,
  );
  for (const scratch of scratches)
    tryOnCommented(editor, { scratch, path }, () => change(scratch.editor, scratch.base));
  // They are written first, while their lines still tell whose they are.
  writeBack(editor, scratches);
  // All that a key holds may be commented out.
  return editor.valueAt(path) === null ? Number(scratches.length > 0) : change(editor, path);
}

const withoutKey = (map: DataMap, key: string): DataMap =>
  Object.fromEntries(Object.entries(map).filter(([name]) => name !== key));

/** What a name with no value gets: nothing at all where that can be written, or else null, or else an empty text. */
function noValue({ file: { syntax } }: Editor): unknown {
  if (syntax.file.grammar.indentNests) return NO_VALUE;
  return ifSupported(() => syntax.spelling.acceptScalar(null)) === null ? null : '';
}

/** Parts are trimmed, and empty ones left out. A comment between the lines of the text goes above the item that follows it. */
export function split(editor: Editor, path: Path, separator: string): number {
  const text = editor.valueAt(path);
  if (typeof text !== 'string') return 0;
  const partsIn = (some: string): string[] =>
    some
      .split(separator === 'lines' ? /\r?\n/ : separator)
      .map((part) => part.trim())
      .filter(Boolean);
  const items = partsIn(text);
  const entry = editor.nodeAt(path)?.entry;
  const { file } = editor.file.syntax;
  const { formerRows } = entry?.history ?? {};
  const rows = (
    formerRows ?? (entry && file.grammar.commentsInScalar?.(entry.value).length ? entry.value.split(/\r?\n/) : [])
  ).map((row) => row.trim());
  const isComment = (row: string): boolean => /^[#;]/.test(row);
  if (formerRows) {
    const above = without(
      ownComment(editor, path, 'above')?.split('\n') ?? [],
      rows.filter(isComment).map(commentText),
    );
    editor.apply({
      op: 'comment',
      path,
      where: 'above',
      text: above.length ? above.join('\n') : null,
      isKeptElsewhere: true,
    });
  }
  const count = editor.file.edits.length;
  editor.apply({ op: 'set', path, value: items, ...(separator === 'lines' && { takesLines: true }) });
  // A value of one item per line may have kept its rows, comments and all.
  if (!formerRows && !editor.file.losses.droppedSince(count).length) return 1;
  let index = 0;
  for (const row of rows) {
    const at = [...path, Math.min(index, items.length - 1)];
    if (isComment(row))
      restoreComments(
        editor,
        at,
        formerRows ? spellComment(commentText(row), editor.file.syntax.spelling.commentMarker ?? '#') : [row],
      );
    else index += partsIn(row).length;
  }
  return 1;
}
