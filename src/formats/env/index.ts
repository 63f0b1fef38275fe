import type { ConfigDocument, ParseOptions } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { type SyntaxOf, parseWith, stringifyWith } from '../../document/document.js';
import { lineSyntax } from '../lines/syntax.js';
import { ENV } from './dialect.js';
import { SOURCING } from './sourcing.js';

export * from '../../document/public.js';

const envSyntax: SyntaxOf<ParseOptions> = (text, options) => lineSyntax(text, ENV, options, SOURCING);

/** Opens a .env file for editing. Values are text, and nothing is expanded. */
export const parse = (text: string, options: ParseOptions = {}): ConfigDocument =>
  parseWith(envSyntax, text, options, {}, convert);

/** Writes data as a new .env file. */
export const stringify = (data: unknown): string => stringifyWith(envSyntax, data);

/** Retypes a document of any format as a .env file. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: ParseOptions = {}): ConfigDocument =>
  convertWith({ parse }, doc, options);
