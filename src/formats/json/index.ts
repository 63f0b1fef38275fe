import { FLAG, oneOf } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { parseWith, stringifyWith } from '../../document/document.js';
import type { JsonOptions } from './dialect.js';
import { jsonSyntax } from './syntax.js';

export * from '../../document/public.js';
export type { JsonDialect } from './dialect.js';
export type { JsonOptions };

const RULES = { dialect: oneOf('json', 'jsonc', 'json5'), dottedKeys: FLAG };

/** Opens JSON, JSONC or JSON5 for editing. A file that is strict JSON stays so. */
export const parse = (text: string, options: JsonOptions = {}): ConfigDocument =>
  parseWith(jsonSyntax, text, options, RULES, convert);

/** Writes data as a new file of strict JSON. */
export const stringify = (data: unknown): string => stringifyWith(jsonSyntax, data);

/** Retypes a document of any format as JSON. Strict JSON has no comments: give a `dialect` to keep them. */
export const convert = (doc: ConfigDocument, options: JsonOptions = {}): ConfigDocument =>
  convertWith({ parse }, doc, options);
