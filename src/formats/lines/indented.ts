/** Values that go on in the lines which are indented below their key. */
import { replacements } from '../../document/basics/sequence.js';
import { leadingSpace } from '../../document/tree/lines.js';
import type { Entry } from '../../document/tree/nodes.js';
import type { Dialect } from './dialect.js';
import { rowText } from './rows.js';
import { isCommentLine } from './scan.js';

/** The text of a value whose key goes from one indentation to another. */
export const shiftRows = (text: string, from: string, to: string): string =>
  from === to ? text : text.replace(/\n([ \t]*)(?=\S)/g, (_, own: string) => `\n${to}${own.slice(from.length)}`);

/**
 * An entry's value, with the comment beside it, in which only those rows are changed that differ in `next`. Comment rows
 * stay. The comment beside a row stays with the row that takes its place, or else gets a row of its own.
 */
export function amendRows(
  { value, after, parent: { file } }: Entry,
  next: string,
  dialect: Dialect,
): string | undefined {
  if (!value.includes('\n') || !next.includes('\n')) return undefined;
  const rows = (value + after).split(/\r?\n/);
  const live = [...rows.keys()].filter((at) => !at || !isCommentLine(rows[at]!, dialect));
  const indent = leadingSpace(rows.at(-1)!);
  const commentOf = (at: number): string => rows[at]!.slice(rowText(rows[at]!, dialect).length).trimEnd();
  const wanted = next.split('\n');
  const result = rows.map((row) => [row]);
  const old = live.map((at) => rowText(rows[at]!, dialect).trim());
  /** Gives the `from`th row that is no comment the text of the `to`th wanted one. */
  const write = (from: number, to: number): void => {
    const [at, row] = [live[from]!, wanted[to]!];
    if (row !== old[from]) result[at] = [(at && row ? indent : '') + row + commentOf(at)];
  };
  // A row that only gains or loses its last comma is still the same one.
  const [oldRows, newRows] = [old, wanted].map((texts) => texts.map((row, at) => (at ? row.replace(/,$/, '') : '\n')));
  let [from, to] = [0, 0];
  for (const { aStart, aEnd, bEnd } of replacements(oldRows!, newRows!)) {
    while (from < aStart) write(from++, to++);
    while (from < aEnd && to < bEnd && wanted[to]) write(from++, to++);
    for (const at of live.slice(from, aEnd)) result[at] = commentOf(at) ? [indent + commentOf(at).trim()] : [];
    const last = live[aEnd - 1]!;
    result[last] = result[last]!.concat(wanted.slice(to, bEnd).map((row) => row && indent + row));
    [from, to] = [aEnd, bEnd];
  }
  while (from < old.length) write(from++, to++);
  return result.flat().join(file.eol);
}
