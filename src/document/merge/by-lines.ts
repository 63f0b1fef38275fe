/** A three-way merge of lines, and of the words within a line that both sides changed. */
import { linesOf } from '../basics/diff.js';
import { firstIndex, replacements } from '../basics/sequence.js';
import { groupBy } from '../basics/values.js';

/** The base's parts from `start` up to `end` give way to `parts`. */
interface Hunk {
  start: number;
  end: number;
  parts: string[];
}

/** `base` with the changes that led to `ours`, and those that led to `theirs` where ours are not in their way. */
export function mergeLines(base: string, ours: string, theirs: string): { text: string; isComplete: boolean } {
  const lines = linesOf(base);
  const theirHunks = hunksOf(lines, linesOf(theirs)).flatMap(lineByLine);
  const ourHunks = followMoves(lines, hunksOf(lines, linesOf(ours)).flatMap(lineByLine), theirHunks);
  const fitting: Hunk[] = [];
  let isComplete = true;
  for (const their of theirHunks) {
    const inTheWay = near(ourHunks, their, lines).filter(
      (our) => overlap(our, their) || isEntangled(lines, our, their),
    );
    const merged = inTheWay.length === 1 ? mergeWords(lines, inTheWay[0]!, their) : undefined;
    if (!inTheWay.length) fitting.push(their);
    else if (merged !== undefined) inTheWay[0]!.parts = [merged];
    else isComplete = false;
  }
  return { text: applied(lines, ourHunks, fitting), isComplete };
}

/** Those of `hunks`, which are in order, that nothing but comments parts from `hunk`. */
function near(hunks: readonly Hunk[], hunk: Hunk, lines: readonly string[]): Hunk[] {
  let { start, end } = hunk;
  while (isComment(lines[start - 1])) start--;
  while (isComment(lines[end])) end++;
  return hunks.slice(
    firstIndex(hunks, (one) => one.end >= start),
    firstIndex(hunks, (one) => one.start > end),
  );
}

/** A line that we edited and they only moved is edited where it went. Returns the rest of our hunks. */
function followMoves(lines: string[], ours: Hunk[], theirs: Hunk[]): Hunk[] {
  const spots = theirs.flatMap(({ parts }) => parts.map((line, at) => ({ line, parts, at })));
  const [arrivals, inBase] = [groupBy(spots, ({ line }) => line), groupBy(lines, (line) => line)];
  return ours.filter((our) => {
    const line = lines[our.start]!;
    const [arrival, ...others] = isEdit(our) && inBase.get(line)!.length === 1 ? (arrivals.get(line) ?? []) : [];
    if (!arrival || others.length || !theirs.some((their) => overlap(our, their))) return true;
    arrival.parts[arrival.at] = our.parts[0]!;
    return false;
  });
}

const isEdit = ({ start, end, parts }: Hunk): boolean => end === start + 1 && parts.length === 1;

function mergeWords(lines: string[], our: Hunk, their: Hunk): string | undefined {
  if (!isEdit(our) || !isEdit(their) || our.start !== their.start) return undefined;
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
  const hasOnlyComments = ({ start, end, parts }: Hunk): boolean =>
    [...parts, ...lines.slice(start, end)].every(isComment);
  if (hasOnlyComments(our) && hasOnlyComments(their)) return false;
  // A line that was only edited stays below it.
  if (first === their && isEdit(our) && hasOnlyComments(their)) return false;
  for (let at = first.end; at < second.start; at++) if (!isComment(lines[at])) return false;
  const unspaced = (parts: string[]): string => parts.join('').replace(/[ \t]/g, '');
  return unspaced(their.parts) !== unspaced(lines.slice(their.start, their.end));
}
