/** The text of a migration file, read without loading an editor. */
import { EmendError } from '../../../document/basics/errors.js';
import { withoutBom } from '../../../document/basics/frame.js';
import { read as readToml } from '../../../formats/toml/read.js';
import { read as readYaml } from '../../../formats/yaml/read.js';
import { DECLARATIVE } from './names.js';

export interface Source {
  /** The file, as messages name it. */
  name: string;
  text: string;
  format: 'toml' | 'yaml';
}

const READERS = { toml: readToml, yaml: readYaml };

/** Where the name has no extension, the first line that says something tells the format. */
export function sourceOf(name: string, text: string): Source {
  const firstLine = /^\s*([^#\s].*)/m.exec(text)?.[1] ?? '';
  const isToml = DECLARATIVE.test(name) ? /\.toml$/i.test(name) : /^\[|^[^:]*=/.test(firstLine);
  return { name, text, format: isToml ? 'toml' : 'yaml' };
}

export function dataIn({ name: file, text, format }: Source): unknown {
  let documents: unknown[];
  try {
    documents = READERS[format](withoutBom(text), { file });
  } catch (cause) {
    if (!(cause instanceof EmendError)) throw cause;
    const { line, column, excerpt } = cause;
    throw new EmendError('INVALID_MIGRATION', cause.reason, { file, line, column, excerpt, cause });
  }
  if (documents.slice(1).every((document) => document === null)) return documents[0];
  throw new EmendError('INVALID_MIGRATION', 'A migration is one YAML document, and this file has several', { file });
}
