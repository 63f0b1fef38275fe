import { parseWith, stringifyWith } from '../../document/document.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import type { HoconOptions } from './options.js';
import { HoconSyntax } from './syntax.js';

export * from '../../document/public.js';
export { Unresolved } from './unresolved.js';
export type { HoconOptions };

/** Opens HOCON for editing. The environment and included files are read only where `options` supply them. */
export const parse = (text: string, options: HoconOptions = {}): ConfigDocument =>
  parseWith(HoconSyntax, text, options);

/** Writes data as a new HOCON file. */
export const stringify = (data: unknown): string => stringifyWith(HoconSyntax, data);
