/**
 * Reads values that go on in the lines which are indented below their key. Each line of such a value is a row.
 *
 *     needs =
 *         kettle
 */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Precedent, Statement } from './dialect.js';
import { BLANKS, lineEnd, nextLine } from './scan.js';

export type RowRules = Pick<Dialect, 'commentMarkers' | 'rowComment'>;

/** A row less its comment, and less the space at its end. */
export const rowText = (row: string, { rowComment }: RowRules): string =>
  (rowComment ? row.replace(rowComment, '') : row).trimEnd();

/**
 * `first` with the rows below it. `continues` judges the first of them, where indentation alone does not decide.
 * `isAligned`: it starts in the column of the value.
 */
export function withRows(
  first: Statement,
  text: string,
  rules: RowRules,
  continues?: (row: string, isAligned: boolean) => boolean,
): Statement {
  const { start, valueEnd } = first;
  const indent = start - (start && text.lastIndexOf('\n', start - 1) + 1);
  const rows = [first.value];
  let end = valueEnd;
  for (let at = nextLine(text, end); at < text.length; at = nextLine(text, at)) {
    const [from, to] = [skip(BLANKS, text, at), lineEnd(text, at)];
    if (rules.commentMarkers.includes(text[from]!)) continue;
    if (from < to && from - at <= indent) break;
    const row = rowText(text.slice(from, to), rules);
    if (rows.length === 1 && continues && !continues(row, from - at === indent + first.valueStart - start)) break;
    rows.push(row);
    if (row) end = from + row.length;
  }
  if (end === valueEnd) return first;
  const keyLineEnd = lineEnd(text, start);
  const startsBelow = skip(BLANKS, text, first.valueStart) === keyLineEnd;
  const valueStart = startsBelow ? keyLineEnd : first.valueStart;
  return { ...first, valueStart, valueEnd: end, value: rows.join('\n').trimEnd() };
}

/** The items of a value, which are its rows. Nothing if the first would pass for a comment on a line of its own. */
export const itemsIn = (value: string): string[] | undefined =>
  /^[#;]/.test(value) ? undefined : value.split('\n').filter(Boolean);

/** How much deeper than its key the file's first value of several lines goes on. */
export const stepIn = (text: string): string => /^[^\s#;[][^\n]*\n([ \t]+)[^\s#;]/m.exec(text)?.[1] ?? '    ';

export const spellRows = (value: string, precedent: Precedent): string =>
  value.replace(/\n(?!\n)/g, () => `\n${precedent.indent}${precedent.inFile(stepIn)}`);
