import type { Path } from '../document/basics/types.js';
import { type DataMap, childOf, isList, isMap, put } from '../document/basics/values.js';

/** `data` with `value` at `path`, sharing what is not on the way there. `undefined` takes the entry out. */
export function withValue(data: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const child = withValue(childOf(data, key), rest, value);
  if (child === undefined && childOf(data, key) === undefined) return data;
  if (typeof key === 'number')
    return (isList(data) ? data : []).toSpliced(key, 1, ...(child === undefined ? [] : [child]));
  const map: DataMap = isMap(data) ? { ...data } : {};
  if (child === undefined) delete map[key];
  else put(map, key, child);
  return map;
}
