/** The files of a migrations folder. */
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EmendError } from '../../../document/basics/errors.js';
import { withRegularFile } from '../../../storage/bounded-read.js';
import { explained, fileError, systemCode } from '../../../storage/errors.js';
import { expandHome } from '../../../storage/paths.js';
import { CODE, DECLARATIVE } from '../../text/declarative/names.js';

const NO_MIGRATION = /^[._#]|^readme\b|\.(?:d|test|spec)\.[cm]?[jt]s$/i;

export function pathOf(place: string | URL): string {
  if (typeof place === 'string' && !place.startsWith('file:')) return expandHome(place);
  if (String(place).startsWith('file:')) return fileURLToPath(String(place));
  throw new EmendError('BAD_USAGE', 'Give the folder as a path or a file: URL');
}

export const isMigrationFile = (file: string): boolean => DECLARATIVE.test(file) || CODE.test(file);

/** The paths of the files directly in a folder, less helpers, tests and the like. */
export async function listFolder(folder: string): Promise<string[]> {
  const entries = await fs.promises.readdir(folder, { withFileTypes: true }).catch((cause: unknown) => {
    if (!['ENOENT', 'ENOTDIR'].includes(systemCode(cause))) throw fileError(cause, 'read', folder);
    throw new EmendError('FILE_NOT_FOUND', 'There is no such folder of migrations', { file: folder, cause });
  });
  return entries
    .filter((entry) => !entry.isDirectory() && !NO_MIGRATION.test(entry.name))
    .map(({ name }) => join(folder, name))
    .sort();
}

export function readText(file: string): string {
  const bytes = explained('read', file, () => withRegularFile(file, 'follow', (fd) => fs.readFileSync(fd)));
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new EmendError('INVALID_MIGRATION', 'A migration file must be UTF-8', { file, cause });
  }
}
