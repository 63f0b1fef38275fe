/** The parser's nodes as the spans that the tree is cut at. */
import type { Entry } from '../../document/tree/nodes.js';
import { type RootSpan, type Span, unspelledItem } from '../../document/tree/spans.js';
import type { ArrayNode, MemberNode, ObjectNode, PartNode, ValueNode } from './nodes.js';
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

export const partsOf = (node: ValueNode): PartNode[] => (node.kind === 'concatenation' ? node.parts : [node]);

/**
 * The part of a concatenation that the tree looks into: its one object, or one of its arrays (`wanted`, or else the last
 * that will do). What stands before it are its props, and what follows is kept with its closing bracket.
 */
function focusOf(node: ValueNode, text: string, wanted: number | undefined): PartNode | undefined {
  const parts = partsOf(node);
  const literals = parts.filter(({ kind }) => kind !== 'substitution');
  if (!literals.every(({ kind }) => kind === (literals.length === 1 && kind === 'object' ? 'object' : 'array')))
    return undefined;
  // In props, anything like a comment is taken for one.
  const comment = text.slice(node.start, literals.at(-1)?.start).search(/#|\/\//);
  const fit = literals.filter(({ start }) => comment < 0 || start < node.start + comment);
  return fit.find((part) => part === parts[wanted ?? -1]) ?? fit.at(-1);
}

/** A concatenation that cannot be looked into is a scalar to the tree, whatever its data are. */
function valueSpan(node: ValueNode, text: string, wanted?: number): Omit<Span, 'start' | 'keys'> {
  const focus = node.kind === 'concatenation' ? focusOf(node, text, wanted) : node;
  return {
    propsStart: node.start,
    valueStart: (focus ?? node).start,
    valueEnd: node.end,
    kind: focus?.kind === 'array' ? 'list' : focus?.kind === 'object' ? 'map' : 'scalar',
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

/** Gives an entry the value that `text` spells. Of several arrays, the one that is part number `focus` can be edited. */
export function setValueText(entry: Entry, text: string, focus?: number): void {
  const { valueStart, kind } = valueSpan(parseValueSyntax(text, entry.parent.file.options).root, text, focus);
  Object.assign(entry, { props: text.slice(0, valueStart), value: text.slice(valueStart), kind, children: undefined });
}
