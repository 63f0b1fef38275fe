/** Takes a document out of a stream. */
import { without } from '../../document/basics/values.js';
import { type Block, contentRange, isBlankBlock, paragraphEnd, textOf } from '../../document/blocks/block.js';
import { headerLength } from '../../document/blocks/header.js';
import { readBlocks } from '../../document/blocks/read-blocks.js';
import { type Entry, newEntry, nextOf } from '../../document/tree/nodes.js';
import { bodyText, leadingComments, printEntry } from '../../document/tree/print.js';

const START = /^---(?!\S)/m;

const leadingBlocks = (root: Entry, skipped = /^/): readonly Block[] =>
  readBlocks(leadingComments((root.before + bodyText(root)).replace(skipped, '')), root.parent.file);

/** The length of the first paragraph, if a blank line follows it. */
function setOffLength(blocks: readonly Block[]): number {
  const end = paragraphEnd(blocks, contentRange(blocks)[0]);
  return end < blocks.length ? end : 0;
}

/** The comments about the whole file, such as a licence notice, that the first document starts with. */
function fileHeader(root: Entry): string {
  const blocks = leadingBlocks(root);
  // What a blank line sets off is about the file too, unless the next document has such a title as well.
  const next = nextOf(root);
  const setOff = next && setOffLength(leadingBlocks(next, /^[^]*?^---[^\n]*\n/m)) ? 0 : setOffLength(blocks);
  const end = Math.max(blocks.findLastIndex(({ kind }) => kind === 'header') + 1, headerLength(blocks, false), setOff);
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
