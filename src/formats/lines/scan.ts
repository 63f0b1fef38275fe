/** Walks through the statements and comments of a text, and the pieces that dialects make statements from. */
import { frameOf } from '../../document/basics/frame.js';
import { skip } from '../../document/tree/scan.js';
import type { KeyText } from '../../document/tree/spans.js';
import type { Dialect, Statement } from './dialect.js';

export const BLANKS = /[^\S\r\n]*/y;
const SPACE = /\s*/y;

/** Where the line that has `at` ends, before its LF or CRLF. */
export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end > at && text[end - 1] === '\r' ? end - 1 : end;
}

export const nextLine = (text: string, at: number): number => text.indexOf('\n', at) + 1 || text.length;

/** `end`, less the white space before it, but no less than `start`. */
export const trimmedEnd = (text: string, start: number, end: number): number =>
  start + text.slice(start, end).trimEnd().length;

/** Whether the text up to `end` ends in a backslash that no other one escapes. */
export function endsInBackslash(text: string, end = text.length): boolean {
  let start = end;
  while (text[start - 1] === '\\') start--;
  return (end - start) % 2 === 1;
}

export const keyOf = (text: string, name = text, lead = ''): KeyText => ({ name, lead, text });

export function pair(start: number, key: KeyText, valueStart: number, valueEnd: number, value: string): Statement {
  return { type: 'pair', start, keys: [key], valueStart, valueEnd, value };
}

export function header(start: number, keys: KeyText[], end: number): Statement {
  return { type: 'header', start, keys, valueStart: end, valueEnd: end, value: '' };
}

/** The rest of a line as one that means nothing, or with a `fault`, as one that is refused. */
export function ignored(text: string, start: number, fault?: string): Statement {
  const valueEnd = trimmedEnd(text, start, lineEnd(text, start));
  return { type: 'ignored', start, keys: [], valueStart: start, valueEnd, value: '', fault };
}

/** Visits each statement of `lines`, which end in a line end, and each comment between them. */
export function scan(
  lines: string,
  dialect: Dialect,
  visit: (statement: Statement) => void,
  visitComment?: (comment: string) => void,
): void {
  const { space = SPACE, commentMarkers } = dialect;
  let [comment, belowComment] = ['', -1];
  for (let at = skip(space, lines, 0); at < lines.length; at = skip(space, lines, at)) {
    const isComment = commentMarkers.includes(lines[at]!);
    if (isComment && !dialect.dividesAt?.(lines, at, at === belowComment ? comment : undefined)) {
      comment = lines.slice(at, (at = lineEnd(lines, at)));
      belowComment = nextLine(lines, at);
      visitComment?.(comment);
    } else {
      const statement: Statement = isComment
        ? { ...ignored(lines, at), type: 'divider' }
        : dialect.statementAt(lines, at);
      visit(statement);
      at = Math.max(statement.valueEnd, at + 1);
    }
  }
}

/** For any text, such as a file as it was saved or a part of one. */
export function statementsIn(text: string, dialect: Dialect): (Statement & { text: string })[] {
  const { lines } = frameOf(text);
  const found: (Statement & { text: string })[] = [];
  scan(lines, dialect, (one) => found.push(Object.assign(one, { text: lines.slice(one.valueStart, one.valueEnd) })));
  return found;
}

export const isCommentLine = (line: string, { commentMarkers }: Pick<Dialect, 'commentMarkers'>): boolean =>
  commentMarkers.includes(line.trimStart()[0]!);

export function commentsInValue(text: string, dialect: Dialect): string[] {
  if (!dialect.commentsInValues || !text.includes('\n')) return [];
  return text.split(/\r?\n/).flatMap((row, at) => {
    const comment = at && isCommentLine(row, dialect) ? row : dialect.rowComment?.exec(row)?.[0];
    return comment?.trimStart() ?? [];
  });
}

export function commentsIn(text: string, dialect: Dialect): string[] {
  const { lines } = frameOf(text);
  const found: string[] = [];
  const visit = ({ valueStart, valueEnd }: Statement): void => {
    for (const comment of commentsInValue(lines.slice(valueStart, valueEnd), dialect)) found.push(comment);
  };
  scan(lines, dialect, visit, (comment) => found.push(comment));
  return found;
}
