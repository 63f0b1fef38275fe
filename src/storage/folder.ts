/** The work behind a `Storage`, loaded when one is first locked. */
import fs from 'node:fs';
import { join } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { type LockMode, assertChainHoldsLocks } from './claim.js';
import { explained, fileError, tolerating } from './errors.js';
import { withLocks } from './lock.js';
import { realPath } from './paths.js';
import type { LockOptions } from './types.js';

const LOCK = '.emend-lock';

export function withFolderLock<T>(dir: string, mode: LockMode, task: () => T | Promise<T>, options?: LockOptions) {
  const real = explained('write', dir, () => {
    const path = realPath(dir);
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new EmendError('NOT_A_FILE', 'This is a file where a folder should be', { file: dir });
    }
    fs.mkdirSync(path, { recursive: true });
    return path;
  });
  const guarded = async () => {
    const value = await task();
    // The task may have written by other means than ours, and must learn that it was not alone.
    assertChainHoldsLocks();
    return value;
  };
  return withLocks([{ folder: join(real, LOCK), file: dir, target: real }], mode, guarded, options);
}

export function clearFolder(dir: string, options?: LockOptions): Promise<void> {
  const clear = async () => {
    assertChainHoldsLocks();
    try {
      for (const name of await fs.promises.readdir(dir)) {
        // `rm` removes a link itself, never what it points at.
        if (name !== LOCK) await fs.promises.rm(join(dir, name), { recursive: true, force: true, maxRetries: 3 });
      }
    } catch (error) {
      throw fileError(error, 'write', dir);
    }
  };
  return withFolderLock(dir, 'write', clear, options);
}

/** Removes the emptied folder once its lock is gone. It stays if someone else has come to use it, or is a mount. */
export function removeEmptyFolder(dir: string): void {
  explained('write', dir, () =>
    tolerating(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY'], () => {
      const isLink = fs.lstatSync(dir).isSymbolicLink();
      fs.rmdirSync(realPath(dir));
      if (isLink) fs.unlinkSync(dir);
    }),
  );
}
