/** The table of formats. Each is loaded on first use, and its quick reader apart from its editor. */
import { EmendError } from '../document/basics/errors.js';
import { withoutBom } from '../document/basics/frame.js';
import { checkSize, withinEngineLimits } from '../document/basics/limits.js';
import type { ConfigDocument, ParseOptions } from '../document/basics/types.js';
import { copy } from '../document/basics/values.js';
import { detect } from './detect/index.js';
import { type Reading, readingOf } from './reading.js';
import { FORMAT_WORDS, type FileFormat, type FormatName, formatNamed, nameOfFormat } from './words.js';
import { read as readToml } from './toml/read.js';
import { read as readYaml } from './yaml/read.js';
// Migration files need these two at once anyway.

export { isSearchedName } from './detect/searched.js';
export { FORMAT_WORDS, type FileFormat, type FormatName, nameOfFormat };

/** What a format's entry point exports. */
export interface FormatModule {
  parse: (text: string, options?: ParseOptions) => ConfigDocument;
  convert: (doc: ConfigDocument, options?: ParseOptions) => ConfigDocument;
  stringify: (data: unknown, options?: object) => string;
}

interface Loaders {
  module(): Promise<FormatModule>;
  reader(): Reader | Promise<Reader>;
}

interface Reader {
  read: (text: string, options: ParseOptions) => unknown[];
}

const FORMATS: Record<FormatName, Loaders> = {
  toml: { module: () => import('./toml/index.js'), reader: () => ({ read: readToml }) },
  yaml: { module: () => import('./yaml/index.js'), reader: () => ({ read: readYaml }) },
  json: { module: () => import('./json/index.js'), reader: () => import('./json/read.js') },
  hocon: { module: () => import('./hocon/index.js'), reader: () => import('./hocon/read.js') },
  env: { module: () => import('./env/index.js'), reader: () => import('./env/read.js') },
  properties: { module: () => import('./properties/index.js'), reader: () => import('./properties/read.js') },
  ini: { module: () => import('./ini/index.js'), reader: () => import('./ini/read.js') },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as readonly FormatName[];

/** What a caller may say about a file's format. */
export interface FormatOptions extends Reading {
  format?: string | undefined;
  /** The file's absolute path, for its folders tell of its format too. Default: its name. */
  path?: string | undefined;
}

const CHOICE = `give the format with --format, one of ${FORMAT_WORDS.join(', ')}`;

/** The format that `format` names, or else the one that the file's path and, in doubt, its text tell of. */
export function formatOf(file: string | undefined, options: FormatOptions = {}, text?: string): FileFormat {
  const { format, path = file ?? '' } = options;
  const found =
    format === undefined
      ? detect(path, text)
      : (formatNamed(format.toLowerCase()) ?? { refusal: `Unknown format "${format}"` });
  if ('refusal' in found) throw new EmendError('UNKNOWN_FORMAT', `${found.refusal}; ${CHOICE}`, { file });
  return { ...found, ...readingOf(options) };
}

/** Runs `read`. Where the format was a guess, a parse error says so. */
function explaining<T>(format: FileFormat, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!format.reason || !(error instanceof EmendError) || error.code !== 'PARSE_ERROR') throw error;
    const { reason, file, line, column, excerpt } = error;
    const guess = `The file was read as ${nameOfFormat(format)}, because ${format.reason}; if it is not, ${CHOICE}`;
    throw new EmendError('PARSE_ERROR', `${reason}. ${guess}`, { file, line, column, excerpt, cause: error.cause });
  }
}

const parseOptionsOf = (format: FileFormat): object => ({
  ...readingOf(format),
  ...(format.dialect && { dialect: format.dialect }),
  ...(format.mayBeFlat && { mayBeFlat: true }),
});

/** Whether a format has no numbers or booleans, but only text. */
export const isTextual = ({ name }: FileFormat): boolean => name === 'env' || name === 'properties' || name === 'ini';

/** Whether the keys of a format's data are lower case, however the file has them. */
export const foldsCase = ({ dialect }: FileFormat): boolean => dialect === 'git';

/** The format's module, whose `parse` knows the dialect. */
export async function loadFormat(format: FileFormat): Promise<FormatModule> {
  const module = await FORMATS[format.name].module();
  const own = parseOptionsOf(format);
  return {
    ...module,
    parse: (text, options) => explaining(format, () => module.parse(text, { ...options, ...own })),
    convert: (doc, options) => module.convert(doc, { ...options, ...own }),
    stringify: (data) => module.stringify(data, own),
  };
}

/** The data of a text's first document, without loading anything that editing needs. */
export async function readData(format: FileFormat, text: string, options: ParseOptions = {}): Promise<unknown> {
  const own = parseOptionsOf(format);
  checkSize(text, options);
  const { read } = await FORMATS[format.name].reader();
  try {
    return withinEngineLimits(options, () => copy(read(withoutBom(text), { ...options, ...own })[0]));
  } catch (error) {
    // The editor has the last word on a file that the quick reader refuses.
    if (!(error instanceof EmendError) || error.code !== 'PARSE_ERROR') throw error;
    return (await loadFormat(format)).parse(text, options).toJS<unknown>();
  }
}
