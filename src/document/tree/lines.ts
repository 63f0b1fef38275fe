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
  const pattern = new RegExp(`${grammar.stringPattern}|${lineCommentPattern}|\\n([ \\t]*)(?![\\r\\n]|$)`, 'g');
  return text.replace(pattern, (match, indent: string | undefined) => {
    if (indent === undefined) return match;
    if (indent.startsWith(from)) return `\n${to}${indent.slice(from.length)}`;
    return `\n${to.slice(0, Math.max(0, to.length - from.length + indent.length))}`;
  });
}

/** Like `reindent`, for text that is whole lines. */
export const reindentLines = (text: string, from: string, to: string, file: SourceFile): string =>
  reindent(`\n${text}`, from, to, file).slice(1);
