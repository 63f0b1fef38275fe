import { EmendError } from '../document/errors.js';
import { withoutBom } from '../document/frame.js';
import { checkSize } from '../document/limits.js';
import type { ConfigDocument, ParseOptions } from '../document/types.js';
import { copy } from '../document/values.js';
import type { JsonDialect } from './json/dialect.js';
import type { JsonOptions } from './json/syntax.js';

export interface Editor {
  parse: (text: string, options?: ParseOptions) => ConfigDocument;
  stringify: (data: unknown) => string;
}

interface Format {
  extensions: string[];
  editor(): Promise<Editor>;
  reader(): Promise<{ read: (text: string, options: ParseOptions) => unknown[] }>;
}

/** The table of formats. Each is loaded on first use, and its quick reader apart from its editor. */
const FORMATS = {
  toml: { extensions: ['toml'], editor: () => import('./toml/index.js'), reader: () => import('./toml/read.js') },
  yaml: {
    extensions: ['yaml', 'yml'],
    editor: () => import('./yaml/index.js'),
    reader: () => import('./yaml/read.js'),
  },
  json: {
    extensions: ['json', 'jsonc', 'json5'],
    editor: () => import('./json/index.js'),
    reader: () => import('./json/read.js'),
  },
  hocon: {
    extensions: ['hocon', 'conf'],
    editor: () => import('./hocon/index.js'),
    reader: () => import('./hocon/read.js'),
  },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** The format that `format` names (an extension does as well), or else the one of the file's extension. */
export function formatOf(file: string | undefined, format?: string): FormatName {
  const wanted = (format ?? /\.([^./\\]+)$/.exec(file ?? '')?.[1])?.toLowerCase() ?? '';
  const names = Object.keys(FORMATS) as FormatName[];
  const name = names.find((candidate) => FORMATS[candidate].extensions.includes(wanted));
  if (name) return name;
  const problem = format ? `Unknown format "${format}"` : 'Cannot tell the format from the file name';
  throw new EmendError('UNKNOWN_FORMAT', `${problem}; give the format: ${names.join(', ')}`, { file });
}

/** What a caller's `format` says beyond the format's name. */
export const dialectOf = (format: string | undefined): JsonDialect | undefined =>
  (['jsonc', 'json5'] as const).find((dialect) => dialect === format?.toLowerCase());

export async function loadEditor(format: FormatName, dialect?: JsonDialect): Promise<Editor> {
  const editor = await FORMATS[format].editor();
  if (!dialect) return editor;
  const json: JsonOptions = { dialect };
  return { ...editor, parse: (text, options) => editor.parse(text, { ...options, ...json }) };
}

/** The data of a text's first document, without loading anything that editing needs. */
export async function readData(format: FormatName, text: string, options: ParseOptions = {}): Promise<unknown> {
  checkSize(text, options);
  const { read } = await FORMATS[format].reader();
  try {
    return copy(read(withoutBom(text), options)[0]);
  } catch (error) {
    // The editor has the last word on a file that the quick reader refuses.
    if (!(error instanceof EmendError) || error.code !== 'PARSE_ERROR') throw error;
    return (await loadEditor(format)).parse(text, options).toJS<unknown>();
  }
}
