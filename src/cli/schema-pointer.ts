/** The first line of a file that `init` or `new` writes, which leads an editor to its JSON Schema. */
import { existsSync } from 'node:fs';
import { dirname, extname, join, relative, resolve, sep } from 'node:path';

type SchemaName = 'migration' | 'project';

const POINTER = /^(?:#:schema |# yaml-language-server: \$schema=)\S*schemas\/migration\.json\r?\n(?:\r?\n)?/;

/** `text` for `file`, with the pointer if it is TOML or YAML. */
export function withSchema(name: SchemaName, file: string, text: string): string {
  const lead = /^\.toml$/i.test(extname(file))
    ? '#:schema '
    : /\.ya?ml$/i.test(file) && '# yaml-language-server: $schema=';
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  return lead ? `${lead}${addressOf(name, dirname(resolve(file)))}${eol}${eol}${text}` : text;
}

export const withoutSchema = (text: string): string => text.replace(POINTER, '');

/** A path through `node_modules` holds on every checkout. Where Emend is no dependency, the running copy serves. */
function addressOf(name: SchemaName, folder: string): string {
  for (let dir = folder; ; dir = dirname(dir)) {
    const installed = join(dir, 'node_modules', 'emend', 'schemas', `${name}.json`);
    if (existsSync(installed))
      return relative(folder, installed)
        .replaceAll(sep, '/')
        .replace(/^(?!\.)/, './');
    if (dir === dirname(dir)) return new URL(`../../schemas/${name}.json`, import.meta.url).href;
  }
}
