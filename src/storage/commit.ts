/** Every asynchronous write ends here: one file or several, all or none. */
import fs from 'node:fs';
import { dirname } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { placeOfBackup } from './backups.js';
import { assertChainHoldsLocks } from './claim.js';
import { syncFolder, warnNotDurable } from './durable.js';
import { explained, fileError } from './errors.js';
import { withTargetLocks } from './file-lock.js';
import { placeOf, tempOf } from './paths.js';
import { Permissions, takeOver } from './permissions.js';
import { digestOf } from './record.js';
import { assertUnchanged, assertWritable, holdsBytes, replaceFile, statFile } from './replace.js';
import { TempFiles } from './temp-files.js';
import { formerContent, runTransaction } from './transaction.js';
import type { LockOptions, WriteResult } from './types.js';
import { writeData } from './write-data.js';
import { type FileChange, type Write, isCompanion, resolveChanges } from './write.js';

export type { FileChange } from './write.js';

/** Applies all changes or none, under the files' locks. The results are in the order of `changes`. */
export async function commitFiles(changes: readonly FileChange[], options?: LockOptions): Promise<WriteResult[]> {
  const writes = resolveChanges(changes);
  const names = new Map<string, string>();
  const places = new Set<string>();
  for (const { target, file } of writes) {
    if (places.has(placeOf(target)))
      throw new EmendError('BAD_USAGE', 'This file is named twice in one write', { file });
    places.add(placeOf(target));
    names.set(target, file);
  }
  const members = [...new Set(writes.map(({ member }) => member))];
  const locked = members.map((target) => ({ target, file: names.get(target) ?? target }));
  await withTargetLocks(locked, () => commit(writes, names), options);
  return writes.map(({ result }) => result);
}

async function commit(writes: readonly Write[], names: ReadonlyMap<string, string>): Promise<void> {
  const assertAllUnchanged = () => {
    assertChainHoldsLocks();
    for (const { target, file, expected } of writes) assertUnchanged(target, file, expected);
  };
  assertAllUnchanged();
  const involved = new Set(writes.flatMap(({ target, originals, sources }) => [target, ...originals, ...sources]));
  const found = new Map([...involved].map((path) => [path, statFile(path, names.get(path))]));
  const needed = writes.filter((write) => isNeeded(write, found.get(write.target)));
  if (needed.length === 0) return;
  const backups = new Map(needed.map((write) => [write, plannedBackup(write)]));
  const permissions = await Permissions.read(found);
  const newFile = permissions.ofNewFile();
  const temps = new TempFiles();

  /** Writes the temp file. False if a stream turns out to hold what the file has already. */
  async function stage(write: Write): Promise<boolean> {
    const { target, file, data, originals, replaces } = write;
    if (data === null) return true;
    const temp = tempOf(target, temps.id, 'new');
    const access =
      (isCompanion(write) ? permissions.sharedBy(originals) : permissions.of(replaces ?? target)) ?? newFile;
    const fd = explained('write', file, () => temps.create(temp, access));
    if (replaces && access) explained('write', file, () => takeOver(fd, access, names.get(replaces) ?? replaces));
    await writeData(fd, data, file);
    try {
      if (temps.hasManyOpen) await temps.flush();
      if (ArrayBuffer.isView(data) || statFile(target, file)?.size !== fs.statSync(temp).size) return true;
      return digestOf(temp) !== digestOf(target);
    } catch (error) {
      throw fileError(error, 'write', file);
    }
  }

  try {
    noteAll(temps, [...needed, ...[...backups.values()].flatMap((backup) => backup?.write ?? [])]);
    const staged: Write[] = [];
    for (const write of needed) {
      if (!(await stage(write))) continue;
      const backup = backups.get(write)?.write;
      if (backup && (await stage(backup))) staged.push(backup);
      staged.push(write);
    }
    if (staged.length === 0) return;
    // Companions go first: a file is never new while its backup is not there yet.
    staged.sort((a, b) => b.originals.length - a.originals.length);
    if (staged.length > 1) await runTransaction(staged, temps, permissions, assertAllUnchanged);
    else await replaceOne(staged[0]!, temps, assertAllUnchanged);
    for (const [{ result }, backup] of backups) if (backup && result.changed) result.backup = backup.path;
  } finally {
    temps.dispose();
  }
}

function isNeeded(write: Write, stats: fs.Stats | undefined): boolean {
  const { target, file, data } = write;
  if (!stats) return data !== null;
  const mayBeSame = ArrayBuffer.isView(data) && data.length === stats.size;
  if (mayBeSame && explained('read', file, () => holdsBytes(target, data))) return false;
  if (!isCompanion(write)) assertWritable(target, file, stats);
  return true;
}

/** It has no `write` if an earlier backup has the same content. */
function plannedBackup(write: Write): { path: string; write?: Write } | undefined {
  const { backup: label, target, member, file } = write;
  if (label === undefined) return undefined;
  const data = explained('read', file, () => formerContent(write));
  if (!data) return undefined;
  write.expected ??= { bytes: data };
  const { path, exists } = explained('write', file, () => placeOfBackup(target, label, data));
  if (exists) return { path };
  const copy = { file: path, target: path, member, data, originals: [target, ...write.originals], sources: [] };
  return { path, write: { ...copy, expected: { bytes: undefined }, result: { changed: false, inPlace: false } } };
}

function noteAll(temps: TempFiles, writes: readonly Write[]): void {
  const companions = new Map(writes.map(({ member }) => [member, [] as string[]]));
  for (const { member, target } of writes) if (target !== member) companions.get(member)?.push(target);
  for (const [member, targets] of companions) explained('write', member, () => temps.note(member, targets));
}

async function replaceOne(write: Write, temps: TempFiles, assertAllUnchanged: () => void): Promise<void> {
  const { target, file, data } = write;
  const temp = data === null ? null : tempOf(target, temps.id, 'new');
  try {
    await temps.flush();
    write.result = replaceFile(temp, target, { check: assertAllUnchanged, companion: isCompanion(write) });
  } catch (error) {
    // A removed folder takes the lock with it, which says more than the system's error.
    assertChainHoldsLocks();
    throw fileError(error, 'write', file);
  }
  await syncFolder(dirname(target)).catch((error: unknown) => warnNotDurable(file, error));
}
