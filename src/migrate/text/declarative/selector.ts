/** A choice among the documents of a stream, as it is written. */
import { EmendError } from '../../../document/basics/errors.js';
import { type Filter, parseFilter } from '../../../document/paths/path.js';

/** An index, from the end if it is negative, or the filter that they pass. */
export type Selector = number | Filter;

export function parseSelector(given: unknown): Selector {
  if (given === '*') return { text: given, conditions: [] };
  if (Number.isInteger(given)) return given as number;
  if (typeof given === 'string' && /^-?\d+$/.test(given)) return Number(given);
  if (typeof given === 'string' && given.includes('=')) return parseFilter(given.replace(/^\[(.*)\]$/s, '$1'));
  throw new EmendError('BAD_PATH', 'The documents are chosen by "*", an index, or a filter such as "kind=Job"');
}
