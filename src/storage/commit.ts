/** Every asynchronous write ends here: one file or several, all or none. */
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { assertChainHoldsLocks } from './claim.js';
import { explained, fileError } from './errors.js';
import { withFileLocks, withTargetLocks } from './file-lock.js';
import { checkPath, realPath, tempOf } from './paths.js';
import { digestOf } from './recover.js';
import { assertUnchanged, assertWritable, freeBackupPath, holdsBytes, replaceFile, statFile } from './replace.js';
import { warnNotDurable, type Expected } from './replace.js';
import type { Snapshot } from './snapshot.js';
import { sharedAccess, TempFiles } from './temp-files.js';
import { runTransaction } from './transaction.js';
import type { FileData, LockOptions, WriteResult } from './types.js';
import { bytesOf, checkData, writeData } from './write-data.js';

export interface FileChange {
  file: string;
  /** `null` deletes the file. For text that was read from it, pass `snapshot.encode(text)`. */
  data: FileData | null;
  /** The snapshot that the file must still match, or else `FILE_CHANGED`. */
  expected?: Expected | undefined;
  /** A label such as `v2`: keeps the former content as `app.toml.v2.bak`, if there is any and it changes. */
  backup?: string | undefined;
  /** Makes this a companion, such as an undo record: no more readable than these files, and under the first's lock. */
  companionOf?: string | readonly string[] | undefined;
}

/** A change with its paths resolved. */
export interface Write extends Pick<FileChange, 'file' | 'data' | 'expected' | 'backup'> {
  target: string;
  /** The file whose lock covers this write: `target`, unless that is a companion. */
  member: string;
  originals: string[];
  result: WriteResult;
}

/** Applies all changes or none, under the files' locks. The results are in the order of `changes`. */
export async function commitFiles(changes: readonly FileChange[], options?: LockOptions): Promise<WriteResult[]> {
  const writes = changes.map(resolveChange);
  const targets = new Set<string>();
  for (const { target, file } of writes) {
    if (targets.has(target)) throw new EmendError('BAD_USAGE', 'This file is named twice in one write', { file });
    targets.add(target);
  }
  const names = new Map(writes.map(({ target, file }) => [target, file]));
  const members = [...new Set(writes.map(({ member }) => member))];
  const locked = members.map((target) => ({ target, file: names.get(target) ?? target }));
  await withTargetLocks(locked, () => commit(writes), options);
  return writes.map(({ result }) => result);
}

/** Keeps the snapshot's bytes as `app.toml.<label>.bak`, or under the next free name. Returns that path. */
export function writeBackup({ file, bytes }: Pick<Snapshot, 'file'> & { bytes: Buffer }, label: string) {
  return withFileLocks(file, async () => {
    const backup = backupOf(resolveChange({ file, data: bytes }), bytes, label);
    await commit([backup]);
    return backup.target;
  });
}

function resolveChange({ companionOf = [], ...change }: FileChange): Write {
  const { file, data } = change;
  checkPath(file);
  if (data !== null) checkData(data, file);
  return explained('write', file, () => {
    const originals = [companionOf].flat().map((original) => realPath(original));
    // A companion is our own file: a link that someone put in its place is not followed.
    const target = originals.length > 0 ? join(realPath(dirname(file)), basename(file)) : realPath(file);
    const result = { changed: false, inPlace: false };
    return {
      ...change,
      data: data === null ? null : (bytesOf(data) ?? data),
      target,
      originals,
      result,
      member: originals[0] ?? target,
    };
  });
}

function backupOf({ target, member, file }: Write, data: Buffer, label: string): Write {
  const path = explained('write', file, () => freeBackupPath(target, label));
  const result = { changed: false, inPlace: false };
  return { file: path, target: path, member, originals: [target], data, expected: { bytes: undefined }, result };
}

async function commit(writes: readonly Write[]): Promise<void> {
  const assertAllUnchanged = () => {
    assertChainHoldsLocks();
    for (const { target, file, expected } of writes) assertUnchanged(target, file, expected);
  };
  assertAllUnchanged();
  const needed = writes.filter(isNeeded);
  const backups = new Map(needed.map((write) => [write, plannedBackup(write)]));
  const temps = new TempFiles();
  try {
    noteAll(
      temps,
      [...needed, ...backups.values()].filter((write) => write !== undefined),
    );
    const staged: Write[] = [];
    for (const write of needed) {
      if (!(await stage(write, temps))) continue;
      const backup = backups.get(write);
      if (backup && (await stage(backup, temps))) staged.push(backup);
      staged.push(write);
    }
    if (staged.length === 0) return;
    // Companions go first: a file is never new while its backup is not there yet.
    staged.sort((a, b) => b.originals.length - a.originals.length);
    if (staged.length > 1) await runTransaction(staged, temps, assertAllUnchanged);
    else await replaceOne(staged[0]!, temps, assertAllUnchanged);
    for (const [write, backup] of backups) if (backup?.result.changed) write.result.backup = backup.target;
  } finally {
    temps.dispose();
  }
}

function isNeeded({ target, file, data, originals }: Write): boolean {
  const isStream = data !== null && !ArrayBuffer.isView(data);
  if (originals.length > 0) statFile(target, file);
  if (!isStream && explained('read', file, () => holdsBytes(target, data ?? undefined))) return false;
  if (originals.length === 0) assertWritable(target, file);
  return true;
}

function plannedBackup(write: Write): Write | undefined {
  const { backup, target, file } = write;
  if (backup === undefined || !statFile(target, file)) return undefined;
  write.expected ??= { bytes: explained('read', file, () => fs.readFileSync(target)) };
  return write.expected.bytes && backupOf(write, write.expected.bytes, backup);
}

function noteAll(temps: TempFiles, writes: readonly Write[]): void {
  const companions = new Map(writes.map(({ member }) => [member, [] as string[]]));
  for (const { member, target } of writes) if (target !== member) companions.get(member)?.push(target);
  for (const [member, targets] of companions) explained('write', member, () => temps.note(member, targets));
}

/** Writes the temp file. False if a stream turns out to hold what the file has already. */
async function stage({ target, member, file, data, originals }: Write, temps: TempFiles): Promise<boolean> {
  if (data === null) return true;
  const temp = tempOf(target, temps.id, 'new');
  const fd = explained('write', file, () => {
    if (originals.length === 0) return temps.create(temp, statFile(target, file));
    if (dirname(target) !== dirname(member)) fs.mkdirSync(dirname(target), { recursive: true });
    return temps.create(temp, sharedAccess(originals));
  });
  await writeData(fd, data, file);
  try {
    await temps.flushIfMany();
    if (ArrayBuffer.isView(data) || statFile(target, file)?.size !== fs.statSync(temp).size) return true;
    return digestOf(temp) !== digestOf(target);
  } catch (error) {
    throw fileError(error, 'write', file);
  }
}

async function replaceOne(write: Write, temps: TempFiles, assertAllUnchanged: () => void): Promise<void> {
  const { target, file, data, originals } = write;
  const temp = data === null ? null : tempOf(target, temps.id, 'new');
  try {
    await temps.flush();
    write.result = replaceFile(temp, target, { check: assertAllUnchanged, companion: originals.length > 0 });
  } catch (error) {
    // A removed folder takes the lock with it, which says more than the system's error.
    assertChainHoldsLocks();
    throw fileError(error, 'write', file);
  }
  await temps.syncFolders([dirname(target)]).catch((error: unknown) => warnNotDurable(file, error));
}
