/** The parser's nodes as the spans that the tree is cut at. */
import type { Entry } from '../../document/tree/nodes.js';
import { type RootSpan, type Span, unspelledItem } from '../../document/tree/spans.js';
import type { ArrayNode, MemberNode, ObjectNode, ValueNode } from './nodes.js';
import { parseValueSyntax } from './parser.js';

/** An include is an entry too, under a name that no data has. */
const INCLUDE = '\0include';

export function rootSpan({ kind, start, end, ...node }: ObjectNode | ArrayNode): RootSpan {
  return {
    start,
    end,
    kind: kind === 'array' ? 'list' : 'map',
    layout: 'braces' in node && !node.braces ? 'bare' : 'inline',
  };
}

/**
 * In `${base} { ... }` the object is the value, and the substitutions are its props. Any other concatenation is a
 * scalar to the tree, whatever its data are.
 */
function valueSpan(node: ValueNode, text: string): Omit<Span, 'start' | 'keys'> {
  const parts = node.kind === 'concatenation' ? node.parts : [node];
  const last = parts.at(-1)!;
  const extendsOthers = last.kind === 'object' && parts.every((part) => part === last || part.kind === 'substitution');
  if (extendsOthers && !/[#/]/.test(text.slice(node.start, last.start))) {
    return { propsStart: node.start, valueStart: last.start, valueEnd: last.end, kind: 'map', layout: 'inline' };
  }
  return {
    valueStart: node.start,
    valueEnd: node.end,
    kind: node.kind === 'array' ? 'list' : 'scalar',
    layout: 'inline',
  };
}

function memberSpan(member: MemberNode, text: string): Span {
  const { start, end } = member;
  if (member.kind === 'include') {
    const keys = [{ name: INCLUDE, lead: '', text: text.slice(start, end) }];
    return { start, keys, valueStart: end, valueEnd: end, kind: 'scalar', layout: 'inline' };
  }
  const keys = member.key.map((key, index) => ({
    name: key.name,
    lead: index ? '.' : '',
    text: text.slice(key.start, key.end),
  }));
  // `a += 1` is an item of `a`, as TOML's `[[a]]` is.
  return {
    start,
    keys: member.separator?.text === '+=' ? [...keys, unspelledItem()] : keys,
    ...valueSpan(member.value, text),
  };
}

export function outline(node: ObjectNode | ArrayNode, text: string): Span[] {
  if (node.kind === 'object') return node.members.map((member) => memberSpan(member, text));
  return node.items.map((item) => ({ start: item.start, keys: [unspelledItem()], ...valueSpan(item, text) }));
}

/** Gives an entry the value that `text` spells. */
export function setValueText(entry: Entry, text: string): void {
  const { valueStart, kind } = valueSpan(parseValueSyntax(text, entry.parent.file.options).root, text);
  Object.assign(entry, { props: text.slice(0, valueStart), value: text.slice(valueStart), kind, children: undefined });
}
