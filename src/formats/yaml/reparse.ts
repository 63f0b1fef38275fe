/**
 * Parses a text that differs from an earlier one within a single entry of a block map. Such an entry runs from its key to
 * the next line that is no deeper, and means the same alone as in its file. So only it is parsed, and the nodes are those
 * that a whole parse gives. Its place comes from the parser's own nodes, and not from the tree that was edited.
 */
import { differenceOf } from '../../document/basics/sequence.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { NO_CHILDREN, type Node, parseStrictly } from './nodes.js';

export interface Parsed {
  text: string;
  roots: Node[];
}

/** The keys of block maps on the way to `offset`, as far as their starts tell, the innermost first. */
function keysAbove(nodes: readonly Node[], offset: number): { map: Node; index: number }[] {
  const found: { map: Node; index: number }[] = [];
  const hasBegun = ({ start }: Node): boolean => start >= 0 && start <= offset;
  for (let node = nodes.findLast(hasBegun); node?.style === 'block' && node.children.length;) {
    const at: number = node.children.findLastIndex(hasBegun);
    if (at >= 0 && node.type === 'map') found.unshift({ map: node, index: at - (at % 2) });
    node = node.children[at];
  }
  return found;
}

/** Where the lines of the entry whose key is in `column` end. A list may be flush with its key. */
function endOfEntry(text: string, start: number, column: number): number {
  const next = new RegExp(String.raw`\n(?! {${column}}-(?!\S)) {0,${column}}[^\s#]`, 'g');
  next.lastIndex = start;
  return (next.exec(text)?.index ?? text.length - 1) + 1;
}

/** The nodes of `text`, unless it differs from the old one in another way. That must have parsed strictly. */
export function reparse({ text: old, roots }: Parsed, text: string, options: ParseOptions): Node[] | undefined {
  const { start, end, growth } = differenceOf(old, text);
  for (const { map, index } of keysAbove(roots, start)) {
    const key = map.children[index]!;
    const lineStart = old.lastIndexOf('\n', key.start) + 1;
    const column = key.start - lineStart;
    const isSimple = key.type === 'scalar' && key.style !== 'block' && key.start >= 0 && old[key.end] === ':';
    if (!isSimple || !/^ *(?:- +)*$/.test(old.slice(lineStart, key.start))) continue;
    const entryEnd = endOfEntry(old, key.start, column);
    // Its last line end stays, so the line after it is still one.
    if (end >= entryEnd) continue;
    // A colon there would be the value of an explicit key that the new lines end in.
    if (/^ *:/.test(old.slice(entryEnd, entryEnd + column + 1))) return undefined;
    const lines = ' '.repeat(column) + text.slice(key.start, entryEnd + growth);
    if (/^(?:---|\.\.\.|%)|\uFEFF|\r(?!\n)/m.test(lines) || /\r(?!\n)/.test(old.slice(key.start, entryEnd)))
      return undefined;
    const [alone] = parseStrictly(lines, options) ?? [];
    const isEntry = alone?.type === 'map' && alone.style === 'block' && !alone.anchor && !alone.tag;
    if (!isEntry || alone.children[0]!.start !== column) return undefined;

    const entries = alone.children.map((node) => shifted(node, lineStart));
    let isPast = false;
    const rebuilt = (node: Node): Node => {
      if (isPast) return shifted(node, growth);
      if (node === map) {
        isPast = true;
        const later = node.children.slice(index + 2).map(rebuilt);
        return { ...node, children: node.children.slice(0, index).concat(entries, later) };
      }
      return node.children.length ? { ...node, children: node.children.map(rebuilt) } : node;
    };
    return roots.map(rebuilt);
  }
  return undefined;
}

function shifted(node: Node, by: number): Node {
  if (!by) return node;
  const { type, style, start, end, anchor, tag, text, children } = node;
  // prettier-ignore
  return {
    type, style, start: start < 0 ? start : start + by, end: end < 0 ? end : end + by, anchor, tag, text,
    children: children === NO_CHILDREN ? children : children.map((child) => shifted(child, by)),
  };
}
