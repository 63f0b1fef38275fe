import { EmendError } from '../../document/basics/errors.js';
import { nestKeys } from '../../document/basics/nest-keys.js';
import { DataReader } from './data.js';
import type { YamlOptions } from './dialect.js';
import { parseNodes } from './nodes.js';

/** Needs js-yaml alone, and so refuses a few odd files that the editor opens. */
export function read(text: string, options: YamlOptions): unknown[] {
  if (options.template) throw new EmendError('PARSE_ERROR', 'Only the editor reads a template', { file: options.file });
  const data = new DataReader(text, options).readAll(parseNodes(text, options));
  return options.dottedKeys ? data.map(nestKeys) : data;
}
