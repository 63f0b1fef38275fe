/** One file: whether it may be replaced, and replacing it. All of it is synchronous, so no task gets in between. */
import fs from 'node:fs';
import { dirname } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { backupPath, placeOfBackup } from './backups.js';
import { readPast, readRegularFile, withRegularFile } from './bounded-read.js';
import { asBusy, isWindows, withRetries } from './busy.js';
import { syncFolderNow } from './durable.js';
import { explained, ifPossible, notAFile, systemCode, tolerating } from './errors.js';
import { Permissions, createLike } from './permissions.js';
import type { WriteResult } from './types.js';

/** What a file must still hold when it is replaced: these bytes, or nothing at all. */
export interface Expected {
  bytes: Buffer | undefined;
}

/** Outside Windows, an EBUSY that lasts means that the file is a mount point. */
const NO_RENAME = isWindows ? ['EXDEV'] : ['EXDEV', 'EBUSY'];

/** Undefined for a missing file. Refuses a folder, a device and the like. */
export function statFile(target: string, file = target): fs.Stats | undefined {
  const stats = explained('write', file, () => fs.statSync(target, { throwIfNoEntry: false }));
  if (!stats || stats.isFile()) return stats;
  throw notAFile(stats, file);
}

/** A rename checks only the folder's permissions, and none at all for root, so the file's own are checked here. */
export function assertWritable(target: string, file: string, stats: fs.Stats): void {
  if (!(stats.mode & 0o200)) {
    throw new EmendError('READ_ONLY', 'The file is read-only, and was left as it is', { file });
  }
  explained('write', file, () => fs.accessSync(target, fs.constants.W_OK));
}

export function holdsBytes(target: string, bytes: Uint8Array | undefined): boolean {
  if (!bytes) return !fs.statSync(target, { throwIfNoEntry: false });
  const compare = (fd: number, { size }: fs.Stats) => size === bytes.length && readPast(fd, size, size).equals(bytes);
  return tolerating(['ENOENT'], () => withRegularFile(target, 'follow', compare)) === true;
}

export function assertUnchanged(target: string, file: string, expected: Expected | undefined): void {
  if (!expected || explained('read', file, () => holdsBytes(target, expected.bytes))) return;
  const what = !expected.bytes ? 'created' : fs.existsSync(target) ? 'changed' : 'deleted';
  throw new EmendError('FILE_CHANGED', `Someone else ${what} the file after it was read; it was left as it is`, {
    file,
  });
}

interface ReplaceOptions {
  /** Runs just before each try. */
  check?: () => void;
  /** A file of Emend's own: what is in its place may be a link or another user's, and is never written into. */
  companion?: boolean;
}

/** Gives `target` the content of `temp`, or deletes it for `null`. */
export function replaceFile(temp: string | null, target: string, options: ReplaceOptions): WriteResult {
  const { check = () => {}, companion } = options;
  if (temp === null || companion || keepsOwner(temp, target)) {
    try {
      withRetries(() => {
        check();
        if (temp === null) tolerating(['ENOENT'], () => fs.unlinkSync(target));
        else fs.renameSync(temp, target);
      });
      return { changed: true, inPlace: false };
    } catch (error) {
      if (companion || !NO_RENAME.includes(systemCode(error)) || !fs.existsSync(target)) throw asBusy(error, target);
      if (temp === null) {
        const reason = 'The file is mounted by itself, as into a container, and cannot be renamed or removed';
        throw new EmendError('READ_ONLY', reason, { file: target, cause: error });
      }
    }
  }
  const backup = overwrite(target, readRegularFile(temp), check);
  ifPossible(() => fs.unlinkSync(temp));
  return { changed: true, inPlace: true, backup };
}

/** Only root can give a file away. For anyone else, a rename would take another user's file from them. */
function keepsOwner(temp: string, target: string): boolean {
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (!old) return true;
  const { uid, gid } = fs.statSync(temp);
  return uid === old.uid && gid === old.gid;
}

/** Returns the backup. It has a name of its own until the write is over, so that no later write replaces it. */
function overwrite(target: string, bytes: Buffer, check: () => void): string {
  const old = readRegularFile(target);
  const backup = placeOfBackup(target, 'interrupted').path;
  const fd = createLike(backup, Permissions.readSync(new Map([[target, fs.statSync(target)]])).sharedBy([target]));
  const open = () => fs.openSync(target, fs.constants.O_RDWR | fs.constants.O_NOFOLLOW);
  let touched = false;
  try {
    fillAndClose(fd, old);
    syncFolderNow(dirname(target));
    check();
    const file = open();
    touched = true;
    fillAndClose(file, bytes);
  } catch (cause) {
    try {
      if (touched) fillAndClose(open(), old);
    } catch {
      const reason = `Writing in place failed halfway; the former content is in ${backup}`;
      throw new EmendError('IO_ERROR', reason, { file: target, cause });
    }
    ifPossible(() => fs.unlinkSync(backup));
    throw cause;
  }
  const previous = backupPath(target, 'previous');
  return ifPossible(() => (fs.renameSync(backup, previous), previous)) ?? backup;
}

/** Truncates last: the blocks that the old content had stay ours on a full disk. */
function fillAndClose(fd: number, bytes: Buffer): void {
  try {
    fs.writeFileSync(fd, bytes);
    fs.ftruncateSync(fd, bytes.length);
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}
