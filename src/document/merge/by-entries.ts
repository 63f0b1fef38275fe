/**
 * The three-way merge of text that knows keys: the owner's few changes, replayed onto their file. An entry's key, value,
 * comment and place are merged each by itself, and the lines between entries as lines. Where both changed one, the
 * owner's stands. The result may not parse, so the caller checks it.
 */
import { groupBy, takerOf } from '../basics/values.js';
import type { Editor } from '../editor/editor.js';
import type { PathNode } from '../tree/path-node.js';
import { isItem } from '../tree/spans.js';
import { align } from './align.js';
import type { Conflict, Versions } from './by-path.js';
import { type Parts, type Unit, textOfUnit, unitsOf } from './units.js';

const isLive = (unit: Unit): boolean => unit.id !== undefined;
const isComment = (unit: Unit): boolean => !isLive(unit) && unit.parts.value !== '';

/** `conflicts` are those of the merge by path. All three have LF or all have CRLF, and end in a line end. */
export function mergeByEntries(versions: Versions<Editor>, conflicts: readonly Conflict[]): string | undefined {
  const nodes = conflicts.flatMap(({ path }) => versions.mine.nodeAt(path) ?? []);
  const contested = new Set(nodes);
  const units = unitsOf(versions, (node) => contested.has(node));
  if (!units) return undefined;
  const staying = new Set<PathNode>();
  for (let node of nodes as (PathNode | undefined)[]) for (; node; node = node.parent) staying.add(node);
  const merged = new EntryMerge(units, contested, staying).run();
  const { optionalCommas, mask } = versions.mine.file.syntax.file.grammar;
  placeCommas(merged, units, !!optionalCommas);
  const text = merged.map(textOfUnit).join('');
  return mask?.reveal(text) ?? text;
}

class EntryMerge {
  /** For each of their units, what it becomes, and the owner's units that go above and below it. */
  private readonly slots: { unit: Unit | undefined; above: Unit[]; below: Unit[] }[];
  private readonly top: Unit[] = [];
  /** How the entries of each holder are indented in each version, and in the result. */
  private readonly indents = new Map<string | undefined, Versions<string> & { merged: string }>();

  constructor(
    private readonly units: Versions<readonly Unit[]>,
    /** The owner's nodes that are in conflict; and those with all that hold them. */
    private readonly contested: ReadonlySet<PathNode>,
    private readonly staying: ReadonlySet<PathNode>,
  ) {
    this.slots = units.theirs.map((unit) => ({ unit, above: [], below: [] }));
  }

  run(): Unit[] {
    const { mine, base, theirs } = this.units;
    const [own, other] = [align(base, mine), align(base, theirs)];
    const inTheirs = new Map(other.origins.map((origin, at) => [origin, at]));
    const inMine = new Set(own.origins);
    const addedByThem = groupBy(
      [...theirs.keys()].filter((at) => other.origins[at] === undefined || !isLive(base[other.origins[at]]!)),
      (at) => theirs[at]!.id,
    );

    other.origins.forEach((origin, at) => {
      if (origin === undefined || inMine.has(origin)) return;
      // The owner has deleted it, and so has no use for what theirs says about it.
      const length = isLive(base[origin]!) && !inMine.has(origin - 1) ? (theirs[at]!.ownLength?.() ?? 0) : 0;
      for (let index = Math.max(0, at - length); index <= at; index++)
        if (index === at || other.origins[index] === undefined) this.slots[index]!.unit = undefined;
    });

    // Each of the owner's units has a place in theirs, or is to be put in, or goes.
    const kept = this.unitsThatStay(own.origins, inTheirs);
    const fates = mine.map((unit, at): number | Unit | undefined => {
      const origin = own.origins[at];
      const old = origin === undefined ? undefined : base[origin]!;
      const twin = isLive(unit) && !(old && isLive(old)) ? addedByThem.get(unit.id)?.[0] : undefined;
      const place = twin ?? (old && inTheirs.get(origin));
      if (old && twin !== undefined && inTheirs.has(origin) && inTheirs.get(origin) !== twin)
        this.slots[inTheirs.get(origin)!]!.unit = undefined;
      if (place === undefined) {
        const isOwners =
          !old ||
          kept.has(at) ||
          (isLive(unit) ? !isLive(old) : !isLive(old) ? unit.parts.value !== old.parts.value : true);
        return isOwners ? unit : undefined;
      }
      // They have made a live setting of a comment that the owner has reworded.
      if (old && !isLive(old) && !isLive(unit) && isLive(theirs[place]!) && unit.parts.value !== old.parts.value)
        return unit;
      const merged = this.mergeUnit(unit, old, theirs[place]!);
      this.slots[place]!.unit = own.moved.has(at) ? undefined : merged;
      return own.moved.has(at) ? merged : place;
    });

    let start = 0;
    for (const [at, fate] of [...fates, -1].entries()) {
      if (typeof fate !== 'number') continue;
      const previous = fates[start - 1] as number | undefined;
      // Lines that both have added in one place are added once.
      const between = theirs.slice((previous ?? -1) + 1, start === at ? 0 : fate < 0 ? undefined : fate);
      const isTheirs = takerOf(
        between.filter((unit, offset) => !isLive(unit) && other.origins[(previous ?? -1) + 1 + offset] === undefined),
        ({ parts }) => parts.value,
      );
      const run = fates
        .slice(start, at)
        .filter((one) => typeof one === 'object')
        .filter((unit) => isLive(unit) || !isTheirs(unit));
      if (run.length)
        this.insert(run, previous, typeof fates[at - 1] === 'object' && fate >= 0 ? fate : undefined, other.origins);
      start = at + 1;
    }
    const indented = (side: 'mine' | 'theirs') => (unit: Unit) => this.indented(unit, side);
    return [
      ...this.top,
      ...this.slots.flatMap(({ unit, above, below }, at) => [
        ...above.map(indented('mine')),
        ...(!unit ? [] : unit === theirs[at] ? [this.indented(unit, 'theirs')] : [unit]),
        ...below.map(indented('mine')),
      ]),
    ];
  }

