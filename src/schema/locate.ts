import { editorOf } from '../document/document.js';
import type { ConfigDocument, Path } from '../document/types.js';

/** Where an entry is in its file. A missing one is shown where its parent is. */
export function locateNearest(doc: ConfigDocument, path: Path): { file?: string; line: number; column: number } {
  const { file } = editorOf(doc).file.syntax.options;
  let at = path;
  while (at.length && !doc.has(at)) at = at.slice(0, -1);
  return { ...(file !== undefined && { file }), line: 1, column: 1, ...(at.length > 0 && doc.locate(at)) };
}
