import type { RenameOptions } from '../../document/basics/types.js';
import type { Call, Ending } from '../call.js';
import type { DocumentFlags } from '../documents.js';
import { editExisting } from '../edit.js';
import { usageError } from '../failure.js';
import { checkPaths } from '../input.js';

export function run(
  call: Call<RenameOptions & DocumentFlags>,
  file: string,
  path: string,
  key: string,
): Promise<Ending> {
  checkPaths(path);
  // `rename server.host server.name` would otherwise make a key with a dot in it.
  const parent = path.slice(0, path.lastIndexOf('.') + 1);
  if (parent && key.startsWith(parent)) {
    throw usageError(`The new name is a key, not a path: give ${key.slice(parent.length)}, or use \`emend move\``);
  }
  const { ifExists, commented } = call.flags;
  return editExisting(call, file, path, (doc) => doc.rename(path, key, { ifExists, commented }));
}
