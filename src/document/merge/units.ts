/** Cuts three versions of a document into units: lines that know which entry they are. */
import { linesOf } from '../basics/diff.js';
import { fingerprint } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { splitBefore } from '../blocks/ownership.js';
import { listAt } from '../editor/counterparts.js';
import type { Editor } from '../editor/editor.js';
import { isSpread } from '../habits/brackets.js';
import { pairItems } from '../matching/pair-items.js';
import { leadingSpace } from '../tree/lines.js';
import { type Collection, type Entry, endsLine, isDirect } from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import { bodyText, keyText, leadingComments, valueText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import { isItem } from '../tree/spans.js';
import { SIDES, type Versions, mapVersions } from './versions.js';
import { hasSameText } from './follow.js';

/** The parts of a unit's text, in order. Each is merged by itself. */
export interface Parts {
  /** With any dashes. */
  indent: string;
  /** With its separator. */
  key: string;
  value: string;
  comma: string;
  comment: string;
  /** The line end, and the lines of a block. */
  rest: string;
}

/** A line that is not blank, or the lines of an entry that is merged as a whole. */
export interface Unit {
  /** The blank lines above it. */
  gap: string;
  parts: Parts;
  /** The same for one entry in every version. Comments have none. */
  id?: string;
  /** The key that it has, or would have if it were uncommented. */
  label?: string | undefined;
  /** The id of what holds it. */
  parent?: string | undefined;
  /** The `parent` of the units that follow inside it. */
  opens?: string | undefined;
  /** How many entries hold it. A closing bracket is half a level deeper than its opening one. */
  depth: number;
  /** Where its words start, were the comment marker deleted. */
  column: number;
  /** For prose, the setting that it touches from above, live or commented out. */
  subject?: Unit | undefined;
  node?: PathNode;
  /** Whether it starts with a header, which takes in the keys below it. */
  isSection?: boolean;
  /** Whether it ends an entry that is between brackets, and so may need a comma. */
  isInBrackets?: boolean;
  /** How many of the lines above are its own comments, by the rules of `blocks/`. */
  ownLength?(): number;
}

export const isLive = (unit: Unit): boolean => unit.id !== undefined;
export const isProse = (unit: Unit): boolean => !isLive(unit) && !unit.label;

export const textOfUnit = ({ gap, parts }: Unit): string =>
  gap + parts.indent + parts.key + parts.value + parts.comma + parts.comment + parts.rest;

/** Where the prose starts that touches the unit at `index` from above. */
export function proseAbove(units: readonly Unit[], index: number): number {
  while (index > 0 && !units[index]!.gap && isProse(units[index - 1]!)) index--;
  return index;
}

/** As `proseAbove`, less what is not the entry's own, such as a heading or a template statement. */
export function ownCommentsStart(units: readonly Unit[], index: number): number {
  const length = units[index]!.ownLength?.();
  let start = length === undefined ? proseAbove(units, index) : index;
  while (length && start > index - length && !units[start]!.gap && !isLive(units[start - 1] ?? units[index]!)) start--;
  return start;
}

type Nodes = Versions<PathNode | undefined>;

/** `isWhole` picks the owner's entries that are not to be merged any further. Nothing if a document is not made of lines. */
export function unitsOf(
  versions: Versions<Editor>,
  isWhole: (node: PathNode) => boolean,
): Versions<Unit[]> | undefined {
  const ids = new Map<PathNode, string>();
  const opened = new Set<PathNode>();

  function visit(nodes: Nodes, id: string): void {
    const present = SIDES.flatMap((side) => nodes[side] ?? []);
    for (const node of present) ids.set(node, id);
    const { mine, base } = nodes;
    // What the owner has left alone, or does not have, is taken whole.
    if (id && (!mine || isWhole(mine) || hasSameText(mine, base))) return;
    // Below `a: {}`, the keys that the owner has may be there as comments.
    const isBlock = !!id && mine?.kind === 'map' && mine.entry.layout !== 'inline';
    const full = isBlock
      ? present.filter((node) => node === mine || !/^(?:\{\s*\})?$/.test(node.entry.value) || node.children.length)
      : present;
    // A document of nothing but comments is as good as any other kind.
    const kinds = new Set(full.flatMap(({ kind }) => (id || kind !== 'scalar' ? kind : [])));
    const canOpen = kinds.size < 2 && full.every(hasLinePerEntry);
    if (!canOpen) return;
    for (const node of full) opened.add(node);
    for (const [key, children] of kinds.has('list') ? pairedItems(nodes, versions) : pairedKeys(nodes))
      visit(children, `${id}/${key}`);
  }

  visit({ mine: versions.mine.root, base: versions.base.root, theirs: versions.theirs.root }, '');
  if (!opened.size) return undefined;
  return mapVersions(versions, (editor) => cutUnits(editor, ids, opened));
}

function hasLinePerEntry(node: PathNode): boolean {
  if (node.kind === 'scalar') return !node.parent && node.entry.layout === 'bare';
  return node.keys.filter(isDirect).every(({ entry }) => {
    if (entry.kind === 'scalar' || (entry.layout === 'inline' && !isSpread(entry)) || entry.separator.includes('\n'))
      return false;
    return open(entry).entries.every((child) => endsLine(child) && !child.comma.includes('\n'));
  });
}

function pairedKeys(nodes: Nodes): Map<string, Nodes> {
  const paired = new Map<string, Nodes>();
  for (const side of SIDES) {
    for (const child of nodes[side]?.members ?? []) {
      // A line that spells no key, such as an include, goes by its text.
      const key = JSON.stringify(isItem(child.name) ? [child.entry.value] : child.name);
      paired.set(key, { mine: undefined, base: undefined, theirs: undefined, ...paired.get(key), [side]: child });
    }
  }
  return paired;
}

function pairedItems(nodes: Nodes, versions: Versions<Editor>): Map<string, Nodes> {
  const paired = new Map<string, Nodes>();
  const itemsOf = (side: keyof Nodes): readonly unknown[] =>
    nodes[side] ? listAt(versions[side], nodes[side].path) : [];
  for (const side of SIDES) {
    const [items, seen] = [itemsOf(side), new Map<string, number>()];
    const pairs = side === 'base' ? undefined : pairItems(itemsOf('base'), items);
    items.forEach((item, at) => {
      const index = pairs ? pairs[at]?.index : at;
      const print = index === undefined ? fingerprint(item) : '';
      const key = String(index ?? `${print}${seen.set(print, (seen.get(print) ?? 0) + 1).get(print)}`);
      const child = nodes[side]!.child(at);
      if (child)
        paired.set(key, { mine: undefined, base: undefined, theirs: undefined, ...paired.get(key), [side]: child });
    });
  }
  return paired;
}

type Position = Pick<Unit, 'depth' | 'parent'>;

function cutUnits({ root, file }: Editor, ids: ReadonlyMap<PathNode, string>, opened: ReadonlySet<PathNode>): Unit[] {
  const units: Unit[] = [];
  const { entryStart } = file.syntax.file.grammar;

  let gap = '';
  const add = (unit: Position & Partial<Unit>, parts: Parts): void => {
    units.push({ gap, parts, column: parts.indent.length, ...unit });
    gap = '';
  };

  const addLines = (text: string, depth: number, parent: string | undefined): void => {
    for (const line of text ? linesOf(text) : []) {
      const [, indent = '', value, rest = ''] = /^([ \t]*)(.*?)(\s*)$/s.exec(line)!;
      if (!value) {
        gap += line;
        continue;
      }
      const [, space = '', words] = /^(?:#+|\/\/|;+|!) ?(\s*)(.{1,200})/.exec(value) ?? [];
      const head = words && entryStart.exec(words)?.[0];
      add(
        { depth, parent, label: head ? labelOf(head) : undefined, column: indent.length + space.length },
        { indent, key: '', value, comma: '', comment: '', rest },
      );
    }
  };

  /** `dashes` take the place of the first entry's indentation, which shares their line. */
  const addEntries = (
    { entries, tail, bracketed }: Collection,
    holder: PathNode,
    depth: number,
    dashes?: string,
  ): void => {
    const parent = ids.get(holder);
    entries.forEach((entry, index) => {
      let [node, whole] = [holder, undefined as PathNode | undefined];
      for (const { name } of entry.keys) {
        node = node.child(name) ?? node;
        whole ??= opened.has(node) ? undefined : node;
      }
      // One path may have several entries.
      const known = whole ?? node;
      const id = `${ids.get(known)} ${known.keys.length > 1 ? keyText(entry) + count(`${ids.get(known)} ${keyText(entry)}`) : ''}`;
      const indent = !index && dashes ? dashes : entry.indent;
      const margin = leadingSpace(indent);
      addLines(!index && dashes ? entry.before.replace(/^[ \t]*(?=#)/gm, margin) : entry.before, depth, parent);
      const unit = {
        id,
        depth: index || !dashes ? depth : depth - 1,
        parent,
        node: known,
        isSection: entry.layout === 'section',
        label: labelOf(keyText(entry)),
        ownLength: () => linesOf(textOf(splitBefore(entry).own)).length,
      };
      if (whole || entry.kind === 'scalar') addWhole(entry, { ...unit, isInBrackets: bracketed }, indent);
      else addOpened(entry, node, unit, indent, bracketed, depth);
    });
    addLines(tail, depth, parent);
  };

  const counts = new Map<string, number>();
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key)!;

  const addWhole = (entry: Entry, unit: Position & Partial<Unit>, indent: string): void => {
    const { above, parts, below } = wholeParts(entry, indent);
    addLines(above, unit.depth, unit.parent);
    add(unit, parts);
    addLines(below, unit.depth, unit.parent);
  };

  const addOpened = (
    entry: Entry,
    node: PathNode,
    unit: Position & Partial<Unit>,
    indent: string,
    isInBrackets: boolean,
    depth: number,
  ): void => {
    const inside = open(entry);
    const key = keyText(entry) + entry.separator;
    if (entry.layout === 'compact') return addEntries(inside, node, depth + 1, indent + key);
    const line = inside.bracketed ? inside : entry;
    if (entry.layout !== 'bare')
      add(
        { ...unit, opens: ids.get(node) },
        { indent, key, value: entry.props + inside.open, comma: '', comment: line.after, rest: line.eol },
      );
    addEntries(inside, node, depth + 1);
    if (inside.bracketed) {
      const margin = leadingSpace(inside.close);
      const parts = {
        indent: margin,
        key: '',
        value: inside.close.slice(margin.length),
        comma: entry.comma,
        comment: entry.after,
        rest: entry.eol,
      };
      add({ id: `${unit.id} end`, depth: depth + 0.5, parent: unit.parent, node, isInBrackets }, parts);
    }
    addLines(entry.below, depth, unit.parent);
  };

  addLines(root.entry.before, 0, undefined);
  addOpened(root.entry, root, { id: ' ', depth: 0, node: root }, root.entry.indent, false, 0);
  addLines(root.entry.parent.tail, 0, undefined);
  // The last unit is empty, and has the blank lines at the end.
  add({ id: 'end', depth: -1 }, { indent: '', key: '', value: '', comma: '', comment: '', rest: '' });
  placeComments(units);
  return units;
}

/**
 * Where the tree has the comments after a block depends on what was asked of it. Here they are a part of the block if they are
 * indented as its entries are, and else go with the next entry. Prose is a part of whatever its setting is.
 */
function placeComments(units: readonly Unit[]): void {
  let following = units.at(-1)!;
  for (const unit of units.toReversed()) {
    if (isLive(unit)) following = unit;
    else if (following.depth < 0) [unit.depth, unit.parent] = [1, ''];
    else if (following.depth % 1 === 0) [unit.depth, unit.parent] = [following.depth, following.parent];
  }
  /** The latest entry at each depth, down to the latest of all. */
  const trail: Unit[] = [];
  for (const unit of units) {
    if (isLive(unit)) {
      while (trail.length && trail.at(-1)!.depth >= Math.floor(unit.depth)) trail.pop();
      trail.push(unit);
    } else if (unit.label ? !unit.label.startsWith('[') : unit.parts.indent) {
      const last = trail.at(-1);
      const sibling = trail.findLast(
        ({ depth, column }) => depth > unit.depth && depth % 1 === 0 && column <= unit.column,
      );
      if (last?.opens !== undefined && last.isSection) [unit.depth, unit.parent] = [last.depth + 1, last.opens];
      else if (sibling) [unit.depth, unit.parent] = [sibling.depth, sibling.parent];
    }
  }
  for (let at = units.length - 2; at >= 0; at--) {
    const [unit, next] = [units[at]!, units[at + 1]!];
    if (!isProse(unit) || next.gap) continue;
    unit.subject = isProse(next) ? next.subject : next.depth >= 0 && next.depth % 1 === 0 ? next : undefined;
    if (unit.subject?.parts.indent === unit.parts.indent) [unit.depth, unit.parent] = [next.depth, next.parent];
  }
}

/** The text of an entry that is merged as a whole. The comments that its block starts or ends in are lines like those between entries. */
export function wholeParts(entry: Entry, indent: string): { above: string; parts: Parts; below: string } {
  const body = bodyText(entry);
  const end = entry.kind === 'scalar' ? body.length : contentEnd(body, entry.parent.file);
  const [key, below] = [keyText(entry) + entry.separator, body.slice(end) + entry.below];
  if (entry.layout !== 'compact') {
    const [value, rest] = [entry.props + valueText(entry), entry.eol + body.slice(0, end)];
    return { above: '', parts: { indent, key, value, comma: entry.comma, comment: entry.after, rest }, below };
  }
  const comments = leadingComments(body);
  return {
    above: comments.replace(/^[ \t]*(?=#)/gm, leadingSpace(indent)),
    parts: { indent, key, value: body.slice(comments.length, end).trimStart(), comma: '', comment: '', rest: '' },
    below,
  };
}

/** A key without its quotes and separator. That of a header keeps its opening brackets. */
const labelOf = (head: string): string | undefined =>
  head.replace(/^export\s+|[\s"':=\]]+/g, '').replace(/^-$/, '') || undefined;

/** Where the last line ends that is neither blank nor a comment. */
function contentEnd(body: string, file: SourceFile): number {
  // In a block scalar, a line may only look like a comment.
  if (/[|>][-+\d]*\s|"""|\x27{3}/.test(body) && file.commentsIn(body).at(-1) !== linesOf(body).at(-1)?.trim())
    return body.length;
  let end = body.length;
  for (const line of linesOf(body).reverse()) {
    if (line.trim() && !file.isComment(line.trim())) break;
    end -= line.length;
  }
  return end;
}
