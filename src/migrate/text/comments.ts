/** Accounts for the comments of a config. */
import { editorOf } from '../../document/document.js';
import { commentText } from '../../document/blocks/words.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import type { ConfigChange } from './types.js';

/** The comments of a document, or of another text in its format. */
export const commentsIn = (doc: ConfigDocument, text = doc.toString()): string[] => editorOf(doc).file.commentsIn(text);

/** What a comment says, whatever its marker and spacing. */
export const wordsOf = (comment: string): string => commentText(comment).replace(/\s+/g, ' ').trim();

/** Those of `comments` whose words are not among `present`. Each of `present` stands for one only. */
export function missingFrom(present: readonly string[], comments: readonly string[]): string[] {
  const [isPresent, isWanted] = [tally(present), tally(comments)];
  // The lines of a block comment may have been written again singly, or within a longer block.
  const isSpare = tally(present.filter((comment) => !isWanted(comment)).flatMap(asLineComments));
  return comments.filter((comment) => !isPresent(comment) && !asLineComments(comment).every(isSpare));
}

const asLineComments = (comment: string): string[] =>
  commentText(comment)
    .split('\n')
    .map((line) => `# ${line}`);

/** A test that passes once for each of `comments`. */
function tally(comments: readonly string[]): (comment: string) => boolean {
  const counts = new Map<string, number>();
  const count = (words: string, step: number): number => counts.set(words, (counts.get(words) ?? 0) + step).get(words)!;
  for (const comment of comments) count(wordsOf(comment), 1);
  return (comment) => count(wordsOf(comment), -1) >= 0;
}

/** Strikes from `droppedComments` those that were written again. `opened` are the documents as the step got them. */
export function withoutRewrittenComments(
  changes: ConfigChange[],
  opened: readonly ConfigDocument[],
  results: readonly ConfigDocument[],
): ConfigChange[] {
  if (!changes.some((change) => change.droppedComments.length)) return changes;
  const before = opened.flatMap((doc) => commentsIn(doc, editorOf(doc).file.source));
  const after = results.flatMap((doc) => commentsIn(doc));
  const isLost = tally(missingFrom(after, before));
  // `within` reports a comment of the document in a string, which was never one of the file's.
  const known = new Set(before.map(wordsOf));
  const isGone = (op: string, comment: string): boolean =>
    isLost(comment) || (op === 'comment' && !known.has(wordsOf(comment)));
  return changes.map((change) => ({
    ...change,
    droppedComments: change.droppedComments.filter((one) => isGone(change.op, one)),
  }));
}
