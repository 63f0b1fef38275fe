/**
 * A part of a text has to stay a text, whatever is filled in:
 *
 *     - PORT={{ .port }}      PORT: "{{ .port }}"
 */
import { keepingColumns } from '../../../document/habits/alignment.js';
import type { PathNode } from '../../../document/tree/path-node.js';
import { revealText } from './mask.js';
import { tagsIn } from './tags.js';

const WRITES_QUOTES = /\b(?:s?quote|to_?json)\b/i;

/** Quotes the scalars at `node` that are parts of `old` and could be rendered as another type. Returns one that cannot be. */
export function quotePartsOf(old: string, node: PathNode): string | undefined {
  for (const { entry } of node.kind === 'scalar' ? [node] : node.children) {
    const text = revealText(entry.value);
    const tags = tagsIn(text);
    if (entry.kind !== 'scalar' || entry.body || !tags.length || text === old || !old.includes(text)) continue;
    if (!/^[\d.+-]*$/.test(tags.reduce((rest, tag) => rest.replace(tag.text, ''), text))) continue;
    if (WRITES_QUOTES.test(text)) return text;
    keepingColumns(entry, () => (entry.value = `"${entry.value}"`));
  }
  return undefined;
}