  /** The entries that theirs has dropped and the owner has changed, with their comments and a blank line above those. */
  private unitsThatStay(
    origins: readonly (number | undefined)[],
    inTheirs: ReadonlyMap<number | undefined, number>,
  ): Set<number> {
    const kept = new Set<number>();
    this.units.mine.forEach((unit, at) => {
      if (!unit.node || !this.staying.has(unit.node) || (origins[at] !== undefined && inTheirs.has(origins[at])))
        return;
      const start = at - (unit.ownLength?.() ?? 0);
      for (
        let index =
          this.units.mine[start - 1]?.parts.value === '' && !isLive(this.units.mine[start - 1]!) ? start - 1 : start;
        index <= at;
        index++
      )
        kept.add(index);
    });
    return kept;
  }

  private mergeUnit(own: Unit, old: Unit | undefined, next: Unit): Unit {
    if (!old || isLive(own) !== isLive(old)) return { ...own };
    if (isLive(next) !== isLive(old)) {
      const isOwners = own.parts.value !== old.parts.value || (!!own.node && this.staying.has(own.node));
      return { ...(isOwners ? own : next) };
    }
    const pick = (part: keyof Parts): string => (own.parts[part] !== old.parts[part] ? own : next).parts[part];
    const indent = pick('indent');
    // The lines of a value go together, and keep their place below its key.
    const sameText = (a: Unit, b: Unit): boolean =>
      (a.parts.value + a.parts.rest).replace(/\n[ \t]+/g, '\n') ===
      (b.parts.value + b.parts.rest).replace(/\n[ \t]+/g, '\n');
    const isOwners =
      !sameText(own, old) ||
      (!!own.node && this.contested.has(own.node)) ||
      (sameText(next, old) && own.parts.value + own.parts.rest !== old.parts.value + old.parts.rest);
    const source = isOwners ? own : next;
    const { value, rest } = shifted(source, indent).parts;
    const hasOtherShape = !own.parts.value !== !next.parts.value;
    if (isLive(own) && !this.indents.has(own.parent) && own.depth % 1 === 0 && !indent.trim())
      this.indents.set(own.parent, {
        mine: own.parts.indent,
        base: old.parts.indent,
        theirs: next.parts.indent,
        merged: indent,
      });
    return {
      ...next,
      parts: {
        indent,
        key: hasOtherShape ? source.parts.key : pick('key'),
        value,
        comma: pick('comma'),
        comment: pick('comment'),
        rest,
      },
    };
  }

  /** A unit that only one side has, at the indentation that its neighbours have in the result. */
  private indented(unit: Unit, side: 'mine' | 'theirs'): Unit {
    const known = this.indents.get(unit.parent);
    return known && unit.parts.indent === known[side] && unit.parts.value + unit.parts.key
      ? shifted(unit, known.merged)
      : unit;
  }

  /** `run` is between the units that are at `previous` and `next` in theirs. Comments stay on what they touch from above. */
  private insert(
    run: readonly Unit[],
    previous: number | undefined,
    next: number | undefined,
    origins: readonly (number | undefined)[],
  ): void {
    const { theirs } = this.units;
    const touchesNext =
      next !== undefined && (isLive(theirs[next]!) || isComment(theirs[next]!)) && theirs[next]!.depth % 1 === 0;
    const cut = touchesNext ? run.findLastIndex((unit) => !isComment(unit)) + 1 : run.length;
    if (touchesNext) this.slots[next]!.above = run.slice(cut);
    const head = run.slice(0, cut);
    const entry = head.find(isLive);
    let place = previous ?? -1;
    // An entry goes below all that theirs has put inside the one above, and an item below their new items.
    for (let at = place + 1; entry && at < theirs.length; at++) {
      const unit = theirs[at]!;
      const isNewItem =
        origins[at] === undefined && unit.parent === entry.parent && !!entry.node && isItem(entry.node.name);
      if (isLive(unit) && unit.depth <= entry.depth && !isNewItem) break;
      if (isLive(unit)) place = at;
    }
    const list = place < 0 ? this.top : this.slots[place]!.below;
    for (const unit of head) list.push(unit);
  }
}

/** The same unit with another indentation, in all of its lines. */
function shifted(unit: Unit, indent: string): Unit {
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

/** Each entry between brackets has a comma, but for the last, which has one if the file's last had. */
function placeCommas(merged: Unit[], { mine, base, theirs }: Versions<readonly Unit[]>, areOptional: boolean): void {
  const lastCommas = (units: readonly Unit[]): Map<string | undefined, string> =>
    new Map(units.filter((unit) => unit.isInBrackets).map((unit) => [unit.parent, unit.parts.comma]));
  const [own, old, next] = [lastCommas(mine), lastCommas(base), lastCommas(theirs)];
  const ends = [...merged.keys()].filter((at) => merged[at]!.isInBrackets);
  for (const [parent, indexes] of areOptional ? [] : groupBy(ends, (at) => merged[at]!.parent)) {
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
