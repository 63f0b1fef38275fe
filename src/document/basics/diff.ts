import { type Replacement, replacements } from './sequence.js';

const CONTEXT = 3;

export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

const marked = (mark: string, lines: string[]): string =>
  lines.map((line) => mark + line + (line.endsWith('\n') ? '' : '\n\\ No newline at end of file\n')).join('');

const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;

/** A diff that `patch` applies to `before` to give `after`; empty if they are the same. */
export function unifiedDiff(before: string, after: string, name = 'config'): string {
  if (before === after) return '';
  const [a, b] = [linesOf(before), linesOf(after)];
  const hunks: Replacement[][] = [];
  for (const change of replacements(a, b)) {
    const hunk = hunks.at(-1);
    if (hunk && change.aStart - hunk.at(-1)!.aEnd <= 2 * CONTEXT) hunk.push(change);
    else hunks.push([change]);
  }

  // The tab tells `patch` where a name with spaces ends.
  const label = /[\n\r\t]/.test(name) ? JSON.stringify(name) : name.includes(' ') ? `${name}\t` : name;
  let text = `--- ${label}\n+++ ${label}\n`;
  for (const hunk of hunks) {
    const [first, last] = [hunk[0]!, hunk.at(-1)!];
    const [lead, trail] = [Math.min(CONTEXT, first.aStart), Math.min(CONTEXT, a.length - last.aEnd)];
    text += `@@ -${range(first.aStart - lead, last.aEnd + trail)} +${range(first.bStart - lead, last.bEnd + trail)} @@\n`;
    let at = first.aStart - lead;
    for (const { aStart, aEnd, bStart, bEnd } of hunk) {
      text +=
        marked(' ', a.slice(at, aStart)) + marked('-', a.slice(aStart, aEnd)) + marked('+', b.slice(bStart, bEnd));
      at = aEnd;
    }
    text += marked(' ', a.slice(at, at + trail));
  }
  return text;
}
