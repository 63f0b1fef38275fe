/** Values that come from outside, checked before any edit starts. */
import { Carried } from './edits/carried.js';
import { EmendError } from './errors.js';
import { limitReason, limitsOf } from './limits.js';
import type { Syntax } from './syntax.js';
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
} from './values.js';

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
  if (value instanceof Date && Number.isNaN(value.getTime())) throw unsupported('The date is invalid');
  if (isFloat(value) && typeof value.value !== 'number') throw unsupported('float() takes a number');
  if (isRaw(value) && typeof value.text !== 'string') throw unsupported('raw() takes a string');
  return copy(value);
}

/** The data that a document has after writing `value`. Throws if its format cannot spell that. */
export function dataOf(value: unknown, syntax: Syntax): unknown {
  if (value instanceof Carried)
    return value.syntax.name === syntax.name && !value.foreign ? copy(value.data) : dataOf(value.data, syntax);
  if (kindOf(value) !== 'scalar') return mapChildren(value, (child) => dataOf(child, syntax));
  if (!isRaw(value))
    return syntax.acceptScalar(isFloat(value) ? value.value : typeof value === 'bigint' ? narrowInteger(value) : value);
  try {
    if (value.text === value.text.trim() && value.text) return syntax.readValue(value.text);
  } catch (error) {
    if (!(error instanceof EmendError)) throw error;
  }
  throw unsupported(`raw(${JSON.stringify(value.text)}) is not one ${syntax.name} value`);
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
