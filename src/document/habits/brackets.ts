/** Values in brackets, as every format has them. */
import { isBlank, reindent, reindentLines, withoutTrailingBlankLines } from '../tree/lines.js';
import { type Entry, indentOf } from '../tree/nodes.js';
import { open } from '../tree/open.js';
import { bodyText } from '../tree/print.js';
import type { Kind } from '../basics/values.js';

/** Whether a value's brackets are open across lines. */
export const isSpread = (entry: Entry): boolean =>
  entry.kind !== 'scalar' &&
  entry.layout === 'inline' &&
  (entry.children ? !!entry.children.eol : /^.[^"'\n]*\n/.test(entry.value));

/** Turns the root of a file from lines, which by now hold only comments, into a value below them. */
export function toInlineRoot(root: Entry): void {
  if (root.layout !== 'bare') return;
  const comments = withoutTrailingBlankLines(bodyText(root));
  Object.assign(root, { layout: 'inline', body: '', children: undefined, eol: root.parent.syntax.eol });
  root.before += comments;
}

/** Brackets with nothing in them close up, unless comments are left between them. */
export function emptyBrackets(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
  entry.kind = kind;
  if (entry.layout !== 'inline') return;
  const inside = entry.children;
  if (inside && !isBlank(inside.after + inside.tail + inside.close.slice(0, -1))) return;
  entry.children = undefined;
  entry.value = kind === 'map' ? '{}' : '[]';
}

export function openBrackets(entry: Entry, spread: boolean): void {
  const inside = open(entry);
  const { syntax } = inside;
  if (inside.eol || !isBlank(inside.close.slice(0, -1))) return;
  inside.eol = spread ? syntax.eol : '';
  inside.close = (spread ? indentOf(entry) : syntax.bracketPadding(entry.kind)) + inside.close.slice(-1);
}

export function copyValueText(entry: Entry, source: Entry): void {
  const { syntax } = entry.parent;
  const [from, to] = [source.indent, indentOf(entry)];
  entry.kind = source.kind;
  entry.props = reindent(source.props, from, to, syntax);
  entry.value = reindent(source.value, from, to, syntax);
  entry.body = reindentLines(source.body, from, to, syntax);
}
