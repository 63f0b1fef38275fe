import { type LineOptions, readLines } from '../lines/read.js';
import { PROPERTIES } from './dialect.js';

export const read = (text: string, options: LineOptions): unknown[] => readLines(text, PROPERTIES, options);
