/** Whole lines and their indentation. */
import type { SourceFile } from './source-file.js';

export const isBlank = (text: string): boolean => text.trim() === '';

export const leadingSpace = (text: string): string => /^[ \t]*/.exec(text)![0];

/** The length of the first run of blank lines. */
export function firstBlankRun(lines: string): number {
  if (lines === '\n') return 1;
  const run = lines && /(?:^|\n)([ \t]*\r?\n(?:\s*\n)?)/.exec(lines)?.[1];
  return run ? run.split('\n').length - 1 : 0;
}

export function withoutTrailingBlankLines(text: string): string {
  const content = text.trimEnd().length;
  return content ? text.slice(0, text.indexOf('\n', content) + 1 || text.length) : '';
}

/** Shifts the lines that start after a line end in `text` from one indentation to another, but for those in strings. */
export function reindent(text: string, from: string, to: string, file: SourceFile): string {
  if (from === to || !text.includes('\n')) return text;
  const { grammar, lineCommentPattern } = file;
  const pattern = new RegExp(
    `${grammar.stringPattern}|${lineCommentPattern}|\\n([ \\t]*)(?![\\r\\n]|$)${grammar.indentNests ? '(#( {2,})[^\\r\\n]*)?' : ''}`,
    'g',
  );
  return text.replace(pattern, (match, indent: string | undefined, ...[comment, gap]: unknown[]) => {
    if (indent === undefined) return match;
    if (typeof comment === 'string' && typeof gap === 'string')
      return `\n${shiftedComment(indent, comment, gap.length, from, to)}`;
    return `\n${shiftedIndent(indent, from, to)}`;
  });
}

const shiftedIndent = (indent: string, from: string, to: string): string =>
  indent.startsWith(from)
    ? to + indent.slice(from.length)
    : to.slice(0, Math.max(0, to.length - from.length + indent.length));

/** A child that is commented out at the margin, as in `#    - a`, shows its depth after its marker. */
function shiftedComment(indent: string, comment: string, gap: number, from: string, to: string): string {
  const short = from.length - to.length - indent.length;
  return shiftedIndent(indent, from, to) + (short > 0 && gap > short ? `#${comment.slice(1 + short)}` : comment);
}

/** Like `reindent`, for text that is whole lines. */
export const reindentLines = (text: string, from: string, to: string, file: SourceFile): string =>
  reindent(`\n${text}`, from, to, file).slice(1);
