/** The names of backups: `app.toml.v2.bak`, then `app.toml.v2.2.bak`. */
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { readPast, withRegularFile } from './bounded-read.js';
import { isWindows } from './busy.js';
import { syncFileNow } from './durable.js';
import { ifPossible } from './errors.js';
import { isTrustedFor } from './owner.js';
import { stemOf } from './paths.js';

export function backupPath(target: string, label: string): string {
  return join(dirname(target), `${stemOf(target)}.${label.replace(/[^\w.+-]/g, '_').slice(0, 44)}.bak`);
}

/** The first name for this label that is free, or whose file has `bytes` already. */
export function placeOfBackup(target: string, label: string, bytes?: Buffer): { path: string; exists: boolean } {
  for (let count = 1; ; count++) {
    const path = backupPath(target, count === 1 ? label : label.slice(0, 32) + `.${count}`);
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return { path, exists: false };
    if (stats.size === bytes?.length && ifPossible(() => servesAsBackup(path, target, bytes))) {
      return { path, exists: true };
    }
  }
}

/** Not a stranger's file, which they may take away, nor a second name of the original, which may change with it. */
function servesAsBackup(path: string, target: string, bytes: Buffer): boolean {
  return withRegularFile(path, 'refuse', (fd, { uid, nlink, size }) => {
    if (nlink > 1 || !isTrustedFor(uid, fs.statSync(target)) || !readPast(fd, size, size).equals(bytes)) return false;
    // Whoever made it may not have synced it. Windows syncs only what is open for writing.
    if (!isWindows) syncFileNow(fd);
    return true;
  });
}
