/** Takes an entry out of its collection, and leaves no scar. */
import { keepingColumns } from '../habits/alignment.js';
import { Gap, leadingSpace } from '../tree/lines.js';
import { type Entry, endsLine, indexOf, lineStarter, sharesLine, startsLine } from '../tree/nodes.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { forgetCommentedNames } from './commented-out.js';
import { closeGap } from './spacing.js';

/** `leftBehind` are whole lines that take its place, or go above the line that holds it. */
export function detach(entry: Entry, leftBehind = ''): void {
  const collection = entry.parent;
  const index = indexOf(entry);
  const [previous, next] = [collection.entries[index - 1], collection.entries[index + 1]];
  claimBelow(entry);
  const [starts, ends, shares] = [startsLine(entry), endsLine(entry), sharesLine(entry)];
  if (leftBehind) forgetCommentedNames(collection);
  if (leftBehind && (shares || !starts)) {
    const holder = lineStarter(entry);
    const { free, own } = splitBefore(holder);
    holder.before = free + leftBehind + own;
  }
  const above = shares || !starts ? entry.before : splitBefore(entry).free + leftBehind;
  collection.entries.splice(index, 1);
  const gap = new Gap(collection, index);

  if (starts && ends) closeGap(above, gap);
  else if (ends) endLineEarlier(entry, previous);
  else if (next) {
    next.before = above;
    next.indent = withoutComments(entry.indent) + next.indent.trimStart();
  } else if (starts) raiseClosingBracket(entry, previous, above);

  if (next && !previous) next.indent = next.indent.replace(/^(\s*),/, '$1 ');
  if (previous?.comma && !next && !entry.comma) {
    keepingColumns(previous, () => (previous.comma = previous.comma.slice(0, -1).replace(/^\s+$/, '')));
  }
  if (!collection.entries.length && collection.owner!.kind !== 'scalar') {
    collection.syntax.writeEmpty(collection.owner!, collection.owner!.kind);
  } else collection.syntax.mend?.(collection, index);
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
