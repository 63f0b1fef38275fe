/** The undo record on disk: a hidden file beside the one that holds the version. */
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { EmendError } from '../../document/basics/errors.js';
import { MAX_RECORD_BYTES, readSideRecord } from '../../storage/bounded-read.js';
import type { FileChange } from '../../storage/commit.js';
import { explained, ifPossible } from '../../storage/errors.js';
import { realPath, stemOf } from '../../storage/paths.js';
import type { ReadOptions } from '../../storage/types.js';
import { type UndoRecord, parseRecord, printRecord } from '../text/rollback/undo-record.js';

interface RecordFile {
  path: string;
  /** The file that it lies beside. */
  owner: string;
  record: UndoRecord;
  /** Why the file that is there cannot be used. */
  problem?: string;
  /** It cannot be kept aside either, and so is left where it is. */
  isForeign?: boolean;
}

const UNREAD = 'unread';
/** A record has room for so many texts of the size that a caller allows a config. */
const TEXTS = 8;

export function readRecordFile(file: string, { limits }: ReadOptions): RecordFile {
  const real = explained('read', file, () => realPath(file));
  const path = join(dirname(real), `.${stemOf(real)}.emend-undo`);
  const unusable = (why: string): RecordFile => ({
    path,
    owner: file,
    record: { steps: [] },
    problem: `the undo record ${path} ${why}`,
  });
  let text: string | undefined;
  try {
    text = readSideRecord(path, Math.max(MAX_RECORD_BYTES, TEXTS * (limits?.maxBytes ?? 0)))?.bytes.toString();
  } catch (error) {
    const code = error instanceof EmendError && error.code;
    if (code !== 'NOT_A_FILE' && code !== 'LIMIT_EXCEEDED') throw error;
    return { ...unusable(code === 'NOT_A_FILE' ? 'is not a regular file' : 'is too large'), isForeign: true };
  }
  const record = text === undefined ? { steps: [] } : parseRecord(text);
  return typeof record === 'string' ? unusable(record) : { path, owner: file, record };
}

/**
 * The writes that put `record` in the place of `stored`, beside the first of `files`, which may have a new name.
 * With `forgets`, no older text is left.
 */
export function recordWrites(
  stored: RecordFile,
  record: UndoRecord,
  files: readonly string[],
  options: ReadOptions,
  forgets = false,
): FileChange[] {
  const writes = (place: RecordFile, next: UndoRecord, owners: readonly string[]): FileChange[] =>
    forgets ? recordReplacement(place, next, owners) : place.isForeign ? [] : [recordChange(place, next, owners)];
  if (files[0] === stored.owner) return writes(stored, record, files);
  return [
    ...writes(stored, { steps: [] }, [stored.owner]),
    ...writes(readRecordFile(files[0]!, options), record, files),
  ];
}

/** The write that stores `record`, no more readable than `files`. A record that could not be read is kept aside. */
function recordChange({ path, problem }: RecordFile, record: UndoRecord, files: readonly string[]): FileChange {
  const data = record.steps.length ? printRecord(record) : null;
  return { file: path, data, companionOf: files, backup: problem ? UNREAD : undefined };
}

/** The writes that store `record` and leave no older text, not even in a record that was once kept aside. */
function recordReplacement(stored: RecordFile, record: UndoRecord, files: readonly string[]): FileChange[] {
  const [folder, prefix] = [dirname(stored.path), `${stemOf(stored.path)}.${UNREAD}.`];
  const keptAside = (ifPossible(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [])
    .filter((entry) => entry.isFile() && entry.name.startsWith(prefix) && entry.name.endsWith('.bak'))
    .map(({ name }) => ({ file: join(folder, name), data: null, companionOf: files }));
  return stored.isForeign ? keptAside : [{ ...recordChange(stored, record, files), backup: undefined }, ...keptAside];
}
