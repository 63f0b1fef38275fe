/** The table of formats. Each is loaded on first use, and its quick reader apart from its editor. */
import { EmendError } from '../document/basics/errors.js';
import { withoutBom } from '../document/basics/frame.js';
import { checkSize, withinEngineLimits } from '../document/basics/limits.js';
import type { ConfigDocument, ParseOptions } from '../document/basics/types.js';
import { copy } from '../document/basics/values.js';
import { type Reading, readingOf } from './reading.js';
import { read as readToml } from './toml/read.js';
import { read as readYaml } from './yaml/read.js';
// Migration files need these two at once anyway.

export { isSearchedName } from './detect/searched.js';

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

export type FormatName = 'toml' | 'yaml' | 'json' | 'hocon' | 'env' | 'properties' | 'ini';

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

/** How one file is read: its format, and the options that its `parse` gets. */
export interface FileFormat extends Reading {
  name: FormatName;
  dialect?: string | undefined;
}

/** What a caller may say about a file's format. */
export interface FormatOptions extends Reading {
  format?: string | undefined;
  /** The file's absolute path, for its folders tell of its format too. Default: its name. */
  path?: string | undefined;
}

/** The words that name a format, as an option or as a file's extension. */
const NAMES: Record<string, FileFormat> = {
  toml: { name: 'toml' },
  yaml: { name: 'yaml' },
  yml: { name: 'yaml' },
  'yaml-1.1': { name: 'yaml', dialect: '1.1' },
  json: { name: 'json' },
  jsonc: { name: 'json', dialect: 'jsonc' },
  json5: { name: 'json', dialect: 'json5' },
  hocon: { name: 'hocon' },
  conf: { name: 'hocon' },
  env: { name: 'env' },
  properties: { name: 'properties' },
  ini: { name: 'ini' },
  cfg: { name: 'ini' },
  editorconfig: { name: 'ini' },
  'ini-python': { name: 'ini', dialect: 'python' },
  'ini-git': { name: 'ini', dialect: 'git' },
  'ini-systemd': { name: 'ini', dialect: 'systemd' },
};

/** The files that their whole name tells more of than their extension does. */
const FILES: readonly [RegExp, string][] = [
  [
    /(?:^|\/)(?:setup\.cfg|\.?(?:tox|pytest|mypy|alembic|pip|flake8)\.ini|\.isort\.cfg|pip\.conf|\.?pylintrc|\.(?:flake8|coveragerc|pypirc))$/,
    'ini-python',
  ],
  [/(?:^|[/.])git(?:config|modules)$|(?:^|\/)(?:\.gitconfig\.local|\.?git\/config)$/, 'ini-git'],
  [
    /\.(?:service|timer|socket|mount|automount|target|slice|netdev|network)$|\.(?:service|timer|socket)\.d\/[^/]+\.conf$/,
    'ini-systemd',
  ],
];

/** Such as `.env.local`, but not a program that is named like one. */
const ENV_FILE = /(?:^|\/)\.env\.[^/]+$(?<!\.(?:[cm]?[jt]s|py|php|sh))|\.env\.(?:example|sample|template|dist|local)$/;

function wordFor(file: string): string {
  const path = file.toLowerCase().replaceAll('\\', '/');
  const extension = /\.([^./]+)$/.exec(path)?.[1] ?? '';
  const known = FILES.find(([pattern]) => pattern.test(path))?.[1];
  return known ?? (!Object.hasOwn(NAMES, extension) && ENV_FILE.test(path) ? 'env' : extension);
}

/** All that `format` and `--format` take, less the other names of one format, such as `yml`. */
export const FORMAT_WORDS: readonly string[] = Object.keys(NAMES).filter(
  (word) => !['yml', 'conf', 'cfg', 'editorconfig'].includes(word),
);

/** The format that `format` names, or else the one that the file's path and, in doubt, its text tell of. */
export function formatOf(file: string | undefined, options: FormatOptions = {}, _text?: string): FileFormat {
  const { format, path = file } = options;
  const wanted = format?.toLowerCase() ?? wordFor(path ?? '');
  if (Object.hasOwn(NAMES, wanted)) return { ...NAMES[wanted]!, ...readingOf(options) };
  const problem = format ? `Unknown format "${format}"` : 'Cannot tell the format from the file name';
  throw new EmendError('UNKNOWN_FORMAT', `${problem}; give the format: ${FORMAT_NAMES.join(', ')}`, { file });
}

/** Whether a format has no numbers or booleans, but only text. */
export const isTextual = ({ name }: FileFormat): boolean => name === 'env' || name === 'properties' || name === 'ini';

/** Whether the keys of a format's data are lower case, however the file has them. */
export const foldsCase = ({ dialect }: FileFormat): boolean => dialect === 'git';

/** The word that `formatOf` takes for a format. */
export const nameOfFormat = ({ name, dialect }: FileFormat): string =>
  Object.keys(NAMES).find((word) => NAMES[word]!.name === name && NAMES[word]!.dialect === dialect) ?? name;

/** The format's module, whose `parse` knows the dialect. */
export async function loadFormat({ name, ...own }: FileFormat): Promise<FormatModule> {
  const module = await FORMATS[name].module();
  return {
    ...module,
    parse: (text, options) => module.parse(text, { ...options, ...own }),
    convert: (doc, options) => module.convert(doc, { ...options, ...own }),
    stringify: (data) => module.stringify(data, own),
  };
}

/** The data of a text's first document, without loading anything that editing needs. */
export async function readData(format: FileFormat, text: string, options: ParseOptions = {}): Promise<unknown> {
  const { name, ...own } = format;
  checkSize(text, options);
  const { read } = await FORMATS[name].reader();
  try {
    return withinEngineLimits(options, () => copy(read(withoutBom(text), { ...options, ...own })[0]));
  } catch (error) {
    // The editor has the last word on a file that the quick reader refuses.
    if (!(error instanceof EmendError) || error.code !== 'PARSE_ERROR') throw error;
    return (await loadFormat(format)).parse(text, options).toJS<unknown>();
  }
}
