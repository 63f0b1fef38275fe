/** Removes the comments that a migration wrote and no entry owns, such as a setting that it commented out. No edit by path does. */
import { linesOf } from '../../../document/basics/diff.js';
import { groupBy } from '../../../document/basics/values.js';

/** `text` less the lines that are one of `comments`, unless it has more such lines than are to go. */
export function withoutCommentLines(text: string, comments: readonly string[]): string {
  const lines = linesOf(text);
  const byText = groupBy(lines.keys(), (at) => lines[at]!.trim());
  const going = new Set(
    [...groupBy(comments, (comment) => comment.trim())].flatMap(([comment, { length }]) => {
      const found = byText.get(comment) ?? [];
      return found.length <= length ? found.filter((at) => !lines[at]!.startsWith('\uFEFF')) : [];
    }),
  );
  const kept: string[] = [];
  const isBlank = (line: string | undefined): boolean => !line?.trim();
  lines.forEach((line, at) => {
    if (!going.has(at)) kept.push(line);
    // A paragraph that goes takes one of its blank lines along.
    else if (!going.has(at + 1) && isBlank(lines[at + 1]) && isBlank(kept.at(-1))) kept.pop();
  });
  return kept.join('');
}
