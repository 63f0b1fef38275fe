import type { ParseOptions } from '../../document/basics/types.js';
import { DataReader } from './data.js';
import { parseNodes } from './nodes.js';

/** Needs js-yaml alone, and so refuses a few loosely indented files that the editor opens. */
export const read = (text: string, options: ParseOptions): unknown[] =>
  new DataReader(text, options).readAll(parseNodes(text, options));
