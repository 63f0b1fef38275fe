/** Syncing to the disk. */
import fs from 'node:fs';
import { coalesced } from './coalesce.js';
import { systemCode, tolerating } from './errors.js';

/** How some file systems refuse to sync at all. */
const NO_SYNC = ['EINVAL', 'ENOTSUP', 'ENOSYS'];
/** How Windows, and a folder that may not be listed, refuse to sync a folder. */
const NO_FOLDER_SYNC = [...NO_SYNC, 'EISDIR', 'EPERM', 'EACCES', 'EBADF'];

export function syncFile(fd: number, tolerated = NO_SYNC): Promise<void> {
  return new Promise((resolve, reject) => {
    fs.fsync(fd, (error) => (error && !tolerated.includes(systemCode(error)) ? reject(error) : resolve()));
  });
}

export const syncFileNow = (fd: number): void => tolerating(NO_SYNC, () => fs.fsyncSync(fd));

/** Writes in one folder share its syncs. Each waits for one that began after it asked. */
export const syncFolder: (folder: string) => Promise<void> = coalesced(async (folder) => {
  const fd = tolerating(NO_FOLDER_SYNC, () => fs.openSync(folder, 'r'));
  if (fd !== undefined) await syncFile(fd, NO_FOLDER_SYNC).finally(() => fs.closeSync(fd));
});

export function syncFolderNow(folder: string): void {
  tolerating(NO_FOLDER_SYNC, () => {
    const fd = fs.openSync(folder, 'r');
    try {
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
  });
}

/** The file is replaced by now, so an error would tell the caller the wrong thing. */
export function warnNotDurable(file: string, error: unknown): void {
  const reason = (error as Error).message;
  process.emitWarning(`${file} was written, but a power cut may still undo that (${reason})`, 'EmendWarning');
}
