import { checkOptions, oneOf } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { type SyntaxOf, parseWith, stringifyWith } from '../../document/document.js';
import { lineSyntax } from '../lines/syntax.js';
import { type IniOptions, dialectOf } from './read.js';

export * from '../../document/public.js';
export type { IniDialect, IniOptions } from './read.js';

const RULES = { dialect: oneOf('python', 'git', 'systemd') };
const iniSyntax: SyntaxOf<IniOptions> = (text, options) => lineSyntax(text, dialectOf(options), options);

/** Opens an INI file for editing. Sections are maps, values are text, and a repeated key is a list. */
export const parse = (text: string, options: IniOptions = {}): ConfigDocument =>
  parseWith(iniSyntax, text, options, RULES);

/** Writes data as a new INI file. */
export function stringify(data: unknown, options: Pick<IniOptions, 'dialect'> = {}): string {
  // `values.map(stringify)` passes an index.
  if (typeof options === 'object') checkOptions(options, RULES);
  return stringifyWith((text) => iniSyntax(text, options), data);
}

/** Retypes a document of any format as INI. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: IniOptions = {}): ConfigDocument =>
  convertWith({ parse }, doc, options);
