import { EmendError } from '../../src/document/basics/errors.js';
import { read } from '../../src/formats/hocon/read.js';
import { Unresolved } from '../../src/formats/hocon/unresolved.js';

export const data = (text, options?) => read(text, options)[0];

/** The `EmendError` that reading gives. */
export function failure(text, options?) {
  try {
    read(text, options);
  } catch (error) {
    if (error instanceof EmendError) return error;
    throw error;
  }
  throw new Error(`Read without an error: ${text.slice(0, 200)}`);
}

export const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** The paths that the substitutions in some data did not find. */
export function missingIn(value) {
  if (value instanceof Unresolved) return value.missing;
  return value && typeof value === 'object' ? Object.values(value).flatMap(missingIn) : [];
}
