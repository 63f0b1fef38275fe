/** Reading and writing the comments of one entry. */
import type { CommentPlace } from '../basics/types.js';
import { type Block, isBlankBlock, textOf } from '../blocks/block.js';
import { markerIn } from '../blocks/markers.js';
import { splitBefore } from '../blocks/ownership.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { commentLines, commentText, spellComment } from '../blocks/words.js';
import { align } from '../habits/alignment.js';
import { vote } from '../habits/vote.js';
import { leadingSpace, reindent, reindentLines, withoutTrailingBlankLines } from '../tree/lines.js';
import {
  type Entry,
  endsLine,
  indentOf,
  lineEnder,
  lineStarter,
  remember,
  sharesLine,
  startsLine,
} from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { type SourceFile, isSameFormat } from '../tree/source-file.js';
import type { Report } from './report.js';
import type { Context } from './syntax.js';

/** The node whose `after` is the comment on an entry's line, if that line has room for one. */
function inlineHolder(entry: Entry): { after: string } | undefined {
  if (entry.layout === 'compact') return inlineHolder(open(entry).entries[0]!);
  if (entry.layout === 'bare' || !endsLine(entry) || entry.parent.file.grammar.wholeLineComments) return undefined;
  // Nothing may follow a key that stands alone, and a header may share its line with a key.
  const isBare = entry.parent.file.grammar.valuesAreText && !entry.separator && !entry.after.trim();
  if (isBare || (entry.layout === 'section' && !entry.eol)) return undefined;
  const inside = entry.layout === 'inline' && entry.kind !== 'scalar' && !entry.after.trim() ? open(entry) : undefined;
  return inside?.after.trim() ? inside : entry;
}

/** The lines above an entry: its remarks, and all before them. A marker or a heading that goes with it is no remark. */
function splitRemarks(entry: Entry): { fixed: string; remarks: readonly Block[] } {
  const { free, own } = splitBefore(entry);
  const isFixed = ({ kind }: Block): boolean =>
    kind === 'marker' || kind === 'blank' || (kind === 'heading' && !entry.history.ownLines);
  const start = own.findLastIndex(isFixed) + 1;
  return { fixed: textOf([...free, ...own.slice(0, start)]), remarks: own.slice(start) };
}

/** The comments above or beside an entry, as they are written. */
export function commentsAt(entry: Entry, where: CommentPlace): string[] {
  const text = where === 'above' ? textOf(splitRemarks(entry).remarks) : (inlineHolder(entry)?.after ?? '');
  return entry.parent.file.commentsBetween(text);
}

export function readComment(entry: Entry, where: CommentPlace): string | undefined {
  const comments = commentsAt(entry, where);
  const text = comments.length ? comments.map(commentText).join('\n') : undefined;
  const { mask } = entry.parent.file.grammar;
  return mask && text ? comments.map((comment) => commentText(mask.revealText(comment))).join('\n') : text;
}

function warnOfNoComments({ warnings, path }: Report): void {
  warnings.push({ code: 'COMMENT_LEFT_OUT', path });
}

