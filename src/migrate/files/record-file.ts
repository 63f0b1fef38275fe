/** The undo record on disk: a hidden file beside the one that holds the version. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FileChange } from '../../storage/commit.js';
import { explained, tolerating } from '../../storage/errors.js';
import { realPath, stemOf } from '../../storage/paths.js';
import { type UndoRecord, parseRecord, printRecord } from '../text/rollback/undo-record.js';

export interface RecordFile {
  path: string;
  record: UndoRecord;
  /** Why the file that is there cannot be used. */
  problem?: string;
}

export function readRecordFile(file: string): RecordFile {
  const real = explained('read', file, () => realPath(file));
  const path = join(dirname(real), `.${stemOf(real)}.emend-undo`);
  const text = explained('read', path, () => tolerating(['ENOENT'], () => readFileSync(path, 'utf8')));
  const record = text === undefined ? { steps: [] } : parseRecord(text);
  return typeof record === 'string'
    ? { path, record: { steps: [] }, problem: `the undo record ${path} ${record}` }
    : { path, record };
}

/** The write that stores `record`, no more readable than `files`. A record that could not be read is kept aside. */
export function recordChange({ path, problem }: RecordFile, record: UndoRecord, files: readonly string[]): FileChange {
  const data = record.steps.length ? printRecord(record) : null;
  return { file: path, data, companionOf: files, backup: problem ? 'unread' : undefined };
}
