/** What a step that changes a config's format means for the file's name. */
import { type FileFormat, formatOf } from '../../formats/index.js';
import type { Migration } from './types.js';

export function formatsOf({ format }: Pick<Migration, 'format'>): { from?: string | undefined; to?: string } {
  return typeof format === 'string' ? { to: format } : (format ?? {});
}

/** Whether the step converts a file of this format, in whichever dialect. */
export function convertsFrom(migration: Pick<Migration, 'format'>, { name }: FileFormat): boolean {
  const { from, to } = formatsOf(migration);
  return from ? formatOf(undefined, { format: from }).name === name : !!to;
}

export const isSameFormat = (a: FileFormat, b: FileFormat): boolean => a.name === b.name && a.dialect === b.dialect;

/** The extensions that a file of this format may have, the one for a new file first. */
export function extensionsOf(word: string): string[] {
  const { name } = formatOf(undefined, { format: word });
  const own = word.toLowerCase();
  if (name === 'yaml') return own === 'yml' ? ['.yml', '.yaml'] : ['.yaml', '.yml'];
  return [name === 'hocon' ? '.conf' : name === 'json' ? `.${own}` : `.${name}`];
}

/** In `.env.local`, the end of the name says which file it is, and nothing of its format. */
const ENV_NAME = /(?:^|[/\\])\.env(?:\.[^/\\]+)?$(?<!\.(?:toml|ya?ml|json[c5]?|conf|properties|ini))/i;

/** Empty for a name such as `config`, `.apprc` or `.env.local`. */
export const extensionOf = (file: string): string =>
  ENV_NAME.test(file) ? '' : (/(?<=[^/\\])\.\w+$/.exec(file)?.[0] ?? '');

export function withExtension(file: string, extension: string): string {
  const stem = file.slice(0, file.length - extensionOf(file).length);
  return extension === '.env' && ENV_NAME.test(stem) ? stem : stem + extension;
}
