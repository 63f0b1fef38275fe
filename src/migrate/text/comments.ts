/** Accounts for the comments of a config. */
import type { ConfigDocument } from '../../document/basics/types.js';
import { missingFrom, tally, wordsOfComment } from '../../document/blocks/compare-comments.js';
import { editorOf } from '../../document/document.js';
import type { ConfigChange } from './types.js';

/** The comments of a document, or of another text in its format. */
export const commentsIn = (doc: ConfigDocument, text = doc.toString()): string[] => editorOf(doc).file.commentsIn(text);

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
  const known = new Set(before.map(wordsOfComment));
  const isGone = (op: string, comment: string): boolean =>
    isLost(comment) || (op === 'comment' && !known.has(wordsOfComment(comment)));
  return changes.map((change) => ({
    ...change,
    droppedComments: change.droppedComments.filter((one) => isGone(change.op, one)),
  }));
}
