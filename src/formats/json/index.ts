import { parseWith, stringifyWith } from '../../document/document.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { type JsonOptions, JsonSyntax } from './syntax.js';

export * from '../../document/public.js';
export type { JsonDialect } from './dialect.js';
export type { JsonOptions };

/** Opens JSON, JSONC or JSON5 for editing. A file that is strict JSON stays so. */
export const parse = (text: string, options: JsonOptions = {}): ConfigDocument => parseWith(JsonSyntax, text, options);

/** Writes data as a new file of strict JSON. */
export const stringify = (data: unknown): string => stringifyWith(JsonSyntax, data);
