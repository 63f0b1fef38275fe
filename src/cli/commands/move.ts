import type { MoveOptions } from '../../document/basics/types.js';
import type { Call, Ending } from '../call.js';
import type { DocumentFlags } from '../documents.js';
import { editExisting } from '../edit.js';
import { checkPaths } from '../input.js';

const relocating =
  (verb: 'move' | 'copy') =>
  (call: Call<MoveOptions & DocumentFlags>, file: string, from: string, to: string): Promise<Ending> => {
    checkPaths(from, to);
    const { ifExists, prune, commented, before, after, position } = call.flags;
    const options = { ifExists, prune, commented, before, after, position };
    return editExisting(call, file, from, (doc) => doc[verb](from, to, options));
  };

export const run = relocating('move');
export const copy = relocating('copy');
