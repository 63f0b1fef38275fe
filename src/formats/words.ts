/** The words that name a format and its dialect: in `--format`, in a project file and in undo records. */
import type { Reading } from './reading.js';

export type FormatName = 'toml' | 'yaml' | 'json' | 'hocon' | 'env' | 'properties' | 'ini';

/** How one file is read: its format, and the options that its `parse` gets. */
export interface FileFormat extends Reading {
  name: FormatName;
  dialect?: string | undefined;
  /** Whether a `.conf` was taken for HOCON although it has only plain `key = value` lines. */
  mayBeFlat?: boolean | undefined;
  /** Why it was chosen, unless the caller or a plain extension named it. Goes on from "because". */
  reason?: string | undefined;
}

// prettier-ignore
const INI_DIALECTS = [
  'python', 'pylint', 'git', 'systemd', 'php', 'mysql', 'npm', 'desktop', 'samba', 'editorconfig', 'wireguard', 'flat',
  'rabbitmq', 'postgresql',
] as const;

export type IniDialect = (typeof INI_DIALECTS)[number];

const FORMATS: Readonly<Record<string, FileFormat>> = {
  toml: { name: 'toml' },
  yaml: { name: 'yaml' },
  'yaml-1.1': { name: 'yaml', dialect: '1.1' },
  'yaml-template': { name: 'yaml', template: true },
  json: { name: 'json' },
  jsonc: { name: 'json', dialect: 'jsonc' },
  json5: { name: 'json', dialect: 'json5' },
  hocon: { name: 'hocon' },
  env: { name: 'env' },
  properties: { name: 'properties' },
  ini: { name: 'ini' },
  ...Object.fromEntries(INI_DIALECTS.map((dialect) => [`ini-${dialect}`, { name: 'ini', dialect } as const])),
};

const SYNONYMS: Readonly<Record<string, string>> = {
  yml: 'yaml',
  conf: 'hocon',
  cfg: 'ini',
  editorconfig: 'ini-editorconfig',
};

/** All that `format` and `--format` take, less the synonyms. */
export const FORMAT_WORDS: readonly string[] = Object.keys(FORMATS);

export function formatNamed(word: string): FileFormat | undefined {
  const own = Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word]! : word;
  return Object.hasOwn(FORMATS, own) ? FORMATS[own] : undefined;
}

/** The word that `formatOf` takes for a format. */
export const nameOfFormat = ({ name, dialect, template }: FileFormat): string =>
  FORMAT_WORDS.findLast((word) => {
    const other = FORMATS[word]!;
    return other.name === name && other.dialect === dialect && (template || !other.template);
  }) ?? name;
