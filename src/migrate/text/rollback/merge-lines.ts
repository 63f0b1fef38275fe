/** A three-way merge of lines, and of the words within a line that both sides changed. */
import { linesOf } from '../../../document/basics/diff.js';
import { replacements } from '../../../document/basics/sequence.js';

/** The base's parts from `start` up to `end` give way to `parts`. */
interface Hunk {
  start: number;
  end: number;
  parts: string[];
}

/** `base` with the changes that led to `ours`, and those that led to `theirs` where ours are not in their way. */
export function mergeLines(base: string, ours: string, theirs: string): { text: string; isComplete: boolean } {
  const lines = linesOf(base);
  const ourHunks = hunksOf(lines, linesOf(ours)).flatMap(lineByLine);
  const fitting: Hunk[] = [];
  let isComplete = true;
  for (const their of hunksOf(lines, linesOf(theirs)).flatMap(lineByLine)) {
    const inTheWay = ourHunks.filter((our) => overlap(our, their) || isEntangled(lines, our, their));
    const merged = inTheWay.length === 1 ? mergeWords(lines, inTheWay[0]!, their) : undefined;
    if (!inTheWay.length) fitting.push(their);
    else if (merged !== undefined) inTheWay[0]!.parts = [merged];
    else isComplete = false;
  }
  return { text: applied(lines, ourHunks, fitting), isComplete };
}

function mergeWords(lines: string[], our: Hunk, their: Hunk): string | undefined {
  const isOneLine = ({ start, end, parts }: Hunk): boolean =>
    start === our.start && end === start + 1 && parts.length === 1;
  if (!isOneLine(our) || !isOneLine(their)) return undefined;
  const split = (line: string): string[] => line.match(/[\p{L}\p{N}_-]+|\s+|[^]/gu) ?? [];
  const words = split(lines[our.start]!);
  const [ours, theirs] = [hunksOf(words, split(our.parts[0]!)), hunksOf(words, split(their.parts[0]!))];
  return ours.some((one) => theirs.some((other) => overlap(one, other))) ? undefined : applied(words, ours, theirs);
}

const hunksOf = (base: string[], side: string[]): Hunk[] =>
  replacements(base, side).map(({ aStart, aEnd, bStart, bEnd }) => ({
    start: aStart,
    end: aEnd,
    parts: side.slice(bStart, bEnd),
  }));

/** Lines that were replaced by as many were most likely edited one by one. */
function lineByLine(hunk: Hunk): Hunk[] {
  if (hunk.parts.length !== hunk.end - hunk.start) return [hunk];
  return hunk.parts.map((line, index) => ({ start: hunk.start + index, end: hunk.start + index + 1, parts: [line] }));
}

function applied(base: string[], ours: Hunk[], theirs: Hunk[]): string {
  let [text, at] = ['', 0];
  for (const hunk of [...ours, ...theirs].sort(inOrder)) {
    text += base.slice(at, hunk.start).join('') + hunk.parts.join('');
    at = hunk.end;
  }
  return text + base.slice(at).join('');
}

const isComment = (line: string | undefined): boolean => /^\s*(?:#|\/[/*]|\*)/.test(line ?? '');
const endsInComment = ({ parts }: Hunk): number => Number(isComment(parts.at(-1)));

/** Of two insertions at one place, a comment goes last, to stay above the line that it was written for. */
const inOrder = (a: Hunk, b: Hunk): number => a.start - b.start || a.end - b.end || endsInComment(a) - endsInComment(b);

const overlap = (a: Hunk, b: Hunk): boolean => a.start < b.end && b.start < a.end;

/** A changed comment may be about the changed line below it, which is going elsewhere. */
function isEntangled(lines: string[], our: Hunk, their: Hunk): boolean {
  const [first, second] = inOrder(our, their) <= 0 ? [our, their] : [their, our];
  if (!isComment(first.parts.at(-1) ?? lines[first.end - 1])) return false;
  // A line that was only edited stays below it.
  const isEdited = our.parts.length === 1 && our.end === our.start + 1;
  if (first === their && isEdited && [...their.parts, ...lines.slice(their.start, their.end)].every(isComment))
    return false;
  for (let at = first.end; at < second.start; at++) if (!isComment(lines[at])) return false;
  const unspaced = (parts: string[]): string => parts.join('').replace(/[ \t]/g, '');
  return unspaced(their.parts) !== unspaced(lines.slice(their.start, their.end));
}
