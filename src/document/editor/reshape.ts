/** A list becomes a map, or a map a list, one entry at a time. */
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, isList, isMap, orderedMap } from '../basics/values.js';
import { readComment } from '../edits/comments.js';
import { Fragment } from '../edits/fragment.js';
import { isDirect } from '../tree/nodes.js';
import { handComments, keepingComments } from './comments.js';
import type { Editor } from './editor.js';

type Put = (editor: Editor, path: Path, value: unknown) => number;

/**
 * Makes the list at `path` the map `value`, or the map there the list. `sources` has the old index or key of each new
 * entry that has one, and `putValue` changes a value in place. No comment of an entry that stays is dropped.
 */
export function reshape(
  editor: Editor,
  path: Path,
  value: unknown,
  sources: readonly (string | number | undefined)[],
  putValue: Put,
): number {
  const old = editor.valueAt(path);
  const oldKeys = isList(old) ? [...old.keys()] : editor.keysOf(old as object, path);
  const entries = entriesOf(value);
  const bySource = new Map(sources.map((source, at) => [source, entries[at]!]));
  const staying = oldKeys.filter((key) => bySource.has(key));
  for (const key of oldKeys.toReversed()) if (!bySource.has(key)) editor.remove([...path, key]);

  // A value changes while it has a key: a field that comes or goes then shares no line with a dash.
  const changeValues = (): void => {
    for (const source of staying) {
      const [key, child] = bySource.get(source)!;
      const at = [...path, isList(old) ? key : source];
      const fields = isList(old) && isMap(editor.valueAt(at)) ? Object.keys(editor.valueAt(at) as object) : [];
      const naming = fields.find(
        (field) => String(editor.valueAt([...at, field])) === key && childOf(child, field) === undefined,
      );
      // Where only longer keys spell the entry, what is said of it stands above its first field.
      const isImplied = editor.nodeAt(at)?.keys.some(isDirect) === false;
      const heir = isImplied ? fields.find((field) => field !== naming) : undefined;
      if (naming !== undefined) handComments(editor, [...at, naming], heir === undefined ? at : [...at, heir]);
      const gainsField = isImplied && isMap(child) && !editor.has([...at, Object.keys(child)[0] ?? '']);
      const text = gainsField ? readComment(editor.nodeAt(at)!.mainEntry, 'above') : undefined;
      const comment = { op: 'comment', path: at, where: 'above', isKeptElsewhere: true } as const;
      if (text) editor.apply({ ...comment, text: null });
      keepingComments(editor, at, () => putValue(editor, at, child));
      if (text) editor.apply({ ...comment, text });
    }
  };

  if (!isList(old)) changeValues();
  const texts = staying.map((source, index) => {
    const text = editor.fragmentAt([...path, isList(old) ? index : source], 'moved');
    return text instanceof Fragment ? text.bare() : text;
  });
  const lineSources = staying.map((source, index): [string | number, string | number] =>
    isList(old) ? [index, bySource.get(source)![0]] : [source, index],
  );
  editor.apply({
    op: 'set',
    path,
    value: isList(old) ? orderedMap(lineSources.map(([, key], index) => [key as string, texts[index]])) : texts,
    lineSources,
  });
  if (isList(old)) changeValues();

  const isInOrder = sources.length === staying.length && sources.every((source, at) => source === staying[at]);
  if (!isInOrder) putValue(editor, path, value);
  return 1;
}
