/** Joins the units of three versions into rows, and decides which rows the merged file has. */
import { groupBy } from '../basics/values.js';
import type { PathNode } from '../tree/path-node.js';
import { align, settingKeyOf, tokenOf } from './align.js';
import { type Parts, type Unit, isLive, isProse, ownCommentsStart, proseAbove } from './units.js';
import type { Versions } from './versions.js';

/** One entry or comment, in each version that has it. */
export type Row = Versions<Unit | undefined>;

/** The owner's part if they have changed it, and else theirs. */
export const mergePart = (row: Versions<Unit>, part: keyof Parts): string =>
  (row.mine.parts[part] !== row.base.parts[part] ? row.mine : row.theirs).parts[part];

/** The rows of each version, in its order. `staying` are the owner's nodes that the merge of data has kept against theirs. */
export function rowsOf(
  { mine, base, theirs }: Versions<readonly Unit[]>,
  staying: ReadonlySet<PathNode>,
): Versions<Row[]> {
  const old = base.map((unit): Row => ({ mine: undefined, base: unit, theirs: undefined }));
  const single = (side: keyof Row, unit: Unit): Row => ({
    mine: undefined,
    base: undefined,
    theirs: undefined,
    [side]: unit,
  });
  const join = (side: keyof Row, units: readonly Unit[]): Row[] =>
    align(base, units).map((origin, at) =>
      origin === undefined ? single(side, units[at]!) : Object.assign(old[origin]!, { [side]: units[at] }),
    );
  const [own, next] = [join('mine', mine), join('theirs', theirs)];

  const indexes = new Map(next.map((row, at) => [row, at]));
  const separate = (at: number): void => {
    if (own[at]!.theirs) next[indexes.get(own[at]!)!] = single('theirs', own[at]!.theirs);
    own[at]!.theirs = undefined;
  };
  own.forEach((row, at) => {
    if (cannotBeOne(row)) separate(at);
    // A dropped setting that stays keeps its comments, although theirs may have given them to another.
    if (staysThoughDropped(own, mine, at, staying))
      for (let index = ownCommentsStart(mine, at); index < at; index++) if (mine[index]!.subject) separate(index);
  });
  for (const [at, twin] of twinsAmong(own, old, next)) {
    own[at]!.mine = undefined;
    own[at] = Object.assign(next[twin]!, { mine: mine[at] });
  }
  return { mine: own, base: old, theirs: next };
}

/** Of a commented-out setting, theirs has made a live one, and the owner another comment or a setting elsewhere. */
function cannotBeOne({ mine, base, theirs }: Row): boolean {
  if (!mine || !base || !theirs || isLive(base) || !isLive(theirs)) return false;
  return isLive(mine) ? mine.id !== theirs.id : mine.parts.value !== base.parts.value;
}

const isNewIn = (row: Row, side: keyof Row): boolean => !row.base || tokenOf(row.base) !== tokenOf(row[side]!);

/** Whether theirs has dropped a setting, live or commented out, and the owner has changed it or written about it. */
function staysThoughDropped(
  rows: readonly Row[],
  units: readonly Unit[],
  at: number,
  staying: ReadonlySet<PathNode>,
): boolean {
  const [row, unit] = [rows[at]!, units[at]!];
  if (row.theirs || !row.base || isProse(unit)) return false;
  if (isNewIn(row, 'mine')) return true;
  if (unit.node) return staying.has(unit.node);
  return rows.slice(proseAbove(units, at), at).some((one) => isNewIn(one, 'mine') && !one.theirs);
}

