/** Takes a document out of a stream. */
import { without } from '../../document/basics/values.js';
import { isBlankBlock, textOf } from '../../document/blocks/block.js';
import { headerLength } from '../../document/blocks/header.js';
import { readBlocks } from '../../document/blocks/read-blocks.js';
import { type Entry, newEntry } from '../../document/tree/nodes.js';
import { bodyText, leadingComments, printEntry } from '../../document/tree/print.js';

const START = /^---(?!\S)/m;

/** The comments about the whole file, such as a licence notice, that the first document starts with. */
function fileHeader(root: Entry): string {
  const blocks = readBlocks(leadingComments(root.before + bodyText(root)), root.parent.file);
  const end = Math.max(blocks.findLastIndex(({ kind }) => kind === 'header') + 1, headerLength(blocks, false));
  return textOf(blocks.slice(0, end && isBlankBlock(blocks[end]) ? end + 1 : end));
}

/** Its entry stays in the tree with no text, so that the other documents keep their indexes. */
export function removeDocument(root: Entry): string[] {
  const { entries, file } = root.parent;
  const text = root.before + printEntry(root);
  const hasText = (entry: Entry): boolean =>
    entry.layout !== 'bare' || entry.kind !== 'scalar' || START.test(entry.before);
  const isFirst = entries.find(hasText) === root;
  const kept = isFirst ? fileHeader(root) : '';
  Object.assign(root, newEntry(root.parent, root.keys, 'scalar', 'bare'), { before: kept, keys: root.keys });

  const next = isFirst ? entries.find(hasText) : undefined;
  // A file that did not start with dashes still does not.
  if (next)
    next.before = next.before.replace(START.test(text) ? /^\.\.\.[ \t]*\r?\n/ : /^(?:\.\.\.\s+)?---[ \t]*\r?\n/, '');
  return without(file.commentsIn(text), file.commentsBetween(kept));
}
