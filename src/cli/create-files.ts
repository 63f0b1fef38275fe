import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { unifiedDiff } from '../document/basics/diff.js';
import { EmendError } from '../document/basics/errors.js';
import { type FileChange, commitFiles } from '../storage/commit.js';
import { explained } from '../storage/errors.js';
import type { Call } from './call.js';

export function createFolder(folder: string): void {
  explained('write', folder, () => mkdirSync(folder, { recursive: true }));
}

/** Writes new files, and makes the `other` changes: all or none. A file that exists is never overwritten. */
export async function createFiles({ flags, output }: Call, texts: Map<string, string>, other: FileChange[] = []) {
  const taken = [...texts.keys()].find((file) => existsSync(file));
  if (taken) throw new EmendError('FILE_EXISTS', 'This file exists already', { file: taken });
  if (flags.dryRun) {
    for (const [file, text] of texts) {
      const diff = unifiedDiff('', text, file);
      output.diff(diff, Buffer.from(diff));
    }
  } else {
    for (const file of texts.keys()) createFolder(dirname(file));
    await commitFiles([
      ...[...texts].map(([file, data]) => ({ file, data, expected: { bytes: undefined } })),
      ...other,
    ]);
  }
  for (const file of texts.keys()) output.note(`${flags.dryRun ? 'Would create' : 'Created'} ${file}`);
}
