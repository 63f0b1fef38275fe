/**
 * The temp files of one write. Each write first leaves a note in the lock's folder, so that the next holder finds
 * what a crash left without listing the user's folder.
 */
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readSideRecord } from './bounded-read.js';
import { retriedOnWindows } from './busy.js';
import { syncFile, syncFileNow, syncFolder } from './durable.js';
import { ifPossible, tolerating } from './errors.js';
import { isActiveId, isId, isTrustedFor, issueId, releaseId } from './owner.js';
import { TEMP_KINDS, lockFolderOf, markerOf, showsActivity, tempOf } from './paths.js';
import { type Access, createLike } from './permissions.js';

const NOTE = '.temps';
const MAX_NOTE_BYTES = 64 * 1024;
const MAX_OPEN = 32;

export const removeFile = (path: string): void =>
  tolerating(['ENOENT'], () => retriedOnWindows(() => fs.unlinkSync(path)));

/** Anyone may have written the note, so it counts only for its author's temp files of companions beside `member`. */
function sweep(member: string, id: string, note: string): void {
  const author = fs.lstatSync(note).uid;
  const names = ifPossible(() => readSideRecord(note, MAX_NOTE_BYTES)?.bytes.toString().split('\0')) ?? [];
  const companions = names
    .filter((name) => /[^.]/.test(name) && basename(name) === name)
    .map((name) => join(dirname(member), name))
    .filter((companion) => !showsActivity(companion));
  for (const temp of [member, ...companions].flatMap((target) => TEMP_KINDS.map((kind) => tempOf(target, id, kind)))) {
    const stats = fs.lstatSync(temp, { throwIfNoEntry: false });
    if (stats && isTrustedFor(author, stats)) removeFile(temp);
  }
  removeFile(note);
}

/** Removes what earlier writes left. Needs the write lock, and any transaction to be recovered already. */
export function sweepLeftovers(member: string): void {
  const folder = lockFolderOf(member);
  for (const name of ifPossible(() => fs.readdirSync(folder)) ?? []) {
    const id = name.slice(0, -NOTE.length);
    if (name.endsWith(NOTE) && isId(id) && !isActiveId(id)) ifPossible(() => sweep(member, id, join(folder, name)));
  }
}

export class TempFiles {
  readonly id = issueId();
  readonly #members: string[] = [];
  readonly #paths: string[] = [];
  #witness: string | undefined;
  readonly #unsynced: { fd: number; setIdMode?: number | undefined }[] = [];

  /** Must come before the first temp file of `member` or of its companions, which lie beside it. */
  note(member: string, companions: readonly string[] = []): void {
    this.#members.push(member);
    const names = companions.map((path) => basename(path));
    fs.writeFileSync(this.#noteOf(member), names.join('\0'), { flag: 'wx' });
  }

  /** The descriptor stays open until the next flush. */
  create(path: string, like: Access | undefined, newMode?: number): number {
    this.#paths.push(path);
    const fd = createLike(path, like, newMode);
    const setIdMode = like && like.mode & 0o6000 ? ifPossible(() => fs.fstatSync(fd).mode & 0o7777) : undefined;
    this.#unsynced.push({ fd, setIdMode });
    return fd;
  }

  /** An empty file whose name tells recovery that the transaction is genuine. A hard link is the cheapest to make. */
  createWitness(path: string): void {
    this.#paths.push(path);
    const first = this.#witness;
    if (first && ifPossible(() => (fs.linkSync(first, path), true))) return;
    fs.closeSync(fs.openSync(path, 'wx', 0o600));
    this.#witness = path;
  }

  /** Syncs the open files and these folders side by side, which lets the file system commit them together. */
  async flush(folders: readonly string[] = []): Promise<void> {
    this.#restoreModes();
    const rest = [...new Set(folders)];
    do {
      const syncs = this.#unsynced.map(({ fd }) => syncFile(fd));
      syncs.push(...rest.splice(0, MAX_OPEN).map((folder) => syncFolder(folder)));
      // No descriptor may be closed while its sync is under way.
      for (const outcome of await Promise.allSettled(syncs)) if (outcome.status === 'rejected') throw outcome.reason;
      this.#close();
    } while (rest.length > 0);
  }

  get hasManyOpen(): boolean {
    return this.#unsynced.length >= MAX_OPEN;
  }

  flushSync(): void {
    this.#restoreModes();
    for (const { fd } of this.#unsynced) syncFileNow(fd);
    this.#close();
  }

  /** Removes the temp files, unless an unfinished transaction needs them. */
  dispose(): void {
    while (this.#unsynced.length > 0) ifPossible(() => this.#close());
    releaseId(this.id);
    if (this.#members.some((member) => fs.existsSync(markerOf(member)))) return;
    ifPossible(() => {
      for (const path of this.#paths) if (fs.existsSync(path)) removeFile(path);
      for (const member of this.#members) removeFile(this.#noteOf(member));
    });
  }

  #noteOf(member: string): string {
    return join(lockFolderOf(member), this.id + NOTE);
  }

  /** Writing to a file clears its set-user-id and set-group-id bits, unless root does it. */
  #restoreModes(): void {
    for (const { fd, setIdMode } of this.#unsynced) if (setIdMode) ifPossible(() => fs.fchmodSync(fd, setIdMode));
  }

  #close(): void {
    for (let open; (open = this.#unsynced.pop());) fs.closeSync(open.fd);
  }
}
