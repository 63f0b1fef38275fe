import type { Stats } from 'node:fs';
import { EmendError, type ErrorCode } from '../document/basics/errors.js';

type Action = 'read' | 'write';
type Explanation = [ErrorCode, string];

const NO_SPACE: Explanation = ['DISK_FULL', 'There is no space left on the disk; free some and try again'];
const NO_READ: Explanation = ['PERMISSION_DENIED', 'There is no permission to read this file'];
const NO_WRITE: Explanation = ['READ_ONLY', 'There is no permission to write this file or its folder'];

const EXPLANATIONS: Record<string, Partial<Record<Action | 'any', Explanation>>> = {
  ENOENT: { read: ['FILE_NOT_FOUND', 'There is no such file'] },
  ENOTDIR: { any: ['NOT_A_FILE', 'A part of this path is a file where a folder should be'] },
  EISDIR: { any: ['NOT_A_FILE', 'This is a folder, not a file'] },
  ELOOP: { any: ['NOT_A_FILE', 'The symbolic links of this path form a loop'] },
  EACCES: { read: NO_READ, write: NO_WRITE },
  EPERM: { read: NO_READ, write: NO_WRITE },
  EBUSY: { any: ['IO_ERROR', 'Another program has this file open; close it there and try again'] },
  EROFS: { any: ['READ_ONLY', 'The file system is read-only'] },
  ENOSPC: { any: NO_SPACE },
  EDQUOT: { any: ['DISK_FULL', 'The disk quota is used up; free some space and try again'] },
  EFBIG: { any: ['DISK_FULL', 'The file would be larger than the system allows'] },
};

/** The code of a system error, such as `ENOENT`. */
export function systemCode(error: unknown): string {
  if (error instanceof EmendError) return '';
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : '';
}

/** Says in plain words what a system error means for `file`. Other errors pass unchanged. */
export function fileError(cause: unknown, action: Action, file: string): unknown {
  if (!systemCode(cause)) return cause;
  const known = EXPLANATIONS[systemCode(cause)];
  const unknown: Explanation = ['IO_ERROR', `Cannot ${action} this file (${(cause as Error).message})`];
  return new EmendError(...(known?.[action] ?? known?.any ?? unknown), { file, cause });
}

export function notAFile(stats: Stats, file: string): EmendError {
  const kind = stats.isDirectory() ? 'a folder' : stats.isSymbolicLink() ? 'a link' : 'a device, a pipe or a socket';
  return new EmendError('NOT_A_FILE', `This is ${kind}, not a file`, { file });
}

export function explained<T>(action: Action, file: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw fileError(error, action, file);
  }
}

/** What `run` returns, or undefined when it fails with one of these system codes. */
export function tolerating<T>(codes: readonly string[], run: () => T): T | undefined {
  try {
    return run();
  } catch (error) {
    if (codes.includes(systemCode(error))) return undefined;
    throw error;
  }
}

/** For tidying that a later access repeats, and whose failure must not hide the real outcome. */
export function ifPossible<T>(run: () => T): T | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}

/** Whether the file, its folder or the file system refuses writes, so that a caller can do without. */
export function isUnwritable(error: unknown): boolean {
  return error instanceof EmendError && error.code === 'READ_ONLY';
}
