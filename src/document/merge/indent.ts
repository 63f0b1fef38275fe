/** Indents what one side brings into a merge as the rest of the result is. */
import { equal } from '../basics/values.js';
import type { Editor } from '../editor/editor.js';
import { type Row, mergePart } from './rows.js';
import { type Unit, isLive, wholeParts } from './units.js';
import type { Versions } from './versions.js';

/** Gives a unit the indentation that its siblings have in the result, or else the entries that were indented as it is. */
export function indenter(rows: readonly Row[]): (unit: Unit, side: 'mine' | 'theirs') => Unit {
  const models = new Map<string, string>();
  const isPlain = (unit: Unit | undefined): boolean =>
    !!unit && isLive(unit) && unit.depth % 1 === 0 && !unit.parts.indent.trim();
  const keysOf = ({ parent, parts }: Unit, side: string): string[] => [
    `${side}${parts.indent}:${parent}`,
    side + parts.indent,
  ];
  for (const row of rows as readonly Versions<Unit>[]) {
    if (!isPlain(row.mine) || !isPlain(row.base) || !isPlain(row.theirs)) continue;
    const indent = mergePart(row, 'indent');
    for (const side of ['mine', 'theirs'] as const) {
      const [near, far] = keysOf(row[side], side) as [string, string];
      if (!models.has(near)) models.set(near, indent);
      // Where such entries disagree, the unit stays as it is.
      models.set(far, (models.get(far) ?? indent) === indent ? indent : '?');
    }
  }
  return (unit, side) => {
    const margin = /^[ \t]*/.exec(unit.parts.indent)![0];
    const [near, far] = keysOf({ ...unit, parts: { ...unit.parts, indent: margin } }, side) as [string, string];
    const indent = models.get(near) ?? models.get(far) ?? '?';
    return indent === '?' ? unit : shifted(unit, indent + unit.parts.indent.slice(margin.length));
  };
}

/** A value of several lines that comes from `theirs`, as the edits by path have written it into `edited`. */
export function asEdited(unit: Unit, theirs: Editor, edited: Editor): Unit {
  const { node, parts } = unit;
  if (!node || !/\n[ \t]*\S/.test(parts.value + parts.rest) || node.keys.length > 1) return unit;
  const twin = edited.nodeAt(node.path);
  const isSame = twin?.keys.length === 1 && equal(edited.valueAt(node.path), theirs.valueAt(node.path));
  return isSame && twin.entry.keys.length === node.entry.keys.length && twin.entry.layout === node.entry.layout
    ? shifted({ ...unit, parts: wholeParts(twin.entry, twin.entry.indent).parts }, parts.indent)
    : unit;
}

/** The same unit with another indentation, in all of its lines. */
export function shifted(unit: Unit, indent: string): Unit {
  const { parts } = unit;
  const by = indent.length - parts.indent.length;
  const shift = (text: string): string =>
    by
      ? text.replace(
          /\n([ \t]*)(?=\S)/g,
          (_, own: string) => `\n${by > 0 ? (indent[0] ?? ' ').repeat(by) + own : own.slice(-by)}`,
        )
      : text;
  return { ...unit, parts: { ...parts, indent, value: shift(parts.value), rest: shift(parts.rest) } };
}
