/** The lock of the library proper-lockfile, a folder `app.toml.lock`. Loading that library hooks the process's signals. */
import fs from 'node:fs';
import type * as ProperLockfile from 'proper-lockfile';
import { ifPossible, systemCode } from './errors.js';

export interface SharedLock {
  isHeld(): boolean;
  release(): void;
}

/** Often enough for the least `stale` that another program can choose, which is two seconds. */
const HEARTBEAT = 1000;

type Library = Pick<typeof ProperLockfile, 'lockSync'>;

// eslint-disable-next-line no-restricted-syntax -- a loaded library belongs to the process
let loaded: Library | undefined;

/** Bundlers follow `import()` only, so a write that can wait loads it this way, for later synchronous writes too. */
export async function loadSharedLock(): Promise<void> {
  loaded ??= (await import('proper-lockfile')).default;
}

const requireLibrary = () =>
  process.getBuiltinModule('node:module').createRequire(import.meta.url)('proper-lockfile') as Library;

export const sharedLockOf = (target: string): string => `${target}.lock`;

/** Undefined while someone else holds it. `target` is a real path, and need not exist. */
export function trySharedLock(target: string): SharedLock | undefined {
  let isLost = false;
  // The library notices a loss only at its next heartbeat, and a write may come before that. Until then the folder must
  // have the time that the library last gave it.
  let stamp: number | undefined;
  const modified = () => fs.statSync(sharedLockOf(target), { throwIfNoEntry: false })?.mtimeMs;
  const isHeld = (): boolean => !isLost && modified() === stamp;
  const watchedFs = {
    ...fs,
    utimesSync(...args: Parameters<typeof fs.utimesSync>) {
      fs.utimesSync(...args);
      stamp = modified();
    },
  };
  let unlock: () => void;
  try {
    const options = { realpath: false, fs: watchedFs, update: HEARTBEAT, onCompromised: () => (isLost = true) };
    unlock = (loaded ??= requireLibrary()).lockSync(target, options);
  } catch (error) {
    if (systemCode(error) === 'ELOCKED') return undefined;
    throw error;
  }
  stamp = modified();
  // Unlocking a lock that was lost would remove that of its new holder.
  return { isHeld, release: () => void ifPossible(() => isHeld() && unlock()) };
}
