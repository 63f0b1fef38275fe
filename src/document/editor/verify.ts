/** The check that stands between an edit and anyone who would see its result. */
import { EmendError } from '../basics/errors.js';
import { type Mark, describeMark, withoutMarks } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, equal, isList, kindOf, without } from '../basics/values.js';
import { hasMarkers, unpaired } from '../blocks/markers.js';
import { commentText } from '../blocks/words.js';
import { describePath } from '../paths/path.js';
import type { SourceFile } from '../tree/source-file.js';

export function verifyFailed(problem: string, file: SourceFile, path?: Path, cause?: unknown): EmendError {
  const reason = `The edited text was refused, because ${problem}. This is a bug in Emend; nothing was changed`;
  return new EmendError('VERIFY_FAILED', reason, { file: file.options.file, path, cause });
}

export function readBack(text: string, file: SourceFile): unknown[] {
  try {
    return file.grammar.read(text);
  } catch (error) {
    if (!(error instanceof EmendError) || error.code === 'LIMIT_EXCEEDED') throw error;
    throw verifyFailed(`it does not parse (${error.reason})`, file, undefined, error);
  }
}

/** The outermost paths at which two values differ. */
export function* differences(a: unknown, b: unknown, path: Path = []): Generator<Path, void> {
  if (equal(a, b)) return;
  const isComparable =
    kindOf(a) === kindOf(b) && (isList(a) ? a.length === (b as unknown[]).length : kindOf(a) === 'map');
  if (!isComparable) return void (yield path);
  for (const key of new Set([...entriesOf(a), ...entriesOf(b)].map(([name]) => name))) {
    yield* differences(childOf(a, key), childOf(b, key), [...path, key]);
  }
}

/** Both are lists of documents. `mayDiffer` gets paths that start with a document's index. */
export function verifyData(
  expected: unknown[],
  actual: unknown[],
  file: SourceFile,
  mayDiffer?: (path: Path) => boolean,
): void {
  for (const path of differences(expected, actual)) {
    if (mayDiffer?.(path)) continue;
    throw verifyFailed(`${describePath(path.slice(1))} would have the wrong value`, file, path.slice(1));
  }
}

export function verifyComments(
  before: readonly string[],
  after: readonly string[],
  excused: readonly string[],
  file: SourceFile,
): void {
  // A block comment is re-indented when it moves, and so is a setting that is commented out at the margin.
  const normal = (comments: readonly string[]): string[] =>
    comments.map((comment) =>
      comment.startsWith('/*') ? comment.replace(/\s+/g, ' ') : comment.trimEnd().replace(/^# +/, '# '),
    );
  const [lost] = without(without(normal(before), normal(after)), normal(excused));
  if (lost) throw verifyFailed(`the comment ${JSON.stringify(lost)} would be lost`, file);
}

export function verifyMarks(expected: readonly Mark[], actual: readonly Mark[], file: SourceFile): void {
  const [lost] = withoutMarks(expected, actual);
  if (lost) throw verifyFailed(`the ${describeMark(lost)} would be lost`, file);
}

/** The pairs of markers among `comments` whose end comes before their start. */
function reversedPairs(comments: readonly string[], file: SourceFile): string[] {
  const ends = unpaired(comments, file);
  return ends.flatMap(({ comment, marker }, at) =>
    !marker.opens && ends.slice(at).some((later) => later.marker.opens && later.marker.pair === marker.pair)
      ? comment
      : [],
  );
}

/** `file` is the one whose markers they are. */
export function verifyMarkers(before: readonly string[], after: readonly string[], file: SourceFile): void {
  if (before.length < 2 || !hasMarkers(file)) return;
  const [reversed] = without(reversedPairs(after, file).map(commentText), reversedPairs(before, file).map(commentText));
  if (reversed)
    throw verifyFailed(`the marker ${JSON.stringify(reversed)} would come before the one that it closes`, file);
}
