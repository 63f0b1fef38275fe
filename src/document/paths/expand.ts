/** Patterns, resolved against data. */
import { EmendError } from '../basics/errors.js';
import { OWN_VALUE, partsOf } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import { childOf, copy, isList, isMap, kindOf, valueAt } from '../basics/values.js';
import {
  ANY_DEPTH,
  ANY_ITEM,
  type Condition,
  type Pattern,
  type Segment,
  type Wildcard,
  describePath,
  isWildcard,
  startsWith,
} from './path.js';

/** What a document knows beyond its data. */
export interface Written {
  /** A map's keys, in the file's order. */
  keysOf(map: object, path: Path): string[];
  /** How a scalar that is no string is spelled. */
  spellingAt?(path: Path): string | undefined;
  readonly dottedKeys?: boolean | undefined;
  /** The key of the map at `path` that a name stands for, if not itself. */
  keyFor?(path: Path, name: string, isMap: boolean): string;
  /** The items that a new one at `path` would join. */
  itemsAt?(path: Path): readonly unknown[] | undefined;
}

export const PLAIN_DATA: Written = { keysOf: (map) => Object.keys(map) };

export interface Match {
  path: Path;
  /** What each wildcard stood for. */
  captures: readonly Path[];
}

/** The key that a segment means in `value`: an index from the front, or a map's key that was given as a number. */
function resolve(value: unknown, segment: number): string | number {
  if (isMap(value)) return Object.hasOwn(value, segment) ? String(segment) : segment;
  return segment < 0 && isList(value) && -segment <= value.length ? value.length + segment : segment;
}

/** Whether a value, which is at `path`, meets every condition. Only a map or list has fields. */
export function passes(
  value: unknown,
  conditions: readonly Condition[],
  written = PLAIN_DATA,
  path: Path = [],
): boolean {
  return conditions.every((condition) => {
    if (condition.field.length && kindOf(value) === 'scalar') return false;
    return matches(value, condition.field, written, path).some((match) => {
      const field = valueAt(value, match.path.slice(path.length));
      const own = written.dottedKeys ? childOf(field, OWN_VALUE) : undefined;
      const holds = (one: unknown, at: Path): boolean =>
        condition.holds(one, typeof one === 'string' ? undefined : written.spellingAt?.(at));
      return own === undefined || condition.holds === isMap
        ? holds(field, match.path)
        : holds(own, [...match.path, OWN_VALUE]);
    });
  });
}

/** Whether a wildcard stands for the entry at `path`. */
function selects(wildcard: Wildcard, value: unknown, path: Path, written: Written): boolean {
  if (typeof wildcard === 'function') return !!wildcard(copy(value), path.at(-1)!);
  if (typeof wildcard === 'object') return passes(value, wildcard.conditions, written, path);
  return wildcard !== ANY_ITEM || typeof path.at(-1) === 'number';
}

/** Whether a segment asks for items of a list, and not for the keys of a map like `value`. */
export function asksForItem(segment: Segment | undefined, value: unknown): boolean {
  if (typeof segment === 'object') return !isMap(value) || segment.conditions.every(({ field }) => field.length);
  return segment === ANY_ITEM || (typeof segment === 'number' && childOf(value, String(segment)) === undefined);
}

/** Whether `value` is that of a key which can be repeated, and is there once. It then stands for its own first item. */
function isSoleItem(value: unknown, path: Path, written: Written): boolean {
  const items = isList(value) ? undefined : written.itemsAt?.(path);
  return items?.length === 1 && items[0] === value;
}

/**
 * What `pattern` stands for in `data`, which is at `base`, in the file's order. Paths that do not exist are included,
 * from the last wildcard on.
 */
