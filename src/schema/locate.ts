import { editorOf } from '../document/document.js';
import type { ConfigDocument, Path } from '../document/basics/types.js';
import { locateNearest as nearestPosition } from '../migrate/text/texts.js';

/** Where an entry is in its file. A missing one is shown where its parent is. */
export function locateNearest(doc: ConfigDocument, path: Path): { file?: string; line: number; column: number } {
  const { file } = editorOf(doc).file.options;
  return { ...(file !== undefined && { file }), line: 1, column: 1, ...nearestPosition(doc, path) };
}
