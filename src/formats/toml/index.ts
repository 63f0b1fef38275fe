import type { ConfigDocument, ParseOptions } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { parseWith, stringifyWith } from '../../document/document.js';
import { tomlSyntax } from './syntax.js';

export * from '../../document/public.js';

/** Opens TOML 1.0 or 1.1 for editing. */
export const parse = (text: string, options: ParseOptions = {}): ConfigDocument =>
  parseWith(tomlSyntax, text, options, {}, convert);

/** Writes data as a new TOML file. */
export const stringify = (data: unknown): string => stringifyWith(tomlSyntax, data);

/** Retypes a document of any format as TOML. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: ParseOptions = {}): ConfigDocument =>
  convertWith({ parse, schemaComment: '#:schema ' }, doc, options);
