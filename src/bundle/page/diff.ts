/** A unified diff as rows to draw, with the words that changed picked out. */
import { diffWordsWithSpace } from 'diff';
import { SHOWN } from './limits.js';
import type { DiffRow, Success } from './types.js';

/** The share of two lines that must be the same for one to count as an edit of the other. */
const LIKENESS = 0.5;
/** How many removed lines are tried for each added one. */
const REACH = 8;

const textOf = (row: DiffRow): string => row.parts.map(({ text }) => text).join('');

const HUNK = /^@@ -(\d+),(\d+) \+(\d+),(\d+) @@/;

/** A conversion's diff is of two files: the old one goes, and the new one comes. */
export function readDiff(diff: string): Pick<Success, 'rows' | 'added' | 'removed'> {
  const all: DiffRow[] = [];
  let [oldLine, oldEnd, newLine, newEnd] = [0, 0, 0, 0];
  for (const line of diff.split(/\r?\n/)) {
    const parts = [{ text: line.slice(1), isChanged: false }];
    // Only its place tells the header `--- a` from the removed line `-- a`.
    if (oldLine < oldEnd || newLine < newEnd) {
      if (line[0] === '-') all.push({ kind: 'removed', oldLine: oldLine++, parts });
      else if (line[0] === '+') all.push({ kind: 'added', newLine: newLine++, parts });
      else if (line[0] === ' ') all.push({ kind: 'same', oldLine: oldLine++, newLine: newLine++, parts });
    } else if (line.startsWith('+++ ')) {
      all.push({ kind: 'file', parts: [{ text: line.slice(4).trim(), isChanged: false }] });
    } else if (HUNK.test(line)) {
      const [oldStart = 0, oldLength = 0, newStart = 0, newLength = 0] = HUNK.exec(line)!.slice(1).map(Number);
      [oldLine, oldEnd, newLine, newEnd] = [oldStart, oldStart + oldLength, newStart, newStart + newLength];
      if (oldLine > 1) all.push({ kind: 'gap', parts: [] });
    }
  }
  const rows = all.filter(({ kind }) => kind === 'file').length > 1 ? all : all.slice(1);
  const count = (wanted: DiffRow['kind']): number => rows.filter(({ kind }) => kind === wanted).length;
  // One more than is shown tells the page that there are more.
  return { rows: withChangedWords(rows.slice(0, SHOWN.lines + 1)), added: count('added'), removed: count('removed') };
}

function withChangedWords(rows: DiffRow[]): DiffRow[] {
  let waiting: DiffRow[] = [];
  for (const row of rows) {
    if (row.kind === 'removed') waiting.push(row);
    else if (row.kind !== 'added') waiting = [];
    else {
      const [best] = waiting
        .slice(0, REACH)
        .flatMap((old) => compare(old, row) ?? [])
        .sort((a, b) => b.likeness - a.likeness);
      if (!best) continue;
      [best.old.parts, row.parts] = [best.oldParts, best.newParts];
      waiting = waiting.slice(waiting.indexOf(best.old) + 1);
    }
  }
  return rows;
}

function compare(old: DiffRow, row: DiffRow) {
  const [before, after] = [textOf(old), textOf(row)];
  const length = Math.max(before.length, after.length);
  const words = length <= SHOWN.lineLength ? diffWordsWithSpace(before, after, { maxEditLength: 24 }) : undefined;
  if (!words) return undefined;
  const kept = words.reduce((sum, { added, removed, value }) => sum + (added || removed ? 0 : value.length), 0);
  const likeness = kept / Math.min(before.length, after.length);
  const without = (side: 'added' | 'removed'): DiffRow['parts'] =>
    words.filter((word) => !word[side]).map((word) => ({ text: word.value, isChanged: word.added || word.removed }));
  return likeness >= LIKENESS ? { old, likeness, oldParts: without('added'), newParts: without('removed') } : undefined;
}
