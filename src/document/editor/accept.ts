/** Values that come from outside, checked before any edit starts. */
import { EmendError } from '../basics/errors.js';
import { limitReason, limitsOf } from '../basics/limits.js';
import { nestKeys, partsOf } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import {
  type DataMap,
  NO_VALUE,
  copy,
  entriesOf,
  isFloat,
  isList,
  isMap,
  isRaw,
  kindOf,
  mapChildren,
  narrowInteger,
  put,
} from '../basics/values.js';
import { Fragment } from '../edits/fragment.js';
import type { Syntax } from '../edits/syntax.js';
import type { Grammar } from '../tree/grammar.js';
import { printEntry } from '../tree/print.js';

const unsupported = (reason: string): EmendError => new EmendError('UNSUPPORTED_VALUE', reason);

/** A private copy of a caller's value. Keys whose value is `undefined` are left out. `note` sees each map and list with its copy. */
export function accept(
  value: unknown,
  { file, spelling }: Syntax,
  depth: number,
  note?: (given: unknown, own: unknown) => unknown,
): unknown {
  if (typeof value !== 'object') return value;
  const holders: unknown[] = [];
  const nameOf = (key: string, child: unknown): string =>
    spelling.foldKey?.(key, depth + holders.length - 1, isMap(child)) ?? key;
  const visit = (given: unknown): unknown => {
    if (kindOf(given) === 'scalar') return acceptScalar(given);
    if (holders.includes(given)) throw unsupported('A value cannot contain itself');
    if (depth + holders.push(given) > limitsOf(file.options).maxDepth) {
      throw new EmendError('LIMIT_EXCEEDED', limitReason('maxDepth', file.options));
    }
    let own: unknown = {};
    if (isList(given)) own = Array.from(given, visit);
    else
      for (const [key, child] of entriesOf(given))
        if (child !== undefined) put(own as DataMap, nameOf(key as string, child), visit(child));
    if (file.grammar.dottedKeys && isMap(own) && Object.keys(own).some((key) => partsOf(key).length > 1))
      own = nestKeys(own);
    if (isMap(own) && spelling.expandKeys) own = spelling.expandKeys(own);
    holders.pop();
    note?.(given, own);
    return own;
  };
  return visit(value);
}

function acceptScalar(value: unknown): unknown {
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
  if (value instanceof Fragment) {
    const { mask } = value.file.grammar;
    if (
      mask &&
      !syntax.file.grammar.mask &&
      value.node.keys.some(({ entry }) => mask.isMasked(entry.before + printEntry(entry)))
    )
      throw new EmendError(
        'UNSUPPORTED_VALUE',
        'An entry with the tags of a template cannot go into a file that is none',
        { path },
      );
    if (value.file === syntax.file && !value.foreign) return copy(value.data);
    // As text, `2.0` is not `2`.
    return dataOf(syntax.file.grammar.valuesAreText ? value.unpack().value : value.data, syntax, path);
  }
  if (kindOf(value) !== 'scalar') return mapChildren(value, (child, key) => dataOf(child, syntax, [...path, key]));
  try {
    if (value === NO_VALUE) return null;
    if (isRaw(value)) return rawData(value.text, syntax.file.grammar);
    return syntax.spelling.acceptScalar(
      isFloat(value) && !syntax.file.grammar.valuesAreText
        ? value.value
        : typeof value === 'bigint'
          ? narrowInteger(value)
          : value,
    );
  } catch (error) {
    throw error instanceof EmendError ? new EmendError(error.code, error.reason, { path }) : error;
  }
}

function rawData(text: string, grammar: Grammar): unknown {
  try {
    if (text && text === text.trim()) return grammar.readValue(text);
  } catch (error) {
    if (!(error instanceof EmendError)) throw error;
  }
  throw unsupported(`raw(${JSON.stringify(text)}) is not one ${grammar.name} value that this file may hold`);
}
