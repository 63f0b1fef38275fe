import { isLiteral, parsePath } from '../../document/paths/path.js';
import type { SetOptions } from '../../document/basics/types.js';
import { raw } from '../../document/basics/values.js';
import type { Call, Ending } from '../call.js';
import { editOne } from '../edit.js';
import { checkPaths } from '../input.js';
import { readWord } from '../shell-value.js';

type SetFlags = SetOptions & { string?: boolean; raw?: boolean };

export function run(call: Call<SetFlags>, file: string, path: string, word: string): Promise<Ending> {
  checkPaths(path);
  const { comment, before, after, ...flags } = call.flags;
  const options = { comment, before, after };
  return editOne(call, file, async (doc, warn) => {
    const exact = flags.string ? word : flags.raw ? raw(word) : undefined;
    const valueFor = exact === undefined ? await readWord(word, warn) : () => exact;
    const matches = doc.find(path);
    // Each match has an old value of its own to go by.
    let count = matches.reduce((sum, match) => sum + doc.set(match, valueFor(doc.get(match)), options), 0);
    if (!matches.length || !isLiteral(parsePath(path))) count += doc.setDefault(path, valueFor(undefined), options);
    if (!doc.has(path)) warn(`Nothing matches ${path}; nothing was changed`);
    return { count };
  });
}
