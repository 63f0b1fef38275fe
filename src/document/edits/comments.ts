/** Reading and writing the comments of one entry. */
import { align } from '../habits/alignment.js';
import { fromModels, neighbours } from '../habits/neighbours.js';
import type { Report, Syntax } from './syntax.js';
import { commentText } from '../blocks/words.js';
import { leadingSpace, reindent, reindentLines, rowsOf, withoutTrailingBlankLines } from '../tree/lines.js';
import { type Entry, endsLine, indentOf, lineStarter, sharesLine, startsLine } from '../tree/nodes.js';
import { open } from '../tree/open.js';
import { splitBefore } from '../blocks/ownership.js';
import type { CommentPlace } from '../basics/types.js';
import { triviaComments } from './carried.js';

/** The node whose `after` is the comment on an entry's line, if that line has room for one. */
function inlineHolder(entry: Entry): { after: string } | undefined {
  if (entry.layout === 'compact') return inlineHolder(open(entry).entries[0]!);
  if (entry.layout === 'bare' || !endsLine(entry)) return undefined;
  const inside = entry.layout === 'inline' && entry.kind !== 'scalar' && !entry.after.trim() ? open(entry) : undefined;
  return inside?.after.trim() ? inside : entry;
}

function commentsAt(entry: Entry, where: CommentPlace): string[] {
  const text = where === 'above' ? splitBefore(entry).own : (inlineHolder(entry)?.after ?? '');
  return triviaComments(text, entry.parent.syntax);
}

export function readComment(entry: Entry, where: CommentPlace): string | undefined {
  const comments = commentsAt(entry, where);
  return comments.length ? comments.map(commentText).join('\n') : undefined;
}

/** The lines of `text`, made safe to stand in a comment. */
export const commentLines = (text: string): string[] =>
  text
    .split(/\r\n|[\n\r\u0085\u2028\u2029]/)
    .map((line) => line.replace(/(?!\t)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').trimEnd());

export const spellComment = (text: string, marker: string): string[] =>
  commentLines(text).map((line) => (line ? `${marker} ${line}` : marker));

const NO_COMMENTS = 'A comment was left out, since this file may not have any';

const markerOf = (comment: string | undefined): string | undefined => /^(?:##?|\/\/)(?= )/.exec(comment ?? '')?.[0];

/** Some files keep `##` for prose, and `#` for settings that are switched off. */
function usualMarker(entry: Entry, where: CommentPlace): string | undefined {
  const { syntax } = entry.parent;
  const markers = neighbours(entry).flatMap(
    (other) => markerOf(triviaComments(where === 'above' ? other.before : other.after, syntax)[0]) ?? [],
  );
  return markers.length > 1 && markers.every((marker) => marker === markers[0]) ? markers[0] : undefined;
}

function spellBlock(text: string, like: string, entry: Entry): string {
  const [open, lines] = [/^\/\*\*?/.exec(like)![0], commentLines(text)];
  if (lines.length === 1 && !like.includes('\n')) return `${open} ${lines[0]} */`;
  return [open, ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join(entry.parent.syntax.eol + indentOf(entry));
}

/** Below the comments that an entry has above it. */
export function addComment(entry: Entry, text: string, report: Report): void {
  const { commentMarker } = entry.parent.syntax;
  if (commentMarker) putAbove(entry, spellComment(text, usualMarker(entry, 'above') ?? commentMarker));
  else report.warnings.push(NO_COMMENTS);
}

/** Returns the comments that it replaced. */
export function writeComment(entry: Entry, where: CommentPlace, text: string | null, report: Report): string[] {
  const { syntax } = entry.parent;
  if (text !== null && !syntax.commentMarker) {
    report.warnings.push(NO_COMMENTS);
    return [];
  }
  const old = commentsAt(entry, where);
  const marker = markerOf(old[0]) ?? usualMarker(entry, where) ?? syntax.commentMarker!;
  const holder = where === 'inline' ? inlineHolder(entry) : undefined;
  if (where === 'above') entry.before = splitBefore(entry).free;
  if (!holder)
    putAbove(
      entry,
      text === null
        ? []
        : old[0]?.startsWith('/*') && !text.includes('*/')
          ? [spellBlock(text, old[0], entry)]
          : spellComment(text, marker),
    );
  else if (text === null) holder.after = '';
  else {
    const usualPad = fromModels(entry, ({ after }) => /^ {1,2}(?=\S)/.exec(after)?.[0]) ?? ' ';
    holder.after =
      (old.length ? leadingSpace(holder.after) : usualPad) + spellComment(commentLines(text).join(' '), marker)[0]!;
    if (!old.length) align(entry, 'comment');
  }
  return old;
}

export const asRows = (comments: readonly string[], indent: string, syntax: Syntax): string =>
  comments.map((comment) => indent + comment + syntax.eol).join('');

/** Adds comments directly above an entry, or above the line that holds it. */
export function putAbove(entry: Entry, comments: readonly string[]): void {
  if (comments.length) putRowsAbove(entry, (indent) => asRows(comments, indent, entry.parent.syntax));
}

function putRowsAbove(entry: Entry, rowsAt: (indent: string) => string): void {
  const holder = lineStarter(entry);
  const { free, own } = splitBefore(holder);
  holder.written = own + rowsAt(indentOf(holder));
  holder.before = free + holder.written;
}

/** Comments of one format as another writes them. */
export function translate(comments: readonly string[], from: Syntax, to: Syntax, report: Report): string[] {
  const marker = to.commentMarker;
  if (!marker && comments.length) {
    report.warnings.push(NO_COMMENTS);
    report.droppedComments.push(...comments);
  }
  if (!marker) return [];
  const isNative = (comment: string): boolean => from.name === to.name || triviaComments(comment, to)[0] === comment;
  return comments.flatMap((comment) => (isNative(comment) ? [comment] : spellComment(commentText(comment), marker)));
}

/** Gives `entry` the comments above, beside and below `source`, a detached copy, and then `extra` ones above. */
export function carryComments(entry: Entry, source: Entry, extra: readonly string[], report: Report): void {
  const [from, to] = [source.parent.syntax, entry.parent.syntax];
  const convert = (text: string): string[] => translate(triviaComments(text, from), from, to, report);
  const asText = from.name === to.name && from.eol === to.eol && !!to.commentMarker;

  // As text, the comments keep their indentation relative to the entry.
  const above = rowsOf(source.before, from)
    .filter((row) => row.trim())
    .join('');
  if (!asText) putAbove(entry, convert(above));
  else if (above) putRowsAbove(entry, (indent) => reindentLines(above, source.indent, indent, to));

  const beside = convert(source.after);
  const holder = beside.length && !sharesLine(entry) ? inlineHolder(entry) : undefined;
  if (holder && !holder.after.trim() && (asText || beside.length === 1)) {
    holder.after = asText ? reindent(source.after, source.indent, indentOf(entry), to) : ` ${beside[0]}`;
  } else putAbove(entry, beside);

  const hasRoomBelow =
    asText && startsLine(entry) && endsLine(entry) && (entry.layout === 'inline' || entry.kind === 'scalar');
  if (hasRoomBelow)
    entry.below += reindentLines(withoutTrailingBlankLines(source.below), source.indent, indentOf(entry), to);
  else putAbove(entry, convert(source.below));
  putAbove(entry, translate(extra, from, to, report));
}
