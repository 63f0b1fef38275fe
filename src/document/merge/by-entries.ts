/**
 * The three-way merge of text that knows keys. An entry's key, value, comment and place are merged each by itself, and
 * the lines between entries as lines. Where both changed one, the owner's stands. The result may not parse, so the
 * caller checks it.
 */
import { groupBy } from '../basics/values.js';
import type { Editor } from '../editor/editor.js';
import { leadingSpace } from '../tree/lines.js';
import type { PathNode } from '../tree/path-node.js';
import type { Conflict } from './report.js';
import { asEdited, indenter, shifted } from './indent.js';
import { inMergedOrder } from './order.js';
import { type Row, mergePart, rowsOf, survivors } from './rows.js';
import { type Unit, isLive, textOfUnit, unitsOf } from './units.js';
import type { Side, Versions } from './versions.js';

/**
 * All three have LF or all have CRLF, and end in a line end. `conflicts` are those of the merge by path. Its result,
 * `edited`, is given if the owner indents by another step than theirs, and shows how new blocks are to be indented.
 */
export function mergeByEntries(
  versions: Versions<Editor>,
  conflicts: readonly Conflict[],
  edited?: Editor,
): string | undefined {
  const contested = new Set(conflicts.flatMap(({ path }) => versions.mine.nodeAt(path) ?? []));
  const units = unitsOf(versions, (node) => contested.has(node));
  if (!units) return undefined;
  const staying = new Set<PathNode>();
  for (let node of contested as Set<PathNode | undefined>) for (; node; node = node.parent) staying.add(node);

  const rows = rowsOf(units, staying);
  const indented = indenter(rows.mine);
  const fitted = (unit: Unit): Unit => (edited ? asEdited(unit, versions.theirs, edited) : unit);
  const unitOf = (row: Row): Unit => {
    const side = sideOf(row, staying);
    if (!side) return mergeParts(row as Versions<Unit>, contested, fitted);
    return indented(side === 'theirs' ? fitted(row.theirs!) : row.mine!, side);
  };
  const merged = inMergedOrder(rows, survivors(rows, units, staying)).flatMap((group) => {
    const head = group.rows.at(-1) === group.head ? unitOf(group.head) : undefined;
    return group.rows.map((row, at): Unit => {
      const side = sideOf(row, staying);
      // A comment of one side that is flush with its setting stays so.
      const isFlush = side && row[side]!.parts.indent === group.head[side]?.parts.indent;
      const unit =
        head && row === group.head
          ? head
          : head && isFlush
            ? shifted(row[side]!, leadingSpace(head.parts.indent))
            : unitOf(row);
      return { ...unit, gap: at ? '' : group.gap };
    });
  });
  const { optionalCommas, mask } = versions.mine.file.syntax.file.grammar;
  if (!optionalCommas) placeCommas(merged, units);
  const text = merged.map(textOfUnit).join('');
  return mask?.reveal(text) ?? text;
}

/** The side whose unit is taken whole: only it has one, or it has commented a setting out or in. */
function sideOf({ mine, base, theirs }: Row, staying: ReadonlySet<PathNode>): Side | undefined {
  if (!mine) return 'theirs';
  if (!base || !theirs || isLive(mine) !== isLive(base)) return 'mine';
  if (isLive(theirs) === isLive(base)) return undefined;
  return mine.parts.value !== base.parts.value || (mine.node && staying.has(mine.node)) ? 'mine' : 'theirs';
}

function mergeParts(row: Versions<Unit>, contested: ReadonlySet<PathNode>, fitted: (unit: Unit) => Unit): Unit {
  const { mine, base, theirs } = row;
  const indent = mergePart(row, 'indent');
  // The lines of a value go together, and keep their place below its key.
  const [own, old, next] = [mine, base, theirs].map(({ parts }) => parts.value + parts.rest) as [
    string,
    string,
    string,
  ];
  const isSame = (a: string, b: string): boolean =>
    a === b || a.replace(/\n[ \t]+/g, '\n') === b.replace(/\n[ \t]+/g, '\n');
  const isOwners = !isSame(own, old) || (!!mine.node && contested.has(mine.node)) || (own !== old && isSame(next, old));
  const source = isOwners ? mine : fitted(theirs);
  const { value, rest } = shifted(source, indent).parts;
  const key = !mine.parts.value !== !theirs.parts.value ? source.parts.key : mergePart(row, 'key');
  return {
    ...theirs,
    parts: { indent, key, value, comma: mergePart(row, 'comma'), comment: mergePart(row, 'comment'), rest },
  };
}

/** Each entry between brackets has a comma, but for the last, which has one if the file's last had. */
function placeCommas(merged: Unit[], { mine, base, theirs }: Versions<readonly Unit[]>): void {
  const lastCommas = (units: readonly Unit[]): Map<string | undefined, string> =>
    new Map(units.filter((unit) => unit.isInBrackets).map((unit) => [unit.parent, unit.parts.comma]));
  const [own, old, next] = [lastCommas(mine), lastCommas(base), lastCommas(theirs)];
  const ends = [...merged.keys()].filter((at) => merged[at]!.isInBrackets);
  for (const [parent, indexes] of groupBy(ends, (at) => merged[at]!.parent)) {
    const last =
      (own.get(parent) !== old.get(parent) ? own.get(parent) : undefined) ?? next.get(parent) ?? own.get(parent) ?? '';
    indexes.forEach((at, position) => {
      const unit = merged[at]!;
      const hasLeadingComma = merged[indexes[position + 1] ?? at]!.parts.indent.includes(',');
      const comma = position === indexes.length - 1 ? last : unit.parts.comma || ',';
      if (!hasLeadingComma) merged[at] = { ...unit, parts: { ...unit.parts, comma } };
    });
  }
}
