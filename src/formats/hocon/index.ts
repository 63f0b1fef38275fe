import { FLAG, FUNCTION, OBJECT } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { parseWith, stringifyWith } from '../../document/document.js';
import type { HoconOptions } from './options.js';
import { hoconSyntax } from './syntax.js';

export * from '../../document/public.js';
export { Unresolved } from './unresolved.js';
export type { HoconOptions };

/** Opens HOCON for editing. The environment and included files are read only where `options` supply them. */
export const parse = (text: string, options: HoconOptions = {}): ConfigDocument =>
  parseWith(hoconSyntax, text, options, { env: OBJECT, include: FUNCTION, mayBeFlat: FLAG }, convert);

/** Writes data as a new HOCON file. */
export const stringify = (data: unknown): string => stringifyWith(hoconSyntax, data);

/** Retypes a document of any format as HOCON. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: HoconOptions = {}): ConfigDocument =>
  convertWith({ parse }, doc, options);
