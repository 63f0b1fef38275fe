/** Values that come from outside, checked before any edit starts. */
import { Carried } from '../edits/carried.js';
import { EmendError } from '../basics/errors.js';
import { limitReason, limitsOf } from '../basics/limits.js';
import type { Syntax } from '../edits/syntax.js';
import type { Path } from '../basics/types.js';
import {
  type DataMap,
  copy,
  isFloat,
  isList,
  isMap,
  isRaw,
  kindOf,
  mapChildren,
  narrowInteger,
  put,
} from '../basics/values.js';

const unsupported = (reason: string): EmendError => new EmendError('UNSUPPORTED_VALUE', reason);

/** A private copy of a caller's value. Keys whose value is `undefined` are left out. */
export function accept(value: unknown, syntax: Syntax, depth: number, holders: unknown[] = []): unknown {
  if (isList(value) || isMap(value)) {
    if (holders.includes(value)) throw unsupported('A value cannot contain itself');
    if (depth >= limitsOf(syntax.options).maxDepth)
      throw new EmendError('LIMIT_EXCEEDED', limitReason('maxDepth', syntax.options));
    const inner = (child: unknown): unknown => accept(child, syntax, depth + 1, [...holders, value]);
    if (isList(value)) return Array.from(value, inner);
    const map: DataMap = {};
    for (const [key, child] of Object.entries(value)) if (child !== undefined) put(map, key, inner(child));
    return map;
  }
  // A date of another realm, as test runners make them.
  if (!(value instanceof Date) && Object.prototype.toString.call(value) === '[object Date]')
    value = new Date(Number(value));
  if (value instanceof Date && Number.isNaN(value.getTime())) throw unsupported('The date is invalid');
  if (isFloat(value) && typeof value.value !== 'number') throw unsupported('float() takes a number');
  if (isRaw(value) && typeof value.text !== 'string') throw unsupported('raw() takes a string');
  return copy(value);
}

/** The data that a document has after writing `value` at `path`. Throws if its format cannot spell that. */
export function dataOf(value: unknown, syntax: Syntax, path: Path = []): unknown {
  if (value instanceof Carried) {
    return value.syntax.name === syntax.name && !value.foreign ? copy(value.data) : dataOf(value.data, syntax, path);
  }
  if (kindOf(value) !== 'scalar') return mapChildren(value, (child, key) => dataOf(child, syntax, [...path, key]));
  try {
    if (isRaw(value)) return rawData(value.text, syntax);
    return syntax.acceptScalar(isFloat(value) ? value.value : typeof value === 'bigint' ? narrowInteger(value) : value);
  } catch (error) {
    throw error instanceof EmendError ? new EmendError(error.code, error.reason, { path }) : error;
  }
}

function rawData(text: string, syntax: Syntax): unknown {
  try {
    if (text && text === text.trim()) return syntax.readValue(text);
  } catch (error) {
    if (!(error instanceof EmendError)) throw error;
  }
  throw unsupported(`raw(${JSON.stringify(text)}) is not one ${syntax.name} value that this file may hold`);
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
