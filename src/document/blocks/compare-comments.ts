/** Compares comments by their words. */
import { commentText } from './words.js';

/** What a comment says, whatever its marker and spacing. */
export const wordsOfComment = (comment: string): string => commentText(comment).replace(/\s+/g, ' ').trim();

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
export function tally(comments: readonly string[]): (comment: string) => boolean {
  const counts = new Map<string, number>();
  const count = (words: string, step: number): number => counts.set(words, (counts.get(words) ?? 0) + step).get(words)!;
  for (const comment of comments) count(wordsOfComment(comment), 1);
  return (comment) => count(wordsOfComment(comment), -1) >= 0;
}
