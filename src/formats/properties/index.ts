import { checkOptions } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { type SyntaxOf, editorOf, parseWith, stringifyWith } from '../../document/document.js';
import type { LineOptions } from '../lines/read.js';
import { LINE_RULES, lineSyntax } from '../lines/syntax.js';
import { PROPERTIES } from './dialect.js';
import { joinDocuments, keepDocuments, withinDocuments } from './documents.js';

export * from '../../document/public.js';
export type { LineOptions as PropertiesOptions };

const propertiesSyntax: SyntaxOf<LineOptions> = (text, options) => {
  const syntax = lineSyntax(text, PROPERTIES, options, [keepDocuments]);
  return { ...syntax, nesting: withinDocuments(text, syntax.nesting) };
};

/** Opens a .properties file for editing. Keys nest at their dots, and values are text. */
export const parse = (text: string, options: LineOptions = {}): ConfigDocument =>
  parseWith(propertiesSyntax, text, options, LINE_RULES, convert);

/** Writes data as a new .properties file. */
export function stringify(data: unknown, options: Pick<LineOptions, 'lists'> = {}): string {
  // `values.map(stringify)` passes an index.
  if (typeof options === 'object') checkOptions(options, LINE_RULES);
  return stringifyWith((text) => propertiesSyntax(text, options), data);
}

/** Retypes a document of any format as a .properties file. `changes` tell what did not arrive as it was. */
export function convert(doc: ConfigDocument, options: LineOptions = {}): ConfigDocument {
  // An item is written as a key with an index in its name, whichever way the result is to be read.
  const converted = convertWith({ parse, joinDocuments }, doc, { ...options, lists: false });
  if (!options.lists) return converted;
  const result = parse(converted.toString(), { ...editorOf(converted).file.options, lists: true });
  for (const change of converted.changes) editorOf(result).file.changes.push(change);
  return result;
}
