/** Indents what one side brings into a merge as the rest of the result is. */
import { equal } from '../basics/values.js';
import type { Editor } from '../editor/editor.js';
import { leadingSpace } from '../tree/lines.js';
import { type Row, mergePart } from './rows.js';
import { type Unit, isLive, wholeParts } from './units.js';
import { SIDES, type Side, type Versions } from './versions.js';

/** Gives a unit the indentation that the nearest lines which were indented like it have in the result. */
export function indenter(rows: readonly Row[]): (unit: Unit, side: Side) => Unit {
  /** From near to far: its own kind among its siblings, any sibling, and the whole file. */
  const keysOf = (unit: Unit, side: Side): string[] => {
    const key = side + leadingSpace(unit.parts.indent);
    return [`${key}:${isLive(unit)}${unit.parent}`, `${key}:${unit.parent}`, key];
  };
  const isPlain = (unit: Unit | undefined): boolean => !!unit && unit.depth % 1 === 0 && !unit.parts.indent.trim();
  const shared = rows.filter((row): row is Versions<Unit> => SIDES.every((side) => isPlain(row[side])));
  if (shared.every(({ mine, theirs }) => mine.parts.indent === theirs.parts.indent)) return (unit) => unit;

  /** Null where the lines disagree. */
  const indents = new Map<string, string | null>();
  for (const row of shared) {
    const indent = mergePart(row, 'indent');
    for (const key of [...keysOf(row.mine, 'mine'), ...keysOf(row.theirs, 'theirs')])
      indents.set(key, !indents.has(key) || indents.get(key) === indent ? indent : null);
  }
  return (unit, side) => {
    const indent = indents.get(keysOf(unit, side).find((key) => indents.has(key)) ?? '');
    return typeof indent === 'string' ? shifted(unit, indent + unit.parts.indent.trimStart()) : unit;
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
