import { FLAG } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { parseWith, stringifyWith } from '../../document/document.js';
import { type YamlOptions, yamlSyntax } from './syntax.js';

export * from '../../document/public.js';
export type { YamlOptions };

/** Opens YAML 1.2 for editing. The result is the first document of the stream, and `documents` has them all. */
export const parse = (text: string, options: YamlOptions = {}): ConfigDocument =>
  parseWith(yamlSyntax, text, options, { dottedKeys: FLAG });

/** Writes data as a new YAML file. */
export const stringify = (data: unknown): string => stringifyWith(yamlSyntax, data);
