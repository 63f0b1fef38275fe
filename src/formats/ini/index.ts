import { checkOptions, oneOf } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { type SyntaxOf, parseWith, stringifyWith } from '../../document/document.js';
import { LINE_RULES, lineSyntax } from '../lines/syntax.js';
import { configparserWrappers } from './configparser.js';
import { DIALECTS, type IniOptions, dialectOf } from './read.js';

export * from '../../document/public.js';
export type { IniDialect } from '../words.js';
export type { IniOptions } from './read.js';

const RULES = { ...LINE_RULES, dialect: oneOf(...Object.keys(DIALECTS)) };
const iniSyntax: SyntaxOf<IniOptions> = (text, options) => {
  const dialect = dialectOf(options);
  return lineSyntax(text, dialect, options, dialect.itemRows ? configparserWrappers(dialect) : []);
};

/** Opens an INI file for editing. Sections are maps, values are text, and a repeated key is a list. */
export const parse = (text: string, options: IniOptions = {}): ConfigDocument =>
  parseWith(iniSyntax, text, options, RULES, convert);

/** Writes data as a new INI file. */
export function stringify(data: unknown, options: Pick<IniOptions, 'dialect' | 'lists'> = {}): string {
  // `values.map(stringify)` passes an index.
  if (typeof options === 'object') checkOptions(options, RULES);
  return stringifyWith((text) => iniSyntax(text, options), data);
}

/** Retypes a document of any format as INI. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: IniOptions = {}): ConfigDocument =>
  convertWith({ parse }, doc, options);
