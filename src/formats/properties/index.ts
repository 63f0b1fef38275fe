import type { ConfigDocument, ParseOptions } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { type SyntaxOf, parseWith, stringifyWith } from '../../document/document.js';
import { lineSyntax } from '../lines/syntax.js';
import { PROPERTIES } from './dialect.js';

export * from '../../document/public.js';

const propertiesSyntax: SyntaxOf<ParseOptions> = (text, options) => lineSyntax(text, PROPERTIES, options);

/** Opens a .properties file for editing. Keys nest at their dots, and values are text. */
export const parse = (text: string, options: ParseOptions = {}): ConfigDocument =>
  parseWith(propertiesSyntax, text, options);

/** Writes data as a new .properties file. */
export const stringify = (data: unknown): string => stringifyWith(propertiesSyntax, data);

/** Retypes a document of any format as a .properties file. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: ParseOptions = {}): ConfigDocument =>
  convertWith({ parse }, doc, options);
