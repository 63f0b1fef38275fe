/** Whose comment is it? The lines between two entries are the first one's, nobody's and the second one's, in that order. */
import { headerLength, holdsSetting, isBanner, isCommentRow, isDirective, settingsIn } from './words.js';
import { Gap, isBlank, leadingSpace, rowsOf } from '../tree/lines.js';
import { type Entry, endsLine, indentOf, isItem, isRoot, lastKey, previousOf } from '../tree/nodes.js';

const blockStart = (rows: readonly string[]): number => rows.findLastIndex((row) => !isCommentRow(row)) + 1;

/** Splits the lines before an entry into nobody's and its own. */
export function splitBefore(entry: Entry): { free: string; own: string } {
  const previous = previousOf(entry);
  if (previous) claimBelow(previous);
  const { before, written, parent } = entry;
  if (written && before.endsWith(written)) return { free: before.slice(0, -written.length), own: written };

  const rows = rowsOf(before, parent.syntax);
  const block = rows.slice(blockStart(rows));
  const atTop = !previous && (isRoot(entry) || isRoot(parent.owner!));
  const { name } = lastKey(entry);
  const isOwnTwin = (setting: { name?: string; section?: boolean }): boolean => !isItem(name) && setting.name === name;
  const isAlien = (setting: { name?: string }): boolean => setting.name !== undefined || isItem(name);
  const other = settingsIn(block, indentOf(entry), parent.syntax).findLast((one) => !isOwnTwin(one) && isAlien(one));
  const own = block.slice(Math.max(headerLength(block, atTop), other?.end ?? 0)).join('');
  return { free: before.slice(0, before.length - own.length), own };
}

/** Moves the comments below an entry that are its own into it. The printed text stays the same. */
export function claimBelow(entry: Entry): void {
  if (!endsLine(entry) || isRoot(entry)) return;
  const gap = Gap.after(entry);
  if (isBlank(gap.text)) return;
  const rows = rowsOf(gap.text, entry.parent.syntax);
  const indent = indentOf(entry).length;
  const undisputed = gap.next ? undisputedLength(rows, gap.next) : rows.length;
  let length = deeperLength(rows.slice(0, undisputed), indent);
  if (entry.layout === 'section') length = Math.max(length, sectionLength(rows.slice(0, undisputed), entry));
  if (!length) return;

  const claimed = rows.slice(0, length).join('');
  gap.text = gap.text.slice(claimed.length);
  if (entry.layout === 'inline' || entry.kind === 'scalar') entry.below += claimed;
  else if (entry.children) entry.children.tail += claimed;
  else entry.body += claimed;
  // What touched those comments now touches the entry.
  claimBelow(entry);
}

/** The rows that `next` has no claim on. */
function undisputedLength(rows: readonly string[], next: Entry): number {
  const start = blockStart(rows);
  const block = rows.slice(start);
  // Prose that is set off from the entry above and touches the next is about the next, however it is indented.
  const isIntroduction = start > 0 && !holdsSetting(block, next.parent.syntax);
  const length = start + (isIntroduction ? 0 : deeperLength(block, leadingSpace(next.indent).length));
  return Math.min(
    length,
    rows.length - rowsOf(next.before.endsWith(next.written) ? next.written : '', next.parent.syntax).length,
  );
}

function deeperLength(rows: readonly string[], indent: number): number {
  const end = rows.findIndex((row) => !isBlank(row) && leadingSpace(row).length <= indent);
  return rows.slice(0, end < 0 ? rows.length : end).findLastIndex((row) => !isBlank(row)) + 1;
}

/** A table also owns the block that touches it and its commented-out settings, up to a commented-out header or a banner. */
function sectionLength(rows: readonly string[], section: Entry): number {
  let length = 0;
  for (let start = 0; start < rows.length;) {
    let end = start;
    while (end < rows.length && !isBlank(rows[end]!)) end++;
    const block = rows.slice(start, end);
    const settings = settingsIn(block, section.indent, section.parent.syntax);
    if (
      settings.some((setting) => setting.section) ||
      block.some(isDirective) ||
      (!settings.length && isBanner(block[0] ?? ''))
    )
      break;
    if (start === 0 || settings.length) length = end;
    start = end + 1;
  }
  return length;
}
