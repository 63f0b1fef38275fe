/** Plain data, and the wrappers that say how a value is to be written. */

export type DataMap = Record<string, unknown>;
export type Kind = 'scalar' | 'map' | 'list';

// Wrappers are known by a shared symbol, since a migration file may load its own copy of this module.
const WRAPPER = Symbol.for('emend.wrapper');

/** A number that is written as a float even when it is whole. Made by `float`. */
export interface Float {
  readonly value: number;
}

/** Source text that is written as it is. Made by `raw`. */
export interface Raw {
  readonly text: string;
}

/** Writes a whole number as a float: `float(2)` is `2.0`. */
export const float = (value: number): Float => wrap('float', { value });

/** Writes source text, which must parse as one value: `raw('0o644')`. */
export const raw = (text: string): Raw => wrap('raw', { text });

const wrap = <T extends object>(kind: string, fields: T): T =>
  Object.freeze(Object.assign(Object.create({ [WRAPPER]: kind }) as object, fields));

/** Nothing at all after a key, which YAML reads as null. */
export const NO_VALUE = /* @__PURE__ */ raw('');

const wrapperOf = (value: unknown): unknown => (value as { [WRAPPER]?: string } | null | undefined)?.[WRAPPER];
export const isFloat = (value: unknown): value is Float => wrapperOf(value) === 'float';
export const isRaw = (value: unknown): value is Raw => wrapperOf(value) === 'raw';

export function isMap(value: unknown): value is DataMap {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return true;
  // A plain object of another realm, as test runners make them.
  return Object.getPrototypeOf(prototype) === null;
}

export const isList = (value: unknown): value is unknown[] => Array.isArray(value);

export const kindOf = (value: unknown): Kind => (isList(value) ? 'list' : isMap(value) ? 'map' : 'scalar');

export function entriesOf(value: unknown): [string | number, unknown][] {
  return isList(value) ? [...value.entries()] : isMap(value) ? Object.entries(value) : [];
}

export function isEmptyCollection(value: unknown): boolean {
  if (!isMap(value)) return isList(value) && value.length === 0;
  for (const key in value) if (Object.hasOwn(value, key)) return false;
  return true;
}

/** Assigns an own property, also when it is called `__proto__`. */
export function put(map: DataMap, key: string, value: unknown): void {
  if (key === '__proto__')
    Object.defineProperty(map, key, { value, writable: true, enumerable: true, configurable: true });
  else map[key] = value;
}

/** A map that lists its keys in the given order. A plain object lists those that look like indexes first. */
export function orderedMap(entries: readonly (readonly [string, unknown])[]): DataMap {
  return new Proxy(Object.fromEntries(entries), { ownKeys: () => entries.map(([key]) => key) });
}

export function childOf(value: unknown, key: string | number): unknown {
  if (typeof key === 'number') return isList(value) ? value[key] : undefined;
  return isMap(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

export const valueAt = (data: unknown, path: readonly (string | number)[]): unknown => path.reduce(childOf, data);

/** A map or list like `value`, with each child replaced. */
export function mapChildren(value: unknown, change: (child: unknown, key: string | number) => unknown): unknown {
  if (isList(value)) return Array.from(value, change);
  const result: DataMap = {};
  for (const key of Object.keys(value as DataMap)) put(result, key, change((value as DataMap)[key], key));
  return result;
}

export function copy(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(copy);
  // Subclasses of Date carry the kind of a TOML date in the text that they give.
  if (value instanceof Date) return new (value.constructor as DateConstructor)(value.toISOString());
  if (!isMap(value)) return value;
  // Each start of a program comes through here before anything is compiled, so the usual child costs no call.
  const map: DataMap = {};
  for (const key of Object.keys(value)) {
    const child = value[key];
    if (typeof child !== 'object' && key !== '__proto__') map[key] = child;
    else put(map, key, copy(child));
  }
  return map;
}

/** Whether two values are the same data. The order of keys does not count. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  if (isList(a)) {
    if (!isList(b) || a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++)
      if (a[index] !== b[index] && !equal(a[index], b[index])) return false;
    return true;
  }
  if (a instanceof Date) return b instanceof Date && a.toISOString() === b.toISOString();
  if (isList(b) || b instanceof Date) return false;
  const [keys, otherKeys] = [Object.keys(a), Object.keys(b)];
  if (keys.length !== otherKeys.length) return false;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    if ((key !== otherKeys[index] && !Object.hasOwn(b, key)) || !equal((a as DataMap)[key], (b as DataMap)[key]))
      return false;
  }
  return true;
}

/** Text that is the same exactly for equal data. */
export function fingerprint(value: unknown): string {
  if (isList(value)) return `[${value.map(fingerprint).join()}]`;
  if (value instanceof Date) return `date ${value.toISOString()}`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || !value) return String(value);
  const pairs = Object.entries(value).map(([key, child]) => `${JSON.stringify(key)}:${fingerprint(child)}`);
  return `{${pairs.sort().join()}}`;
}

export function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || !value || value instanceof Date) return false;
  if (depth <= 0) return true;
  for (const key in value) if (isDeeperThan((value as DataMap)[key], depth - 1)) return true;
  return false;
}

/** An integer as documents hold it: a number where that is exact. */
export const narrowInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

const itself = (item: unknown): unknown => item;

/** A test that passes once for each of `list`. Items with the same `keyOf` are equal. */
export function takerOf<T>(list: readonly T[], keyOf: (item: T) => unknown = itself): (item: T) => boolean {
  const counts = new Map<unknown, number>();
  for (const key of list.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return (item) => {
    const key = keyOf(item);
    const count = counts.get(key);
    if (count) counts.set(key, count - 1);
    return !!count;
  };
}

/** `list` less one occurrence of each of `taken`. */
export function without(list: readonly string[], taken: readonly string[]): string[];
export function without<T>(list: readonly T[], taken: readonly T[], keyOf: (item: T) => unknown): T[];
export function without<T>(list: readonly T[], taken: readonly T[], keyOf?: (item: T) => unknown): T[] {
  if (!list.length || !taken.length) return [...list];
  const isTaken = takerOf(taken, keyOf);
  return list.filter((item) => !isTaken(item));
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export const isCommonScalar = (value: unknown): boolean =>
  ['string', 'number', 'bigint', 'boolean'].includes(typeof value);

/** A value as messages name its type. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (isList(value) || isMap(value)) return `a ${kindOf(value)}`;
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  return `a ${typeof value === 'object' ? value.constructor.name : typeof value}`;
}
