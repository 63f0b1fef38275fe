import type { Path } from '../document/basics/types.js';
import { entriesOf, isEmptyCollection, isMap } from '../document/basics/values.js';
import type { Editor } from '../document/editor/editor.js';
import { mapOf } from './encode.js';

/** A default without the empty maps and lists that the format cannot write. Left out, they are read as the default. */
export function spellable(editor: Editor, path: Path, data: unknown): unknown {
  const kept = isMap(data)
    ? mapOf(entriesOf(data).map(([key, child]) => [key, spellable(editor, [...path, key], child)]))
    : data;
  return isEmptyCollection(kept) && !editor.canBeEmpty(path, kept) ? undefined : kept;
}
