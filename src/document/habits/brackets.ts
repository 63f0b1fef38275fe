/** Whether a map or list goes in brackets on one line, and how those are padded. */
import type { Entry } from '../tree/nodes.js';
import { valueText } from '../tree/print.js';
import { usual, vote } from './vote.js';

/** Whether a value's brackets are open across lines. */
export const isSpread = (entry: Entry): boolean =>
  entry.kind !== 'scalar' &&
  entry.layout === 'inline' &&
  (entry.children ? !!entry.children.eol : /^.[^"'\n]*\n/.test(entry.value));

/**
 * Whether the maps or lists like this one keep to one line, if enough of them show it. Any one list does, and so does
 * the same setting elsewhere; of other maps it takes two.
 */
export function keepsToOneLine(entry: Entry): boolean | undefined {
  const isOneLine = (other: Entry): boolean | undefined =>
    other.kind === entry.kind && !/^.\s*.$/.test(valueText(other))
      ? other.layout === 'inline' && !isSpread(other)
      : undefined;
  return vote(entry, isOneLine, { nearOnly: true, quorum: entry.kind === 'list' ? 1 : 2 });
}

/** The space inside an entry's brackets on one line, if the file shows it. */
export function bracketPadding(entry: Entry): string | undefined {
  const paddingOf = (other: Entry): string | undefined =>
    other.kind === entry.kind && other.layout === 'inline' ? /^.( ?)[^\s\]}]/.exec(valueText(other))?.[1] : undefined;
  const pattern = entry.kind === 'map' ? /(?<![${])\{( ?)[^\s{}]/g : /[=:-][ \t]*\[( ?)[^\s\]]/g;
  return vote(entry, paddingOf, { inFile: () => usual(entry.parent.file, pattern) });
}
