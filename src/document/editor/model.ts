/** Edits on plain data: the second opinion that the printed text must agree with. */
import type { Path } from '../basics/types.js';
import { type DataMap, childOf, isList, isMap, put, valueAt } from '../basics/values.js';

/** The map or list that is to hold `path`, made where it is missing.  */
function holderFor(data: unknown, path: Path): unknown {
  let holder: unknown = data;
  for (let level = 0; level < path.length - 1; level++) {
    let child = childOf(holder, path[level]!);
    const wantsList = typeof path[level + 1] === 'number';
    if (wantsList ? !isList(child) : !isMap(child)) assign(holder, path[level]!, (child = wantsList ? [] : {}));
    holder = child;
  }
  return holder;
}

function assign(holder: unknown, key: string | number, value: unknown): void {
  if (isList(holder)) holder[key as number] = value;
  else if (value !== undefined) put(holder as DataMap, key as string, value);
}

function insert(holder: unknown, key: string | number, value: unknown): void {
  if (isList(holder)) holder.splice(key as number, 0, value);
  else assign(holder, key, value);
}

function extract(holder: unknown, key: string | number): void {
  if (isList(holder)) holder.splice(key as number, 1);
  else delete (holder as DataMap)[key];
}

export const setData = (data: unknown, path: Path, value: unknown): void =>
  assign(holderFor(data, path), path.at(-1)!, value);

export const addData = (data: unknown, path: Path, value: unknown): void =>
  insert(holderFor(data, path), path.at(-1)!, value);

export const removeData = (data: unknown, path: Path): void => extract(valueAt(data, path.slice(0, -1)), path.at(-1)!);

export function moveData(data: unknown, path: Path, to: Path): void {
  const value = valueAt(data, path);
  const common = Math.min(path.length, to.length);
  if (path.slice(0, common).every((key, level) => key === to[level])) {
    if (to.length > path.length) setData(data, path, null);
    return setData(data, to, value);
  }
  const [source, target] = [valueAt(data, path.slice(0, -1)), holderFor(data, to)];
  extract(source, path.at(-1)!);
  insert(target, to.at(-1)!, value);
}

/** `path` up to its first key that does not exist, or all of it. */
export function firstMissing(data: unknown, path: Path): Path {
  const missing = path.findIndex((_, level) => valueAt(data, path.slice(0, level + 1)) === undefined);
  return missing < 0 ? path : path.slice(0, missing + 1);
}
