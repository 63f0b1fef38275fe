/** The order of the merged rows, and the blank lines between them. */
import { longestCommonRun } from '../basics/sequence.js';
import { groupBy } from '../basics/values.js';
import { isItem } from '../tree/spans.js';
import type { Row } from './rows.js';
import { type Unit, isLive, isProse } from './units.js';
import { type Side, type Versions, mapVersions } from './versions.js';

/** A setting with the comments above it, or one line of a comment that is about none. They move as one. */
export interface Group {
  /** The last of its rows. */
  head: Row;
  rows: Row[];
  /** The blank lines above it. */
  gap: string;
}

export function inMergedOrder(rows: Versions<readonly Row[]>, alive: ReadonlySet<Row>): Group[] {
  const heads = headsOf(rows);
  const headOf = (row: Row): Row => heads.get(row) ?? row;
  const comments = mapVersions(rows, (some) =>
    groupBy(
      some.filter((row) => heads.has(row)),
      headOf,
    ),
  );
  const settings = mapVersions(rows, (some) => some.filter((row) => !heads.has(row)));
  const borders = mapVersions(rows, (some, side) => bordersIn(some, side, headOf));

  const groups: Group[] = [];
  const gone = new Set<Row | undefined>();
  for (const head of mergeOrders(settings, skipAmongSettings(settings, borders))) {
    const above = mapVersions(comments, (byHead) => byHead.get(head) ?? []);
    // The owner's remark stays nearest to its setting.
    const all = [...mergeOrders(above, (_, side, next) => side === 'mine' && !next.mine), head];
    const kept = all.filter((row) => alive.has(row));
    if (!kept.length) gone.add(head);
    else groups.push({ head, rows: kept, gap: gapBetween(groups.at(-1)?.head, head, borders, gone) });
  }
  return groups;
}

/** For each comment that is about a setting, that setting. */
function headsOf(rows: Versions<readonly Row[]>): Map<Row, Row> {
  const subjects = mapVersions(rows, (some, side) => {
    const found = new Map<Row, Row>();
    for (let at = some.length - 1, head = some[at]!; at >= 0; at--) {
      if (some[at]![side]!.subject) found.set(some[at]!, head);
      else head = some[at]!;
    }
    return found;
  });
  const heads = new Map<Row, Row>();
  for (const side of ['mine', 'theirs'] as const) {
    /** The line below in the same comment. A line that only this side has goes where that one does. */
    let below: Row | undefined;
    for (const row of rows[side].toReversed()) {
      const [own, old, next] = [subjects.mine.get(row), subjects.base.get(row), subjects.theirs.get(row)];
      const isShared = row.mine && row.theirs;
      const alone = subjects[side].has(row) && below ? heads.get(below) : subjects[side].get(row);
      const head = isShared ? (own !== old || !row.base ? own : next) : alone;
      if (head) heads.set(row, head);
      below = isProse(row[side]!) && subjects[side].has(row) ? row : undefined;
    }
  }
  return heads;
}

/** Whether `row`, which `side` puts in, goes below `next` although it follows the row above that. */
type Skip = (row: Row, side: Side, next: Row) => boolean;

/** The order of theirs, but for what the owner has moved. A row that one side has follows the same row as it does there. */
function mergeOrders(versions: Versions<readonly Row[]>, skips: Skip): Row[] {
  const { mine, theirs } = versions;
  if (mine.length === theirs.length && mine.every((row, at) => row === theirs[at])) return [...mine];
  const following = new Map<Row | undefined, Row | undefined>();
  const put = (row: Row, after: Row | undefined): void => {
    following.set(row, following.get(after)).set(after, row);
  };
  /** Whether the other side has taken a comment into another table, where nothing is to follow it. */
  const hasLeft = (row: Row | undefined, side: Side): boolean =>
    !!row?.base && !!row.mine && !!row.theirs && row.mine.parent !== row.theirs.parent && !inPlace[side].has(row);
  const insert = (rows: readonly Row[], side: Side): void =>
    rows.forEach((row, at) => {
      if (following.has(row)) return;
      while (hasLeft(rows[at - 1], side)) at--;
      let after = rows[at - 1];
      for (let next; (next = following.get(after)) && skips(row, side, next);) after = next;
      put(row, after);
    });

  const shared = mapVersions(versions, (rows) => rows.filter((row) => row.mine && row.base && row.theirs));
  const unmoved = unmovedByOwner(shared);
  const inPlace = { mine: new Set(longestCommonRun(shared.base, shared.theirs)), theirs: unmoved };
  theirs.filter((row) => unmoved.has(row)).forEach((row, at, all) => put(row, all[at - 1]));
  insert(shared.mine, 'mine');
  insert(theirs, 'theirs');
  insert(mine, 'mine');

  const order: Row[] = [];
  for (let row = following.get(undefined); row; row = following.get(row)) order.push(row);
  return order;
}

