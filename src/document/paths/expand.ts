/** Paths and patterns, resolved against data. */
import { EmendError } from '../basics/errors.js';
import { ANY_ITEM, type Pattern, describePath, isWildcard } from './path.js';
import type { Path } from '../basics/types.js';
import { childOf, isList, isMap } from '../basics/values.js';

type KeysOf = (map: object, path: Path) => string[];

/** The key that a segment means in `value`: an index from the front, or a map's key that was given as a number. */
function resolve(value: unknown, segment: string | number): string | number {
  if (typeof segment === 'string') return segment;
  if (isMap(value)) return Object.hasOwn(value, segment) ? String(segment) : segment;
  return segment < 0 && isList(value) && -segment <= value.length ? value.length + segment : segment;
}

/** The paths that `pattern` stands for. Those that do not exist are included, from the last wildcard on. */
export function expand(data: unknown, pattern: Pattern, keysOf: KeysOf): Path[] {
  const paths: Path[] = [];
  const visit = (value: unknown, path: Path): void => {
    const segment = pattern[path.length];
    if (segment === undefined) return void paths.push(path);
    const keys = !isWildcard(segment)
      ? [resolve(value, segment)]
      : isList(value)
        ? value.keys()
        : isMap(value) && segment !== ANY_ITEM
          ? keysOf(value, path)
          : [];
    for (const key of keys) visit(childOf(value, key), [...path, key]);
  };
  visit(data, []);
  return paths;
}

/** `target` with its wildcards filled in by what those of `source` matched in `match`. */
export function substitute(target: Pattern, source: Pattern, match: Path): Path {
  const captured = match.filter((_, index) => isWildcard(source[index]!));
  return target.map((segment) => {
    const key = isWildcard(segment) ? captured.shift() : segment;
    if (key !== undefined) return key;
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
