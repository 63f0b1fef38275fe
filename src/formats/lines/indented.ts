/** Values that go on in the lines which are indented below their key. */
import { replacements } from '../../document/basics/sequence.js';
import { leadingSpace } from '../../document/tree/lines.js';
import type { Entry } from '../../document/tree/nodes.js';
import type { Dialect } from './dialect.js';
import { isCommentLine } from './scan.js';

/** The text of a value whose key goes from one indentation to another. */
export const shiftRows = (text: string, from: string, to: string): string =>
  from === to ? text : text.replace(/\n([ \t]*)(?=\S)/g, (_, own: string) => `\n${to}${own.slice(from.length)}`);

/** The text of an entry's value with only those rows changed that differ in `next`. Comment rows stay. */
export function amendRows({ value, parent: { file } }: Entry, next: string, dialect: Dialect): string | undefined {
  if (!value.includes('\n') || !next.includes('\n')) return undefined;
  const rows = value.split(/\r?\n/);
  const live = [...rows.keys()].filter((at) => !at || !isCommentLine(rows[at]!, dialect));
  const indent = leadingSpace(rows.at(-1)!);
  const wanted = next.split('\n');
  const result = rows.map((row) => [row]);
  const old = live.map((at) => rows[at]!.trim());
  result[0] = [wanted[0]!];
  for (const { aStart, aEnd, bStart, bEnd } of replacements(old.slice(1), wanted.slice(1))) {
    for (const at of live.slice(aStart + 1, aEnd + 1)) result[at] = [];
    const added = wanted.slice(bStart + 1, bEnd + 1).map((row) => row && indent + row);
    const at = live[aEnd > aStart ? aStart + 1 : aStart]!;
    result[at] = result[at]!.concat(added);
  }
  return result.flat().join(file.eol);
}