/** Of two rows that changed places, either may have been moved. If both sides have put one in the same place, it is that one. */
function unmovedByOwner(shared: Versions<readonly Row[]>): Set<Row> {
  const { mine, base, theirs } = mapVersions(shared, (rows) => new Map(rows.map((row, at) => [row, rows[at - 1]])));
  const isMovedByBoth = (row: Row): boolean => mine.get(row) !== base.get(row) && mine.get(row) === theirs.get(row);
  return new Set(
    longestCommonRun(
      shared.base,
      shared.mine.filter((row) => !isMovedByBoth(row)),
    ),
  );
}

function skipAmongSettings(settings: Versions<readonly Row[]>, borders: Versions<Borders>): Skip {
  const indexes = mapVersions(settings, (rows) => new Map(rows.map((row, at) => [row, at])));
  const isSetApart = (row: Row, side: Side): boolean => !!borders[side].above.get(row)?.gap;
  /** Whether the owner wrote it at the top of an old paragraph. */
  const leadsOldRow = (row: Row): boolean => {
    for (let at = indexes.mine.get(row)! + 1; !isSetApart(settings.mine[at]!, 'mine'); at++)
      if (settings.mine[at]!.theirs) return settings.mine[at]!.mine!.depth === row.mine!.depth;
    return false;
  };
  return (row, side, next) => {
    const [unit, other] = [row[side]!, next[side] ?? next.theirs ?? next.mine!];
    // It may not part an entry from what is inside it.
    if (other.depth > unit.depth) return (indexes[side].get(next) ?? -1) < indexes[side].get(row)!;
    if (unit.isSection && other.depth === unit.depth && isLive(other) && !other.isSection) return true;
    if (side === 'theirs' || next.mine || other.depth < unit.depth) return false;
    if (unit.node && isItem(unit.node.name)) return isLive(other);
    return isSetApart(row, 'mine') && (!isSetApart(next, 'theirs') || leadsOldRow(row));
  };
}

/** Where two groups meet in one version. */
interface Border {
  upper: Row | undefined;
  lower: Row;
  gap: string;
  /** By how many levels the text goes in or out there. */
  step: number;
}

interface Borders {
  above: Map<Row, Border>;
  below: Map<Row | undefined, Border>;
}

function bordersIn(rows: readonly Row[], side: keyof Row, headOf: (row: Row) => Row): Borders {
  const borders: Borders = { above: new Map(), below: new Map() };
  rows.forEach((row, at) => {
    const previous = rows[at - 1];
    const [upper, lower] = [previous && headOf(previous), headOf(row)];
    if (upper === lower) return;
    const border = { upper, lower, gap: row[side]!.gap, step: stepBetween(previous?.[side], row[side]!) };
    if (!borders.above.has(lower)) borders.above.set(lower, border);
    borders.below.set(upper, border);
  });
  return borders;
}

const stepBetween = (upper: Unit | undefined, lower: Unit): number => Math.sign(lower.depth - (upper?.depth ?? -2));

function gapBetween(
  upper: Row | undefined,
  lower: Row,
  borders: Versions<Borders>,
  gone: ReadonlySet<Row | undefined>,
): string {
  const { mine, base, theirs } = mapVersions(borders, ({ above }) => {
    const border = above.get(lower);
    return border && border.upper === upper ? border.gap : undefined;
  });
  const known = mine !== base ? (mine ?? theirs) : (theirs ?? mine);
  if (known !== undefined) return known;
  const step = stepBetween(upper && (upper.mine ?? upper.theirs), (lower.mine ?? lower.theirs)!);
  const isOwners = borders.mine.above.get(lower)?.gap !== borders.base.above.get(lower)?.gap;
  const sides = isOwners ? [borders.mine, borders.theirs] : [borders.theirs, borders.mine];
  // If all that stood between them is gone, the widest of those gaps is left.
  for (const { above } of sides) {
    const passed: Border[] = [];
    for (
      let border = above.get(lower);
      border && passed.length <= gone.size;
      border = gone.has(border.upper) ? above.get(border.upper!) : undefined
    )
      passed.push(border);
    const gaps = passed.at(-1)?.upper === upper ? passed.filter((one) => one.step === step).map(({ gap }) => gap) : [];
    if (gaps.length) return gaps.reduce((a, b) => (b.length > a.length ? b : a));
  }
  // They meet in neither version, so go by where one of them meets its like.
  const near = [...sides.map(({ above }) => above.get(lower)), ...sides.map(({ below }) => below.get(upper))];
  return (near.find((border) => border?.step === step) ?? near.find(Boolean))?.gap ?? '';
}
