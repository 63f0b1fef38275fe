/** Takes an entry out of its collection, and leaves no scar. */
import { type Block, paragraphStart, textOf } from '../blocks/block.js';
import { Gap, noteComments } from '../blocks/gap.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { keepingColumns } from '../habits/alignment.js';
import { leadingSpace } from '../tree/lines.js';
import { type Entry, endsLine, indexOf, lineStarter, remember, sharesLine, startsLine } from '../tree/nodes.js';
import { closeGap } from './gaps.js';
import type { Syntax } from './syntax.js';

/** `leftBehind` are whole lines that take its place, or go above the line that holds it. */
export function detach(entry: Entry, leftBehind: string, { spelling }: Syntax): void {
  const collection = entry.parent;
  const { file } = collection;
  const index = indexOf(entry);
  const [previous, next] = [collection.entries[index - 1], collection.entries[index + 1]];
  claimBelow(entry);
  const [starts, ends, shares] = [startsLine(entry), endsLine(entry), sharesLine(entry)];
  const hasOwnLine = starts && !shares;
  noteComments(collection, leftBehind);
  if (leftBehind && !hasOwnLine) {
    const holder = lineStarter(entry);
    const { free, own } = splitBefore(holder);
    holder.before = textOf(free) + leftBehind + textOf(own);
  }
  const free = hasOwnLine ? splitBefore(entry).free : [];
  const above = hasOwnLine ? textOf(free) + leftBehind : entry.before;
  if (next && free.length) remember(next, { heading: headingIn(free) });
  collection.entries.splice(index, 1);
  if (starts && ends) closeGap(readBlocks(above, file), new Gap(collection, index));
  else if (ends) endLineEarlier(entry, previous);
  else if (next) {
    next.before = above;
    next.indent = withoutComments(entry.indent) + next.indent.trimStart();
  } else if (starts) raiseClosingBracket(entry, previous, above);
  if (next && !previous) next.indent = next.indent.replace(/^(\s*),/, '$1 ');
  if (previous?.comma && !next && !entry.comma) {
    keepingColumns(previous, () => (previous.comma = previous.comma.slice(0, -1).replace(/^\s+$/, '')));
  }
  const owner = collection.owner!;
  if (!collection.entries.length && owner.kind !== 'scalar') spelling.writeEmpty(owner, owner.kind);
  else spelling.mend?.(collection, index);
}

/** The title or banner that free lines end in. */
function headingIn(free: readonly Block[]): string {
  const last = free.slice(paragraphStart(free));
  return last.every(({ kind }) => kind === 'prose' || kind === 'heading') ? textOf(last) : '';
}

const withoutComments = (indent: string): string => indent.replace(/\/\*[^]*/, '');

/** The comment on a shared line stays with the entries that remain on it. */
function endLineEarlier(entry: Entry, previous: Entry | undefined): void {
  if (previous) Object.assign(previous, { after: entry.after, eol: entry.eol, below: entry.below });
  else entry.parent.eol = entry.eol;
}

/** The bracket that hung on the removed entry's line hangs on the line above, unless a comment is in the way. */
function raiseClosingBracket(entry: Entry, previous: Entry | undefined, above: string): void {
  const collection = entry.parent;
  if (previous && !(previous.after + previous.below + above).trim()) {
    previous.after = previous.eol = previous.below = '';
  } else {
    collection.tail = above;
    collection.close = leadingSpace(entry.indent) + collection.close.trimStart();
  }
}
