/** Three versions of a document as rows that know which entry they are. */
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
import type { Versions } from './by-path.js';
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

/** A line, or the lines of an entry that is merged as a whole. */
export interface Unit {
  parts: Parts;
  /** The same for one entry in every version. Blank lines and comments have none. */
  id?: string;
  /** The key that it has, or would have if it were uncommented. */
  label?: string | undefined;
  /** The id of what holds its entry, or for a comment, the next entry. */
  parent?: string | undefined;
  depth: number;
  node?: PathNode;
  /** Whether it ends an entry that is between brackets, and so may need a comma. */
  isInBrackets?: boolean;
  /** How many of the units above are its own comments. */
  ownLength?(): number;
}

export const textOfUnit = ({ parts }: Unit): string =>
  parts.indent + parts.key + parts.value + parts.comma + parts.comment + parts.rest;

const SIDES = ['mine', 'base', 'theirs'] as const;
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
    const { mine, base, theirs } = nodes;
    const isSame = hasSameText(base, mine) && hasSameText(base, theirs);
    const canOpen = present.every((node) => node.kind === present[0]!.kind && hasLinePerEntry(node));
    if (id && (!mine || present.length < 2 || isSame || isWhole(mine) || !canOpen)) return;
    if (!canOpen) return;
    for (const node of present) opened.add(node);
    for (const [key, children] of present[0]!.kind === 'list' ? pairedItems(nodes, versions) : pairedKeys(nodes))
      visit(children, `${id}/${key}`);
  }

  visit({ mine: versions.mine.root, base: versions.base.root, theirs: versions.theirs.root }, '');
  if (!opened.size) return undefined;
  const [mine, base, theirs] = SIDES.map((side) => cutUnits(versions[side], ids, opened)) as [Unit[], Unit[], Unit[]];
  return { mine, base, theirs };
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

function cutUnits({ root, file }: Editor, ids: ReadonlyMap<PathNode, string>, opened: ReadonlySet<PathNode>): Unit[] {
  const units: Unit[] = [];
  const { entryStart } = file.syntax.file.grammar;

  const addLines = (text: string, depth: number, parent: string | undefined): void => {
    for (const line of linesOf(text)) {
      const [, indent, value, rest] = /^([ \t]*)(.*?)(\s*)$/s.exec(line)!;
      const words = /^(?:#+|\/\/|;+|!)\s*(.{1,200})/.exec(value!)?.[1];
      const head = words && entryStart.exec(words)?.[0];
      const label = head ? labelOf(head) : undefined;
      units.push({
        parts: { indent: indent!, key: '', value: value!, comma: '', comment: '', rest: rest! },
        depth,
        parent,
        label,
      });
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
        depth,
        parent,
        node: known,
        label: labelOf(keyText(entry)),
        ownLength: () => linesOf(textOf(splitBefore(entry).own)).length,
      };
      if (whole || entry.kind === 'scalar') addWhole(entry, { ...unit, isInBrackets: bracketed }, indent);
      else addOpened(entry, node, unit, indent, bracketed);
    });
    addLines(tail, depth, parent);
  };

  const counts = new Map<string, number>();
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key)!;

  const addWhole = (entry: Entry, unit: Omit<Unit, 'parts'>, indent: string): void => {
    const body = bodyText(entry);
    // The comments that a block ends in are lines like those between entries.
    const end = entry.kind === 'scalar' ? body.length : contentEnd(body, file.syntax.file);
    const key = keyText(entry) + entry.separator;
    if (entry.layout === 'compact') {
      const comments = leadingComments(body);
      addLines(comments.replace(/^[ \t]*(?=#)/gm, leadingSpace(indent)), unit.depth, unit.parent);
      units.push({
        ...unit,
        parts: { indent, key, value: body.slice(comments.length, end).trimStart(), comma: '', comment: '', rest: '' },
      });
    } else {
      const value = entry.props + valueText(entry);
      units.push({
        ...unit,
        parts: { indent, key, value, comma: entry.comma, comment: entry.after, rest: entry.eol + body.slice(0, end) },
      });
    }
    addLines(body.slice(end) + entry.below, unit.depth, unit.parent);
  };

  const addOpened = (
    entry: Entry,
    node: PathNode,
    unit: Omit<Unit, 'parts'> & { id: string },
    indent: string,
    isInBrackets: boolean,
  ): void => {
    const inside = open(entry);
    const key = keyText(entry) + entry.separator;
    if (entry.layout === 'compact') return addEntries(inside, node, unit.depth + 1, indent + key);
    const line = inside.bracketed ? inside : entry;
    if (entry.layout !== 'bare')
      units.push({
        ...unit,
        parts: { indent, key, value: entry.props + inside.open, comma: '', comment: line.after, rest: line.eol },
      });
    addEntries(inside, node, unit.depth + 1);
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
      units.push({ parts, id: `${unit.id} end`, depth: unit.depth + 0.5, parent: unit.parent, node, isInBrackets });
    }
    addLines(entry.below, unit.depth, unit.parent);
  };

  addLines(root.entry.before, 0, undefined);
  addOpened(root.entry, root, { id: ' ', depth: 0, node: root }, root.entry.indent, false);
  addLines(root.entry.parent.tail, 0, undefined);
  return units;
}

const labelOf = (head: string): string | undefined =>
  head.replace(/^export\s+|[\s"':=]+/g, '').replace(/^-$/, '') || undefined;

/** Where the last line ends that is neither blank nor a comment. */
function contentEnd(body: string, file: SourceFile): number {
  // In a block scalar, a line may only look like a comment.
  if (/[|>][-+\d]*\s|"""|\x27{3}/.test(body) && file.commentsIn(body).at(-1) !== linesOf(body).at(-1)?.trim())
    return body.length;
  let end = body.length;
  for (let start; end > 0; end = start) {
    const line = body.slice((start = body.lastIndexOf('\n', end - 2) + 1), end).trim();
    if (line && !file.isComment(line)) break;
  }
  return end;
}