export function matches(data: unknown, pattern: Pattern, written = PLAIN_DATA, base: Path = []): Match[] {
  const segments = written.dottedKeys ? splitAtDots(pattern) : pattern;
  const found: Match[] = [];
  const keysIn = (value: unknown, path: Path): Iterable<string | number> =>
    isList(value) ? value.keys() : isMap(value) ? written.keysOf(value, path) : [];
  const visit = (value: unknown, path: Path, at: number, captures: readonly Path[]): void => {
    const segment = segments[at];
    if (segment === undefined) return void found.push({ path, captures });
    if (segment === ANY_DEPTH) return descend(value, path, at + 1, captures, path.length);
    if (segment === OWN_VALUE && written.dottedKeys && !isMap(value)) return visit(value, path, at + 1, captures);
    if (asksForItem(segment, value) && isSoleItem(value, path, written)) {
      if (segment === 0 || segment === -1) return visit(value, path, at + 1, captures);
      if (typeof segment === 'object' ? selects(segment, value, path, written) : segment === ANY_ITEM)
        return visit(value, path, at + 1, [...captures, [0]]);
    }
    if (!isWildcard(segment)) {
      const isMapKey = typeof segments[at + 1] === 'string';
      const key =
        typeof segment === 'string' ? (written.keyFor?.(path, segment, isMapKey) ?? segment) : resolve(value, segment);
      return visit(childOf(value, key), [...path, key], at + 1, captures);
    }
    for (const key of keysIn(value, path)) step(childOf(value, key), [...path, key], at, captures);
  };
  /** Goes on into a child that is there, if the segment at `at` stands for it. */
  const step = (child: unknown, path: Path, at: number, captures: readonly Path[]): void => {
    const segment = segments[at]!;
    if (segment === path.at(-1)) visit(child, path, at + 1, captures);
    else if (isWildcard(segment) && selects(segment, child, path, written))
      visit(child, path, at + 1, [...captures, path.slice(-1)]);
  };
  // With several `..`, many ways lead into the same value.
  const searched: Set<unknown>[] = [];
  const descend = (value: unknown, path: Path, at: number, captures: readonly Path[], top: number): void => {
    if (typeof value !== 'object' || (searched[at] ??= new Set()).has(value)) return;
    searched[at].add(value);
    for (const key of keysIn(value, path)) {
      const child = childOf(value, key);
      if (key !== segments[at] && !isWildcard(segments[at]!) && kindOf(child) === 'scalar') continue;
      step(child, [...path, key], at, [...captures, path.slice(top)]);
      descend(child, [...path, key], at, captures, top);
    }
  };
  visit(data, base, 0, []);
  if (segments.filter((segment) => segment === ANY_DEPTH).length < 2) return found;
  return [...new Map(found.map((match) => [JSON.stringify(match.path), match])).values()];
}

export const splitAtDots = (pattern: Pattern): Pattern =>
  pattern.flatMap((segment): Segment[] => (typeof segment === 'string' ? partsOf(segment) : [segment]));

export const expand = (data: unknown, pattern: Pattern, written = PLAIN_DATA): Path[] =>
  matches(data, pattern, written).map(({ path }) => path);

/** The matches in an order for editing: one that is inside another comes before it. */
export function innermostFirst(found: readonly Match[]): Match[] {
  const [ordered, open]: [Match[], Match[]] = [[], []];
  for (const match of found) {
    while (open.length && !startsWith(match.path, open.at(-1)!.path)) ordered.push(open.pop()!);
    open.push(match);
  }
  return ordered.concat(open.reverse());
}

/** `target` with its wildcards filled in by what those of `source` stood for. */
export function substitute(target: Pattern, source: Pattern, { captures }: Match): Path {
  let used = 0;
  return target.flatMap((segment) => {
    if (typeof segment === 'object' || typeof segment === 'function') {
      throw new EmendError(
        'BAD_PATH',
        `The target ${describePath(target)} has a filter; write * for what the source's matched`,
      );
    }
    const keys = isWildcard(segment) ? captures[used++] : [segment];
    if (keys) return keys;
    throw new EmendError('BAD_PATH', `${describePath(target)} has more wildcards than ${describePath(source)}`);
  });
}

/** Where `path` is once an item was put in (`by` 1) or taken out (`by` -1) at `at`. */
export function shifted(path: Path, at: Path, by: 1 | -1): Path {
  const level = at.length - 1;
  const [index, own] = [at[level], path[level]];
  const isSameList = at.every((key, depth) => depth === level || key === path[depth]);
  if (!isSameList || typeof index !== 'number' || typeof own !== 'number') return path;
  return own > index || (by > 0 && own === index) ? path.with(level, own + by) : path;
}
