/** Reading and writing one file without the event loop, for exit handlers. */
import fs from 'node:fs';
import { dirname } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { sleepSync } from './busy.js';
import { Claim, DEFAULT_TIMEOUT, assertChainHoldsLocks, checkTimeout, lockTimeout, ownWriteClaims } from './claim.js';
import { syncFolderNow, warnNotDurable } from './durable.js';
import { explained, ifPossible } from './errors.js';
import { lockFolderOf, realPath, tempOf } from './paths.js';
import { Permissions } from './permissions.js';
import { filesToRecover, leaveToWriter, recover } from './recover.js';
import { type Expected, assertUnchanged, assertWritable, holdsBytes, replaceFile, statFile } from './replace.js';
import { type Snapshot, type SnapshotOptions, takeSnapshot } from './snapshot.js';
import { TempFiles, sweepLeftovers } from './temp-files.js';
import type { LockOptions, WriteResult } from './types.js';

type SyncOptions = Omit<LockOptions, 'signal'>;

const PAUSE = 5;

export function readSnapshotSync(file: string, options: SnapshotOptions = {}): Snapshot {
  return takeSnapshot(file, recoveredSync(file), options, 'required');
}

export function readSnapshotOrMissingSync(file: string, options: SnapshotOptions = {}): Snapshot {
  return takeSnapshot(file, recoveredSync(file), options, 'optional');
}

interface SyncChange {
  file: string;
  data: string | Uint8Array;
  /** The snapshot that the file must still match, or else `FILE_CHANGED`. */
  expected?: Expected | undefined;
  /** The widest mode for a file that has to be created. One that exists keeps its own. */
  mode?: number | undefined;
}

/** Replaces one file atomically. */
export function commitFileSync(change: SyncChange, options: SyncOptions = {}): WriteResult {
  const { file, data } = change;
  if (typeof data !== 'string' && !ArrayBuffer.isView(data)) {
    throw new EmendError('BAD_USAGE', 'The data of a synchronous write must be a string or bytes', { file });
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  return explained('write', file, () => {
    const target = realPath(file);
    statFile(target, file);
    for (;;) {
      recoverSync(target, options);
      const result = withLocksSync([target], options, (assertHeld) =>
        filesToRecover(target).length > 0 ? undefined : write(target, bytes, change, assertHeld),
      );
      if (result) return result;
    }
  });
}

function write(target: string, bytes: Uint8Array, { file, expected, mode }: SyncChange, held: () => void) {
  sweepLeftovers(target);
  const check = () => {
    held();
    assertChainHoldsLocks();
    assertUnchanged(target, file, expected);
  };
  check();
  if (holdsBytes(target, bytes)) return { changed: false, inPlace: false };
  const stats = statFile(target, file);
  if (stats) assertWritable(target, file, stats);
  const access = Permissions.readSync(new Map([[target, stats]])).of(target);
  const temps = new TempFiles();
  try {
    const temp = tempOf(target, temps.id, 'new');
    temps.note(target);
    fs.writeFileSync(temps.create(temp, access, mode), bytes);
    temps.flushSync();
    const result = replaceFile(temp, target, { check });
    try {
      syncFolderNow(dirname(target));
    } catch (error) {
      warnNotDurable(file, error);
    }
    return result;
  } finally {
    temps.dispose();
  }
}

/** The file's real path, once no interrupted write is left there. */
export function recoveredSync(file: string): string {
  const target = explained('read', file, () => realPath(file));
  try {
    recoverSync(target);
  } catch (error) {
    leaveToWriter(target, error);
  }
  return target;
}

function recoverSync(target: string, options: SyncOptions = {}): void {
  for (let files: string[]; (files = filesToRecover(target)).length > 0;) {
    const locked = files;
    withLocksSync(locked, options, () => {
      recover(target, locked);
      for (const file of locked) if (ifPossible(() => filesToRecover(file))?.length === 0) sweepLeftovers(file);
    });
  }
}

/**
 * An async task of this thread cannot go on while we block, so waiting for it would never end. We use its claim
 * instead; if it meant to write what it had read, it then finds the file changed.
 */
function withLocksSync<T>(targets: string[], options: SyncOptions, task: (assertHeld: () => void) => T): T {
  const timeout = options.timeout ?? DEFAULT_TIMEOUT;
  checkTimeout(timeout);
  const deadline = performance.now() + timeout;
  const locks = [...new Set(targets)].map((file) => ({ file, target: file, folder: lockFolderOf(file) }));
  const claims: Claim[] = [];
  const made: Claim[] = [];
  try {
    for (const lock of locks.sort((a, b) => (a.folder < b.folder ? -1 : 1))) {
      const inherited = ownWriteClaims.get(lock.folder);
      const claim = inherited ?? new Claim(lock, 'write');
      claims.push(claim);
      if (!inherited) made.push(claim);
      for (let holder; (holder = claim.advance(options.sharedLock)); sleepSync(PAUSE)) {
        if (performance.now() >= deadline) throw lockTimeout(lock, timeout, holder);
      }
    }
    return task(() => claims.forEach((claim) => claim.assertHeld()));
  } finally {
    for (const claim of made.reverse()) claim.release();
  }
}
