/** What a step that changes a config's format means for the file's name. */
import { type FileFormat, formatOf } from '../../formats/index.js';
import type { Migration } from './types.js';

export function formatsOf({ format }: Pick<Migration, 'format'>): { from?: string | undefined; to?: string } {
  return typeof format === 'string' ? { to: format } : (format ?? {});
}

export const isSameFormat = (a: FileFormat, b: FileFormat): boolean => a.name === b.name && a.dialect === b.dialect;

/** The extensions that a file of this format may have, the one for a new file first. */
export function extensionsOf(word: string): string[] {
  const { name } = formatOf(undefined, { format: word });
  const own = word.toLowerCase();
  if (name === 'yaml') return own === 'yml' ? ['.yml', '.yaml'] : ['.yaml', '.yml'];
  return [name === 'hocon' ? '.conf' : name === 'json' ? `.${own}` : `.${name}`];
}

/** Empty for a name such as `config` or `.apprc`. */
export const extensionOf = (file: string): string => /(?<=[^/\\])\.\w+$/.exec(file)?.[0] ?? '';

export const withExtension = (file: string, extension: string): string =>
  file.slice(0, file.length - extensionOf(file).length) + extension;
