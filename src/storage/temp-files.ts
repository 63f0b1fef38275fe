/**
 * The temp files of one write. Each write first leaves a note in the lock's folder, so that the next holder finds
 * what a crash left without listing the user's folder.
 */
import fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { ifPossible, systemCode, tolerating } from './errors.js';
import { isActiveId, isId, issueId, retireId } from './owner.js';
import { lockFolderOf, markerOf, TEMP_KINDS, tempOf } from './paths.js';

export type Access = Pick<fs.Stats, 'mode' | 'uid' | 'gid'>;

const NOTE = '.temps';
const MAX_OPEN = 32;
/** How Windows, some file systems, and a folder that may not be listed refuse to sync a folder. */
const NO_FOLDER_SYNC = ['EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF'];

export const removeFile = (path: string): void => tolerating(['ENOENT'], () => fs.unlinkSync(path));

/** Creates a file with the owner and mode of `like`. It is private until then, and stays so if it is not their group's. */
export function createLike(path: string, like: Access | undefined, newMode = 0o666): number {
  const fd = fs.openSync(path, 'wx', like ? like.mode & 0o600 : newMode);
  if (!like) return fd;
  try {
    let { uid, gid } = fs.fstatSync(fd);
    if (uid !== like.uid || gid !== like.gid) {
      for (const owner of [-1, like.uid]) {
        tolerating(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'], () => fs.fchownSync(fd, owner, like.gid));
      }
      ({ uid, gid } = fs.fstatSync(fd));
    }
    const allowed = gid !== like.gid ? 0o700 : uid !== like.uid ? 0o777 : 0o7777;
    tolerating(['ENOTSUP', 'ENOSYS', 'EPERM'], () => fs.fchmodSync(fd, like.mode & allowed));
    return fd;
  } catch (error) {
    ifPossible(() => fs.closeSync(fd));
    ifPossible(() => fs.unlinkSync(path));
    throw error;
  }
}

export function syncFolder(folder: string): void {
  tolerating(NO_FOLDER_SYNC, () => {
    const fd = fs.openSync(folder, 'r');
    try {
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
  });
}

function sweep(member: string, id: string, targets: readonly string[]): void {
  for (const target of targets) {
    for (const kind of TEMP_KINDS) if (fs.existsSync(tempOf(target, id, kind))) removeFile(tempOf(target, id, kind));
  }
  removeFile(join(lockFolderOf(member), id + NOTE));
}

/** Removes what earlier writes left. Needs the write lock, and any transaction to be recovered already. */
export function sweepLeftovers(member: string): void {
  const folder = lockFolderOf(member);
  for (const name of ifPossible(() => fs.readdirSync(folder)) ?? []) {
    const id = name.slice(0, -NOTE.length);
    if (!name.endsWith(NOTE) || !isId(id) || isActiveId(id)) continue;
    const companions = ifPossible(() => fs.readFileSync(join(folder, name), 'utf8').split('\0')) ?? [];
    const targets = companions.filter(Boolean).map((path) => resolve(dirname(member), path));
    ifPossible(() => sweep(member, id, [member, ...targets]));
  }
}

export class TempFiles {
  readonly id = issueId();
  /** For each locked file, the companions that are written under its lock. */
  readonly #noted = new Map<string, readonly string[]>();
  #unsynced: { fd: number; tolerated: readonly string[]; setIdMode?: number | undefined }[] = [];

  /** Must come before the first temp file of `member` or of its companions. */
  note(member: string, companions: readonly string[] = []): void {
    this.#noted.set(member, companions);
    const paths = companions.map((path) => relative(dirname(member), path));
    fs.writeFileSync(join(lockFolderOf(member), this.id + NOTE), paths.join('\0'), { flag: 'wx' });
  }

  /** The descriptor stays open until the next flush. */
  create(path: string, like: Access | undefined, newMode?: number): number {
    const fd = createLike(path, like, newMode);
    const setIdMode = like && like.mode & 0o6000 ? ifPossible(() => fs.fstatSync(fd).mode & 0o7777) : undefined;
    this.#unsynced.push({ fd, tolerated: ['EINVAL', 'ENOTSUP', 'ENOSYS'], setIdMode });
    return fd;
  }

  /** Flushes these folders along with the files. */
  async syncFolders(folders: Iterable<string>): Promise<void> {
    for (const folder of new Set(folders)) {
      const fd = tolerating(NO_FOLDER_SYNC, () => fs.openSync(folder, 'r'));
      if (fd !== undefined) this.#unsynced.push({ fd, tolerated: NO_FOLDER_SYNC });
      await this.flushIfMany();
    }
    await this.flush();
  }

  /** Syncs side by side, which lets the file system commit them together. */
  async flush(): Promise<void> {
    this.#restoreModes();
    const errors = await Promise.all(
      this.#unsynced.map(async ({ fd, tolerated }) => {
        const error = await new Promise<Error | null>((done) => fs.fsync(fd, done));
        return tolerated.includes(systemCode(error)) ? null : error;
      }),
    );
    const failure = errors.find(Boolean);
    if (failure) throw failure;
    this.#close();
  }

  async flushIfMany(): Promise<void> {
    if (this.#unsynced.length >= MAX_OPEN) await this.flush();
  }

  flushSync(): void {
    this.#restoreModes();
    for (const { fd, tolerated } of this.#unsynced) tolerating(tolerated, () => fs.fsyncSync(fd));
    this.#close();
  }

  /** Removes the temp files, except those that an unfinished transaction needs. */
  dispose(): void {
    while (this.#unsynced.length > 0) ifPossible(() => this.#close());
    retireId(this.id);
    for (const [member, companions] of this.#noted) {
      if (fs.existsSync(markerOf(member))) continue;
      ifPossible(() => sweep(member, this.id, [member, ...companions]));
    }
  }

  /** Writing to a file clears its set-user-id and set-group-id bits, unless root does it. */
  #restoreModes(): void {
    for (const { fd, setIdMode } of this.#unsynced) if (setIdMode) ifPossible(() => fs.fchmodSync(fd, setIdMode));
  }

  #close(): void {
    for (let open; (open = this.#unsynced.pop());) fs.closeSync(open.fd);
  }
}

/** No more than all of these files allow. */
export function sharedAccess(files: readonly string[]): Access | undefined {
  const [first, ...others] = files.flatMap((file) => fs.statSync(file, { throwIfNoEntry: false }) ?? []);
  if (!first) return undefined;
  const { uid, gid } = first;
  const mode = others.reduce((bits, other) => bits & other.mode & (other.gid === gid ? 0o666 : 0o600), first.mode);
  const oneOwner = others.every((other) => other.uid === uid);
  return { mode: mode & 0o666, gid, uid: oneOwner ? uid : (process.geteuid?.() ?? uid) };
}
