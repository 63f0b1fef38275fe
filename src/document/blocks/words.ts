/** A comment's words, apart from its markers. */

const LINE_MARKER = /^(?:#+|\/\/+|;+|!+) ?/;

/** A comment's text, without markers. */
export function commentText(comment: string): string {
  const text = comment.trim();
  if (!text.startsWith('/*')) return text.replace(LINE_MARKER, '');
  const lines = text.replace(/^\/\*+|(?<!\*)\*+\/$/g, '').split(/\r?\n/);
  return lines
    .map((line) => line.replace(/^\s*(?:\* ?)?/, '').trimEnd())
    .join('\n')
    .trim();
}

/** The lines of `text`, made safe to stand in a comment. */
export const commentLines = (text: string): string[] =>
  text
    .split(/\r\n|[\n\r\u0085\u2028\u2029]/)
    .map((line) => line.replace(/(?!\t)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').trimEnd());

export const spellComment = (text: string, marker: string): string[] =>
  commentLines(text).map((line) => (line ? `${marker} ${line}` : marker));