const markerOf = (comment: string | undefined): string | undefined => /^(?:##?|\/\/|;;?)(?= )/.exec(comment ?? '')?.[0];

/** Some files keep `##` for prose, and `#` for settings that are switched off. */
function usualMarker(entry: Entry, where: CommentPlace): string | undefined {
  const { file } = entry.parent;
  const opinionOf = (other: Entry): string | undefined =>
    where === 'above'
      ? markerOf(
          blocksBefore(other)
            .findLast(({ kind, text }) => kind === 'prose' && markerOf(text.trim()))
            ?.text.trim(),
        )
      : markerOf(file.commentsBetween(other.after)[0]);
  return vote(entry, opinionOf, { nearOnly: true, quorum: 2 });
}

function spellBlock(text: string, like: string, entry: Entry): string {
  const [open, lines] = [/^\/\*\*?/.exec(like)![0], commentLines(text)];
  if (lines.length === 1 && !like.includes('\n')) return `${open} ${lines[0]} */`;
  return [open, ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join(entry.parent.file.eol + indentOf(entry));
}

/** Below the comments that an entry has above it. */
export function addComment(entry: Entry, text: string, { spelling, report }: Context): void {
  const { commentMarker } = spelling;
  if (commentMarker) putAbove(entry, spellComment(text, usualMarker(entry, 'above') ?? commentMarker));
  else warnOfNoComments(report);
}

/** Returns the comments that it replaced. */
export function writeComment(entry: Entry, where: CommentPlace, text: string | null, context: Context): string[] {
  const { commentMarker } = context.spelling;
  if (text !== null && !commentMarker) {
    warnOfNoComments(context.report);
    return [];
  }
  const old = commentsAt(entry, where);
  const marker = markerOf(old[0]) ?? usualMarker(entry, where) ?? commentMarker!;
  // A line that stays keeps its spelling, which a tool may depend on.
  const spell = (lines: string[]): string[] =>
    lines.map((line) => (line && old.find((one) => commentText(one) === line)) || spellComment(line, marker)[0]!);
  const holder = where === 'inline' ? inlineHolder(entry) : undefined;
  if (where === 'above') {
    entry.before = splitRemarks(entry).fixed;
    remember(entry, { ownLines: '' });
  }
  if (text === null) {
    if (holder) holder.after = '';
  } else if (!holder) {
    const isBlock = old[0]?.startsWith('/*') && !text.includes('*/');
    putAbove(entry, isBlock ? [spellBlock(text, old[0]!, entry)] : spell(commentLines(text)));
  } else {
    const pad = old.length ? leadingSpace(holder.after) : vote(entry, ({ after }) => /^ {1,2}(?=\S)/.exec(after)?.[0]);
    holder.after = (pad ?? ' ') + spell([commentLines(text).join(' ')])[0]!;
    if (!old.length) align(entry, 'comment');
  }
  return old;
}

export const asRows = (comments: readonly string[], indent: string, file: SourceFile): string =>
  comments.map((comment) => indent + comment + file.eol).join('');

/** Adds comments above an entry, or above the line that holds it. A marker that closes a pair goes below that line. */
export function putAbove(entry: Entry, comments: readonly string[]): void {
  if (!comments.length) return;
  const { file } = entry.parent;
  const ender = lineEnder(entry);
  const isCloser = (comment: string): boolean => {
    const marker = markerIn(comment, file);
    return !!marker?.pair && !marker.opens && endsLine(ender);
  };
  ender.below += asRows(comments.filter(isCloser), indentOf(ender), file);
  putRowsAbove(entry, (indent) =>
    asRows(
      comments.filter((comment) => !isCloser(comment)),
      indent,
      file,
    ),
  );
}

/** Puts the end of a line, with its comment, on an entry's line; or above it, if that has no room. */
export function putBeside(entry: Entry, after: string): void {
  const holder = inlineHolder(entry);
  if (holder && !holder.after.trim()) holder.after = after;
  else putAbove(entry, entry.parent.file.commentsBetween(after));
}

/** Nothing comes between an entry and its directives. */
function putRowsAbove(entry: Entry, rowsAt: (indent: string) => string): void {
  const holder = lineStarter(entry);
  const { free, own } = splitBefore(holder);
  const at = own.findLastIndex((block) => block.kind !== 'directive') + 1;
  remember(holder, { ownLines: textOf(own.slice(0, at)) + rowsAt(indentOf(holder)) + textOf(own.slice(at)) });
  holder.before = textOf(free) + holder.history.ownLines;
}

/** Comments of one format as another writes them. */
export function translate(comments: readonly string[], from: SourceFile, context: Context): string[] {
  const { file, spelling, report } = context;
  const marker = spelling.commentMarker;
  if (!marker && comments.length) {
    warnOfNoComments(report);
    for (const comment of comments) report.droppedComments.push(comment);
  }
  if (!marker) return [];
  const isNative = (comment: string): boolean =>
    isSameFormat(from, file) || file.commentsBetween(comment)[0] === comment;
  return comments.flatMap((comment) => (isNative(comment) ? [comment] : spellComment(commentText(comment), marker)));
}

/** Gives `entry` the comments above, beside and below `source`, a detached copy, and then `extra` ones above. */
export function copyComments(entry: Entry, source: Entry, extra: readonly string[], context: Context): void {
  const [from, to] = [source.parent.file, context.file];
  const convert = (text: string): string[] => translate(from.commentsBetween(text), from, context);
  // As text, the comments keep their indentation relative to the entry.
  const asText = isSameFormat(from, to) && from.eol === to.eol && !!context.spelling.commentMarker;
  const above = textOf(blocksBefore(source).filter((block) => !isBlankBlock(block)));
  if (!asText) putAbove(entry, convert(above));
  else if (above) putRowsAbove(entry, (indent) => reindentLines(above, source.indent, indent, to));

  const beside = convert(source.after);
  const holder = beside.length && !sharesLine(entry) ? inlineHolder(entry) : undefined;
  if (holder && !holder.after.trim() && (asText || beside.length === 1)) {
    holder.after = asText ? reindent(source.after, source.indent, indentOf(entry), to) : ` ${beside[0]}`;
  } else putAbove(entry, beside);

  if (asText && startsLine(entry) && endsLine(entry)) {
    entry.below += reindentLines(withoutTrailingBlankLines(source.below), source.indent, indentOf(entry), to);
  } else if (startsLine(entry) && endsLine(entry) && leadingSpace(source.below).length <= source.indent.length) {
    // Those that are no deeper than the entry are not about it.
    entry.below += asRows(convert(source.below), indentOf(entry), to);
  } else putAbove(entry, convert(source.below));
  putAbove(entry, translate(extra, from, context));
}
