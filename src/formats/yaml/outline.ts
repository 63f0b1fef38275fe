/** Positions as the spans that the tree is cut at. */
import type { Kind } from '../../document/basics/values.js';
import { type RootSpan, type Span, unspelledItem } from '../../document/tree/spans.js';
import type { Node } from './nodes.js';
import type { DocumentExtent, Extent, Item } from './positions.js';

const kindOf = ({ type }: Node): Kind => (type === 'alias' ? 'scalar' : type);
const hasProps = ({ propsStart, propsEnd }: Extent): boolean => propsEnd > propsStart;
const isBlockCollection = (node: Node): boolean => node.style === 'block' && node.type !== 'scalar';

export function rootSpans(text: string, documents: readonly DocumentExtent[]): RootSpan[] {
  if (!documents.length) return [{ start: 0, end: text.search(/^\.\.\.|$(?![^])/m), kind: 'scalar', layout: 'bare' }];
  return documents.map(({ start, end, root }): RootSpan => {
    const kind = kindOf(root.node);
    const isEmpty = root.start === root.end && !hasProps(root);
    if (!isBlockCollection(root.node) && !isEmpty) {
      return {
        start: root.start,
        propsStart: hasProps(root) ? root.propsStart : undefined,
        end: root.end,
        kind,
        layout: 'inline',
      };
    }
    const headEnd = hasProps(root) ? root.propsEnd : start;
    return { start: headEnd && text.indexOf('\n', headEnd) + 1, end, kind, layout: 'bare' };
  });
}

/** The text that the tree will hold for the map or list at `span`, and where in `text` its first character would be. */
export function innerText(text: string, span: Span, offset: number): { inner: string; offset: number } {
  const start = span.valueStart + offset;
  if (span.layout === 'inline') return { inner: text.slice(start, span.valueEnd + offset), offset: start };
  const end = text.indexOf('\n', span.end! + offset) + 1 || text.length;
  if (span.layout === 'compact') {
    const lineStart = text.lastIndexOf('\n', start) + 1;
    return { inner: ' '.repeat(start - lineStart) + text.slice(start, end), offset: lineStart };
  }
  const below = text.indexOf('\n', start) + 1;
  return { inner: text.slice(below, end), offset: below };
}

/** `offset` is where, in `text`, the text that is being outlined starts. */
export function itemSpan(text: string, item: Item, offset: number, nameOf: (key: Node) => string): Span {
  const { key, value } = item;
  const { node } = value;
  const keys = [
    key
      ? { name: nameOf(key.node), lead: text.slice(item.start, key.start), text: text.slice(key.start, key.end) }
      : unspelledItem(),
  ];
  const span: Span = {
    start: item.start - offset,
    keys,
    propsStart: hasProps(value) ? value.propsStart - offset : undefined,
    valueStart: value.start - offset,
    valueEnd: value.end - offset,
    kind: kindOf(node),
    layout: 'inline',
  };
  if (node.style !== 'block') return span;

  span.end = value.end - offset;
  span.layout = 'block';
  if (node.type === 'scalar') span.valueEnd = value.headerEnd - offset;
  else if (text.lastIndexOf('\n', value.start) < value.propsEnd)
    Object.assign(span, { layout: 'compact', valueEnd: span.valueStart });
  else span.valueStart = span.valueEnd = value.propsEnd - offset;
  return span;
}
