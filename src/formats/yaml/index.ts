import { parseWith, stringifyWith } from '../../document/document.js';
import type { ConfigDocument, ParseOptions } from '../../document/basics/types.js';
import { YamlSyntax } from './syntax.js';

export * from '../../document/public.js';

/** Opens YAML 1.2 for editing. The result is the first document of the stream, and `documents` has them all. */
export const parse = (text: string, options: ParseOptions = {}): ConfigDocument => parseWith(YamlSyntax, text, options);

/** Writes data as a new YAML file. */
export const stringify = (data: unknown): string => stringifyWith(YamlSyntax, data);
