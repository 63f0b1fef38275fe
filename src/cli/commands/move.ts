import type { MoveOptions } from '../../document/basics/types.js';
import type { Call, Ending } from '../call.js';
import { editExisting } from '../edit.js';
import { checkPaths } from '../input.js';

export function run(call: Call<MoveOptions>, file: string, from: string, to: string): Promise<Ending> {
  checkPaths(from, to);
  const { ifExists, prune, before, after } = call.flags;
  return editExisting(call, file, from, (doc) => doc.move(from, to, { ifExists, prune, before, after }));
}
