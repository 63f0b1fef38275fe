/** Default files from a folder. */
import fs from 'node:fs';
import { join } from 'node:path';
import { EmendError } from '../../../document/basics/errors.js';
import { fileError, systemCode } from '../../../storage/errors.js';
import { readSnapshot } from '../../../storage/snapshot.js';
import { versionOfDefault } from '../../text/release/default-files.js';
import { pathOf } from './list.js';

/** What editors and merges leave behind. */
const LEFTOVER = /^#|^\.DS_Store$|^\.gitkeep$|~$|\.(?:bak|orig|rej|sw[a-p]|md)$/;

/**
 * The `defaults` of a migrator, from a folder with a file for each version: `2.yaml` or `1.4.0.toml`. For a config of
 * several files, each version is a folder: `2/app.yaml`. A file is read only when an upgrade needs it.
 */
export async function loadDefaults(folder: string | URL): Promise<Record<string, () => Promise<string>>> {
  const root = pathOf(folder);
  const names: string[] = [];
  for (const entry of await entriesOf(root)) {
    if (!entry.isDirectory()) names.push(entry.name);
    else if (versionOfDefault(`${entry.name}/`) !== undefined)
      for (const { name } of await entriesOf(join(root, entry.name))) names.push(`${entry.name}/${name}`);
  }
  const stray = names.find((name) => /^v?\d/.test(name) && versionOfDefault(name) === undefined);
  if (stray) {
    const reason = 'A default file is named for its version alone, as in 2.yaml or 1.4.0.toml';
    throw new EmendError('BAD_VERSION', reason, { file: join(root, stray) });
  }
  const read = (name: string) => async (): Promise<string> => (await readSnapshot(join(root, name))).text;
  const files = names.filter((name) => versionOfDefault(name) !== undefined).sort();
  return Object.fromEntries(files.map((name) => [name, read(name)]));
}

async function entriesOf(folder: string): Promise<fs.Dirent[]> {
  const entries = await fs.promises.readdir(folder, { withFileTypes: true }).catch((cause: unknown) => {
    if (!['ENOENT', 'ENOTDIR'].includes(systemCode(cause))) throw fileError(cause, 'read', folder);
    throw new EmendError('FILE_NOT_FOUND', 'There is no such folder of default files', { file: folder, cause });
  });
  return entries.filter(({ name }) => !LEFTOVER.test(name));
}
