import { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument } from '../document/basics/types.js';
import { reportOf } from '../document/paths/warnings.js';
import { commitFiles } from './commit.js';
import { readable } from './encoding.js';
import { withFileLocksIfWritable } from './file-lock.js';
import { parseSnapshot } from './parse-snapshot.js';
import { readSnapshot } from './snapshot.js';
import type { EditOptions, EditResult } from './types.js';

export async function editFile(
  file: string,
  edit: (doc: ConfigDocument) => unknown,
  options: EditOptions = {},
): Promise<EditResult> {
  if (typeof edit !== 'function') throw new EmendError('BAD_USAGE', 'The edit must be a function', { file });
  const run = async (): Promise<EditResult> => {
    const snapshot = await readSnapshot(file, options);
    const doc = await parseSnapshot(snapshot, options);
    await edit(doc);
    const text = doc.toString();
    const told = {
      ...reportOf(doc.changes.flatMap(({ problems }) => problems)),
      droppedComments: doc.changes.flatMap(({ droppedComments }) => droppedComments),
    };
    if (text === snapshot.text) return { changed: false, inPlace: false, diff: '', ...told };
    const data = snapshot.encode(text);
    const diff = readable(snapshot, doc.diff());
    if (options.dryRun) return { changed: true, inPlace: false, diff, ...told };
    const [result] = await commitFiles([{ file, data, expected: snapshot }], options);
    return { ...result!, diff, ...told };
  };
  return options.dryRun ? run() : withFileLocksIfWritable(file, run, options);
}
