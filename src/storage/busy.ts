/** Files that another program has open. Windows refuses to touch them, and virus scanners open every new file. */
import { EmendError } from '../document/basics/errors.js';
import { systemCode } from './errors.js';

export const isWindows = process.platform === 'win32';

const BUSY_CODES = isWindows ? ['EPERM', 'EBUSY', 'EACCES'] : ['EPERM', 'EBUSY'];
/** In milliseconds. The pauses double up to this one. */
const LAST_PAUSE = isWindows ? 1024 : 32;
/** Where the same codes more often mean that permission is lacking for good. */
const LAST_SHORT_PAUSE = 256;

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function withRetries<T>(run: () => T, lastPause = LAST_PAUSE): T {
  for (let pause = 1; ; pause *= 2) {
    try {
      return run();
    } catch (error) {
      if (!BUSY_CODES.includes(systemCode(error)) || pause > lastPause) throw error;
      sleepSync(pause);
    }
  }
}

/** For calls that only Windows refuses for a moment, such as making a folder that is still being deleted. */
export const retriedOnWindows = <T>(run: () => T): T => (isWindows ? withRetries(run, LAST_SHORT_PAUSE) : run());

export class FileBusyError extends EmendError {
  constructor(file: string, cause: unknown) {
    super('IO_ERROR', 'Another program has this file open; close it there and try again', { file, cause });
  }
}

/** For a failure in a folder that was just written to, where Windows' `EPERM` is thus no lack of permission. */
export const asBusy = (error: unknown, file: string): unknown =>
  isWindows && BUSY_CODES.includes(systemCode(error)) ? new FileBusyError(file, error) : error;
