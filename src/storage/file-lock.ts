import { isClaimed, ownWriteClaims } from './claim.js';
import { explained, isUnwritable } from './errors.js';
import { withLocks } from './lock.js';
import { lockFolderOf, realPath } from './paths.js';
import { filesToRecover, leaveToWriter, recover } from './recover.js';
import { statFile } from './replace.js';
import { sweepLeftovers } from './temp-files.js';
import type { LockOptions } from './types.js';

const lockOf = (target: string, file = target) => ({ folder: lockFolderOf(target), file, target });

/**
 * Runs `task` under the write locks of `files`, which need not exist, after recovering any unfinished transaction.
 * Reentrant. Name all files in one call: only then is the order of locking free of deadlocks.
 */
export async function withFileLocks<T>(
  files: string | readonly string[],
  task: () => T | Promise<T>,
  options?: LockOptions,
): Promise<T> {
  const named = [files].flat().map((file) => ({ file, target: explained('write', file, () => realPath(file)) }));
  return withTargetLocks(named, task, options);
}

/** A read-only folder has no room for a lock. `task` then runs without, since it may have nothing to write. */
export async function withFileLocksIfWritable<T>(
  files: string | readonly string[],
  task: () => Promise<T>,
  options?: LockOptions,
): Promise<T> {
  let hasBegun = false;
  try {
    return await withFileLocks(files, () => ((hasBegun = true), task()), options);
  } catch (error) {
    if (hasBegun || !isUnwritable(error)) throw error;
    return task();
  }
}

/** `withFileLocks` for files whose real paths are known. */
export async function withTargetLocks<T>(
  named: readonly { file: string; target: string }[],
  task: () => T | Promise<T>,
  options?: LockOptions,
): Promise<T> {
  for (const { target, file } of named) statFile(target, file);
  const locks = named.map(({ target, file }) => lockOf(target, file));
  const attempt = async () => {
    if (named.some(({ target }) => filesToRecover(target).length > 0)) return undefined;
    for (const { target } of named) if (ownWriteClaims.get(lockFolderOf(target))?.foundFolder) sweepLeftovers(target);
    return { value: await task() };
  };
  for (;;) {
    const done = await withLocks(locks, 'write', attempt, options);
    if (done) return done.value;
    // Recovery may need more files than ours, and taking them while holding ours would break the order.
    for (const { target } of named) await recoverUnderLocks(target, options);
  }
}

async function recoverUnderLocks(target: string, options?: LockOptions): Promise<void> {
  for (let files: string[]; (files = filesToRecover(target)).length > 0;) {
    const locked = files;
    const task = () => {
      recover(target, locked);
      for (const file of locked) if (filesToRecover(file).length === 0) sweepLeftovers(file);
    };
    await withLocks(
      locked.map((file) => lockOf(file)),
      'write',
      task,
      options,
    );
  }
}

/** For a reader that found the traces of a write: recovers a transaction, and clears what a crash left. */
export async function recoverAfterCrash(target: string): Promise<void> {
  try {
    await recoverUnderLocks(target);
  } catch (error) {
    leaveToWriter(target, error);
  }
  try {
    if (!isClaimed(lockFolderOf(target))) await withFileLocks(target, () => {}, { timeout: 0 });
  } catch {
    // The file is whole, so the read need not fail for want of tidying.
  }
}
