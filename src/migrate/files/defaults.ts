import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type FileFormat, loadFormat } from '../../formats/index.js';
import { expandHome } from '../../storage/paths.js';
import { readSnapshot } from '../../storage/snapshot.js';
import type { Defaults } from './types.js';

/** One line that ends like a file's name, and that is a file or else cannot be a setting. */
const isPath = (text: string): boolean => /^[^\n]*\.\w+$/.test(text) && (existsSync(text) || !/[=#{]|: /.test(text));

/** Undefined for plain data, which has no text until its format is known. */
export async function writtenDefaults(defaults: Defaults): Promise<string | undefined> {
  if (defaults instanceof URL) return (await readSnapshot(fileURLToPath(defaults))).text;
  if (typeof defaults !== 'string') return undefined;
  return isPath(defaults) ? (await readSnapshot(expandHome(defaults))).text : defaults;
}

/** The text that a new file starts with. */
export async function defaultsText(defaults: Defaults, format: FileFormat): Promise<string> {
  return (await writtenDefaults(defaults)) ?? (await loadFormat(format)).stringify(defaults);
}
