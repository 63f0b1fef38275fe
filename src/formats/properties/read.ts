import type { ParseOptions } from '../../document/basics/types.js';
import { readLines } from '../lines/read.js';
import { PROPERTIES } from './dialect.js';

export const read = (text: string, options: ParseOptions): unknown[] => readLines(text, PROPERTIES, options);
