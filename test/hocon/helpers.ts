import { EmendError } from '../../src/document/errors.js';
import { read } from '../../src/formats/hocon/read.js';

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
