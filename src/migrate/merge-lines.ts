import { linesOf } from '../document/diff.js';
import { replacements } from '../document/sequence.js';

const isComment = (line: string | undefined): boolean => /^\s*(?:#|\/[/*]|\*)/.test(line ?? '');

/** `base` with the changes that led to `ours` and those that led to `theirs`, unless any two get in each other's way. */
export function mergeLines(base: string, ours: string, theirs: string): string | undefined {
  const lines = linesOf(base);
  const changesTo = (side: string[]) =>
    replacements(lines, side).map(({ aStart, aEnd, bStart, bEnd }) => ({
      start: aStart,
      end: aEnd,
      lines: side.slice(bStart, bEnd),
    }));
  const changes = [...changesTo(linesOf(ours)), ...changesTo(linesOf(theirs))].sort(
    (a, b) => a.start - b.start || a.end - b.end,
  );
  let [text, at] = ['', 0];
  for (const [index, { start, end, lines: replacement }] of changes.entries()) {
    const between = lines.slice(at, start);
    // A changed comment may be about the changed line below it, which is going elsewhere.
    const isEntangled =
      index > 0 && between.every(isComment) && isComment(changes[index - 1]!.lines.at(-1) ?? lines[at - 1]);
    if (start < at || isEntangled) return undefined;
    text += between.join('') + replacement.join('');
    at = end;
  }
  return text + lines.slice(at).join('');
}
