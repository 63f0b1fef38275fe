/** A config's values as CEL's, and back. */
import { UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import {
  type DataMap,
  childOf,
  entriesOf,
  float,
  isFloat,
  isList,
  kindOf,
  mapChildren,
  put,
} from '../../../../document/basics/values.js';

/** A TOML date or time with no offset, which CEL knows only as text. */
const isLocal = (date: Date): boolean => !/T.*[Z+-]/i.test(date.toISOString());

const textOf = (date: Date): string => date.toISOString().replace('.000', '');

/** `value` has its whole floats wrapped by `float`. `drafts` learns the part of `draft` that each list and map is. */
export function toCel(value: unknown, draft: unknown, drafts: Map<unknown, unknown>): unknown {
  if (kindOf(value) !== 'scalar') {
    const entries = entriesOf(value).map(([key, child]) => [key, toCel(child, childOf(draft, key), drafts)] as const);
    // In a Map, no key can be mistaken for a part of the object.
    const collection = isList(value) ? entries.map(([, item]) => item) : new Map(entries);
    drafts.set(collection, draft);
    return collection;
  }
  if (value instanceof Date) return isLocal(value) ? textOf(value) : new Date(value.getTime());
  if (isFloat(value)) return value.value;
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

/** A date that comes through from `input` is still the date that it was, with its kind and offset. */
export function fromCel(result: unknown, input: unknown, drafts: ReadonlyMap<unknown, unknown>): unknown {
  if (result === null && input !== null) throw new Error('the result is null');
  const dates = new Map(datesIn(input).map((date) => [isLocal(date) ? textOf(date) : date.getTime(), date]));
  const visit = (value: unknown): unknown => {
    if (drafts.has(value)) return drafts.get(value);
    if (value instanceof Map) {
      const map: DataMap = {};
      for (const [key, child] of value) put(map, String(key), visit(child));
      return map;
    }
    if (kindOf(value) !== 'scalar') return mapChildren(value, visit);
    if (value instanceof Date) return dates.get(value.getTime()) ?? value;
    if (value instanceof UnsignedInt) return value.valueOf();
    if (typeof value === 'string') return dates.get(value) ?? value;
    if (typeof value === 'number') return float(value);
    if (typeof value !== 'object' || value === null) return value;
    throw new Error('a config cannot hold a duration, bytes or a type; convert it with string()');
  };
  return visit(result);
}

const datesIn = (value: unknown): Date[] =>
  value instanceof Date ? [value] : entriesOf(value).flatMap(([, child]) => datesIn(child));