/** What both sides have written is one row: for such rows of the owner's, the index of theirs. */
function twinsAmong(own: readonly Row[], old: readonly Row[], next: Row[]): Map<number, number> {
  const oldIndexes = new Map(old.map((row, at) => [row, at]));
  const twins = new Map<number, number>();
  const isLoose = (row: Row, at: number): boolean => {
    if (!row.theirs) return true;
    if (isLive(row.theirs)) return false;
    // A repeated line may have been taken for another that the owner deleted.
    return isNewIn(row, 'mine') || oldIndexes.get(own[at + 1]!) !== oldIndexes.get(row)! + 1;
  };
  const news = [...own.keys()].filter((at) => isLoose(own[at]!, at));
  const free = new Set([...next.keys()].filter((at) => !next[at]!.mine || isNewIn(next[at]!, 'theirs')));
  if (!news.length || !free.size) return twins;
  const origins = align(
    next.map((row) => row.theirs!),
    own.map((row) => row.mine!),
  );
  const take = (at: number, twin: number | undefined): void => {
    if (twin === undefined || !free.has(twin)) return;
    // Its row may have a unit of the owner's already. If they have not touched that one, theirs has replaced it.
    const row = next[twin]!;
    if (row.mine && row !== own[at]) {
      next[twin] = { mine: undefined, base: undefined, theirs: row.theirs };
      row.theirs = undefined;
    }
    free.delete(twin);
    twins.set(at, twin);
  };
  for (const at of news) {
    const twin = origins[at];
    const [unit, other] = [own[at]!.mine!, next[twin ?? -1]?.theirs];
    const haveOneSubject = !unit.subject || !other?.subject || unit.subject.label === other.subject.label;
    const isElsewhere = own[at]!.theirs && !isNewIn(own[at]!, 'mine') && origins[at + 1] !== twin! + 1;
    if (other && tokenOf(other) === tokenOf(unit) && haveOneSubject && !isElsewhere) take(at, twin);
  }
  // A new setting that the owner has as a comment stays a comment.
  const added = groupBy(
    [...free].filter((at) => !next[at]!.base && isLive(next[at]!.theirs!)),
    (at) => settingKeyOf(next[at]!.theirs!),
  );
  for (const at of news) {
    const { mine, base } = own[at]!;
    if (!twins.has(at) && !base && !isLive(mine!) && mine!.label) take(at, added.get(settingKeyOf(mine!))?.[0]);
  }
  return twins;
}

/** The rows that the merged file has. */
export function survivors(
  rows: Versions<readonly Row[]>,
  units: Versions<readonly Unit[]>,
  staying: ReadonlySet<PathNode>,
): Set<Row> {
  const alive = new Set<Row>();

  rows.mine.forEach((row, at) => {
    if (row.theirs || isNewIn(row, 'mine')) alive.add(row);
    if (staysThoughDropped(rows.mine, units.mine, at, staying))
      for (const one of rows.mine.slice(ownCommentsStart(units.mine, at), at + 1)) alive.add(one);
  });

  const oldIndexes = new Map(rows.base.map((row, at) => [row, at]));
  /** The commented-out setting whose deeper lines are being passed, if the owner has deleted it. */
  let deleted: Unit | undefined;
  rows.theirs.forEach((row, at) => {
    const unit = row.theirs!;
    if (deleted && (isLive(unit) || unit.column <= deleted.column)) deleted = undefined;
    if (!row.base && !deleted) alive.add(row);
    if (row.base && !row.mine && !isLive(unit) && unit.label) deleted ??= unit;
    if (isProse(unit) && (unit.subject || (isProse(units.theirs[at + 1]!) && !units.theirs[at + 1]!.gap))) return;

    // This ends a paragraph, or is the setting that it is about.
    const isFree = isProse(unit);
    const paragraph = rows.theirs.slice(proseAbove(units.theirs, at), isFree ? at + 1 : at);
    const own = (): Row[] => (isFree ? paragraph : rows.theirs.slice(ownCommentsStart(units.theirs, at), at));
    if (row.base && !row.mine && !isLive(row.base) && isLive(unit)) {
      // The owner has deleted only a comment. The setting is new.
      for (const one of [...own(), row]) alive.add(one);
    } else if (paragraph.some(({ base }) => !base)) {
      const index = oldIndexes.get(row) ?? 0;
      const old = isFree ? paragraph.filter(({ base }) => base) : rows.base.slice(proseAbove(units.base, index), index);
      if (isOverruled(old, !isFree && !alive.has(row))) for (const one of own()) if (!one.mine) alive.delete(one);
    }
  });
  return alive;
}

/** Whether the owner has no use for new lines in a comment, which had the lines `old`. */
function isOverruled(old: readonly Row[], isSettingDeleted: boolean): boolean {
  if (!old.length) return isSettingDeleted;
  const isRewrittenBy = (side: keyof Row): boolean => old.every((row) => !row[side] || isNewIn(row, side));
  return old.every(({ mine }) => !mine) || (isRewrittenBy('mine') && isRewrittenBy('theirs'));
}
