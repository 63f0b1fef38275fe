import type { ConfigDocument, Path } from '../document/basics/types.js';
import { isCommentedOutAt } from '../document/blocks/commented-entries.js';
import { editorOf } from '../document/document.js';

const PLACE_LOST = new Error('The entry would not come back to where it was');

/** Gives an entry a new value, right under its old line, which stays as a comment. */
export function supersede(doc: ConfigDocument, path: Path, value: unknown, note: string): void {
  const editor = editorOf(doc);
  const { file } = editor;
  const [parent, key] = [path.slice(0, -1), path.at(-1)!];
  // A value that comes through an alias or a merge key has no line here, and its own line stays anyway.
  if (!file.mayHaveComments || !editor.nodeAt(path)) return void doc.set(path, value);
  if (typeof key === 'number') {
    doc.insert(parent, key + 1, value);
    return void doc.commentOut(path, note);
  }

  try {
    file.atomically(() => {
      doc.commentOut(path, note);
      // A new key goes under the commented-out line of the same key, if that reads as a setting and still has its parent.
      if (!doc.has(parent) || !isCommentedOutAt(file.root(editor.index), path)) throw PLACE_LOST;
      doc.set(path, value);
    });
  } catch (error) {
    if (error !== PLACE_LOST) throw error;
    let spare = `${key}_`;
    while (doc.has([...parent, spare])) spare += '_';
    doc.set([...parent, spare], value, { after: key });
    doc.commentOut(path, note);
    doc.rename([...parent, spare], key);
  }
}
