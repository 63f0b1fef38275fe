import type { RemoveOptions } from '../../document/basics/types.js';
import type { Call, Ending } from '../call.js';
import type { DocumentFlags } from '../documents.js';
import { editExisting } from '../edit.js';
import { checkPaths } from '../input.js';

export function run(call: Call<RemoveOptions & DocumentFlags>, file: string, path: string): Promise<Ending> {
  checkPaths(path);
  const { prune, keepComments } = call.flags;
  return editExisting(call, file, path, (doc) => doc.remove(path, { prune, keepComments }));
}
