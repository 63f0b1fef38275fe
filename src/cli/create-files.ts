import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { unifiedDiff } from '../document/basics/diff.js';
import { EmendError } from '../document/basics/errors.js';
import { type FileChange, commitFiles } from '../storage/commit.js';
import { readable } from '../storage/encoding.js';
import { explained } from '../storage/errors.js';
import type { Snapshot } from '../storage/snapshot.js';
import type { Call } from './call.js';

export function createFolder(folder: string): void {
  explained('write', folder, () => mkdirSync(folder, { recursive: true }));
}

/** A file that is made from a user's, and so has its encoding and is as private. */
interface DerivedFile {
  text: string;
  source: Snapshot;
}

export type NewFiles = Map<string, string | DerivedFile>;

/** Writes new files, and makes the `other` changes. A file that exists is never overwritten. */
export async function createFiles({ flags, output }: Call, texts: NewFiles, other: FileChange[] = []) {
  const taken = [...texts.keys()].find((file) => existsSync(file));
  if (taken) throw new EmendError('FILE_EXISTS', 'This file exists already', { file: taken });
  if (flags.dryRun) {
    for (const [file, text] of texts) {
      const diff = unifiedDiff('', typeof text === 'string' ? text : readable(text.source, text.text), file);
      output.diff(diff, Buffer.from(diff));
    }
  } else {
    for (const file of texts.keys()) createFolder(dirname(file));
    const plain: FileChange[] = [];
    const derived: FileChange[] = [];
    for (const [file, content] of texts) {
      const change = { file, expected: { bytes: undefined } };
      if (typeof content === 'string') plain.push({ ...change, data: content });
      else derived.push({ ...change, data: content.source.encode(content.text), sources: [content.source.file] });
    }
    await commitFiles([...plain, ...other]);
    // Apart, as every new file of a write is as private as its most private one.
    if (derived.length) await commitFiles(derived);
  }
  for (const file of texts.keys()) output.note(`${flags.dryRun ? 'Would create' : 'Created'} ${file}`);
}
