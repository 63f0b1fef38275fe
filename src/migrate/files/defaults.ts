import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type FileFormat, loadFormat } from '../../formats/index.js';
import { readSnapshot } from '../../storage/snapshot.js';
import type { Defaults } from './types.js';

/** One line that ends like a file's name, and that is a file or else cannot be a setting. */
const isPath = (text: string): boolean => /^[^\n]*\.\w+$/.test(text) && (existsSync(text) || !/[=#{]|: /.test(text));

/** The text that a new file starts with. */
export async function defaultsText(defaults: Defaults, format: FileFormat): Promise<string> {
  if (defaults instanceof URL) return (await readSnapshot(fileURLToPath(defaults))).text;
  if (typeof defaults !== 'string') return (await loadFormat(format)).stringify(defaults);
  return isPath(defaults) ? (await readSnapshot(defaults)).text : defaults;
}
