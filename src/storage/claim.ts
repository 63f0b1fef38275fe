/**
 * A lock is a folder, and each holder or waiter has a claim in it: an empty folder named for its place in the queue
 * and its owner. A claim holds the lock when no conflicting claim is ahead of it. Since no name is ever used twice,
 * any number of waiters can remove a dead claim without removing a live one.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { retriedOnWindows } from './busy.js';
import { explained, ifPossible, systemCode, tolerating } from './errors.js';
import { type Owner, currentOwner, isActiveId, isOwnId, isRunning, issueId, releaseId } from './owner.js';
import { type SharedLock, sharedLockOf, trySharedLock } from './shared-lock.js';

export type LockMode = 'read' | 'write';

export interface Lockable {
  /** The lock's own folder. */
  folder: string;
  /** What it protects, as errors name it. */
  file: string;
  /** The real path of that. */
  target: string;
}

interface Entry extends Owner {
  name: string;
  ticket: number;
  mode: string;
  id: string;
}

export const DEFAULT_TIMEOUT = 30_000;
/** How long a claim from another host may go without a heartbeat. */
export const STALE_AFTER = 20_000;
const CLOCK_TOLERANCE = 1000;
const MAX_TRIES = 200;
const REMOVE_AGAIN_AFTER = 500;

/** The claims under which the current chain of async calls runs. */
export const chainClaims = new AsyncLocalStorage<readonly Claim[]>();
/** This thread's write claim in each lock folder. */
export const ownWriteClaims = new Map<string, Claim>();

export function assertChainHoldsLocks(): void {
  for (const claim of chainClaims.getStore() ?? []) if (isActiveId(claim.id)) claim.assertHeld();
}

export function checkTimeout(timeout: unknown): void {
  if (typeof timeout === 'number' && timeout >= 0) return;
  throw new EmendError('BAD_USAGE', 'The timeout must be a number of milliseconds, 0 or more');
}

export function lockTimeout({ file, folder }: Lockable, timeout: number, holder: string): EmendError {
  const reason = `Gave up after ${timeout} ms of waiting for the lock, which ${holder} holds (${folder})`;
  return new EmendError('LOCK_TIMEOUT', reason, { file });
}

function entriesOf(folder: string): Entry[] {
  const names = tolerating(['ENOENT'], () => retriedOnWindows(() => fs.readdirSync(folder))) ?? [];
  const entries = names.flatMap((name) => {
    const match = /^(\d+)\.(read|write)\.(\w+)\.([1-9]\d*)\.(\d+)\.([\w-]+)$/.exec(name);
    if (!match) return [];
    const [, ticket, mode = '', host = '', pid, started = '', id = ''] = match;
    return { name, ticket: Number(ticket), mode, host, pid: Number(pid), started, id };
  });
  return entries.sort((a, b) => a.ticket - b.ticket || (a.name < b.name ? -1 : 1));
}

/** `now` is the time of the file system, which is the one clock that all hosts see. */
function isAlive(folder: string, entry: Entry, now: () => number = Date.now): boolean {
  if (isOwnId(entry.id)) return isActiveId(entry.id);
  const lastSeen = (): number => {
    const stats = retriedOnWindows(() => fs.statSync(join(folder, entry.name), { throwIfNoEntry: false }));
    // The owner sets mtime, perhaps by a clock that is ahead. The file system sets ctime.
    return stats ? Math.min(stats.mtimeMs, stats.ctimeMs) : 0;
  };
  return entry.host === currentOwner().host ? isRunning(entry, lastSeen) : lastSeen() > now() - STALE_AFTER;
}

export function isClaimed(folder: string): boolean {
  return ownWriteClaims.has(folder) || entriesOf(folder).some((entry) => isAlive(folder, entry));
}

/** Other processes would wait for such a claim as long as this one lives. */
function keepRemoving(path: string): void {
  try {
    tolerating(['ENOENT', 'ENOTDIR'], () => fs.rmdirSync(path));
  } catch {
    setTimeout(keepRemoving, REMOVE_AGAIN_AFTER, path).unref();
  }
}

export class Claim {
  readonly id = issueId();
  #name = '';
  #queued = false;
  #entered = false;
  #shared: SharedLock | undefined;
  /** The topmost folder that had to be made for the lock. */
  #made: string | undefined;
  /** Whether the lock's folder was there before, and so may hold what a crash left. */
  foundFolder = false;

  constructor(
    readonly lock: Lockable,
    readonly mode: LockMode,
  ) {
    if (mode === 'write') ownWriteClaims.set(lock.folder, this);
  }

  /**
   * Joins the queue or moves up in it. Says who is in the way, or nothing once the lock is held. With `sharedLock`, a
   * writer then takes proper-lockfile's lock too.
   */
  advance(sharedLock = false): string | undefined {
    const holder = this.#advanceInQueue();
    if (holder || !sharedLock || this.mode !== 'write') return holder;
    const { file, target } = this.lock;
    this.#shared ??= explained('write', file, () => retriedOnWindows(() => trySharedLock(target)));
    return this.#shared ? undefined : `the program that made ${sharedLockOf(target)}`;
  }

  #advanceInQueue(): string | undefined {
    if (this.#entered) return undefined;
    const { folder, file } = this.lock;
    return explained('write', file, () => {
      let queue = this.#queued ? entriesOf(folder) : [];
      if (!queue.some(({ id }) => id === this.id)) queue = this.#enqueue(queue);
      for (const entry of queue) {
        if (entry.id === this.id) break;
        if (!this.#conflicts(entry)) continue;
        if (isAlive(folder, entry, () => this.refresh())) {
          if (isOwnId(entry.id)) return 'another task of this process';
          return `process ${entry.pid}${entry.host === currentOwner().host ? '' : ' of another host'}`;
        }
        tolerating(['ENOENT'], () => retriedOnWindows(() => fs.rmdirSync(join(folder, entry.name))));
      }
      this.#entered = true;
      return undefined;
    });
  }

  assertHeld(): void {
    const { folder, file } = this.lock;
    const isHeld = () =>
      fs.statSync(join(folder, this.#name), { throwIfNoEntry: false }) && (this.#shared?.isHeld() ?? true);
    if (explained('write', file, isHeld)) return;
    throw new EmendError('LOCK_LOST', 'The lock was removed while it was held, so another writer may be at work', {
      file,
    });
  }

  /**
   * Shows other hosts that its owner lives, and returns the file system's time. If the claim is gone, `assertHeld` says
   * so before the next write.
   */
  refresh(): number {
    const path = join(this.lock.folder, this.#name);
    const stampWith = (time: number): number => {
      fs.lutimesSync(path, new Date(time), new Date(time));
      return fs.lstatSync(path).ctimeMs;
    };
    const own = Date.now();
    const now = (this.#queued && ifPossible(() => stampWith(own))) || own;
    // By a clock that is behind, a live owner would look dead.
    if (own < now - CLOCK_TOLERANCE) ifPossible(() => stampWith(now));
    return now;
  }

  /** Never fails, so that it hides no outcome of the task. */
  release(): void {
    const { folder } = this.lock;
    releaseId(this.id);
    if (ownWriteClaims.get(folder) === this) ownWriteClaims.delete(folder);
    this.#shared?.release();
    this.#shared = undefined;
    this.#leaveQueue();
    ifPossible(() => {
      // Each of these fails, as it should, while the folder has anything in it.
      tolerating(['ENOENT'], () => fs.rmdirSync(folder));
      if (this.#made) for (let up = dirname(folder); up.length >= this.#made.length; up = dirname(up)) fs.rmdirSync(up);
    });
  }

  #conflicts = (entry: Entry) => this.mode === 'write' || entry.mode === 'write';

  #leaveQueue(): void {
    if (this.#queued) keepRemoving(join(this.lock.folder, this.#name));
    this.#queued = false;
  }

  #enqueue(queue: Entry[]): Entry[] {
    const { host, pid, started } = currentOwner();
    for (let tries = 1; ; tries++) {
      this.#leaveQueue();
      try {
        if (!this.#makeLockFolder()) {
          this.foundFolder = true;
          queue = entriesOf(this.lock.folder);
        }
        this.#name = [(queue.at(-1)?.ticket ?? 0) + 1, this.mode, host, pid, started, this.id].join('.');
        retriedOnWindows(() => fs.mkdirSync(join(this.lock.folder, this.#name)));
        this.#queued = true;
      } catch (error) {
        // The last holder removed the folder just now, or another user has made it and not yet opened it to us.
        const code = systemCode(error);
        const passing = code === 'ENOENT' || (code === 'EACCES' && fs.existsSync(this.lock.folder));
        if (!passing || tries >= MAX_TRIES) throw error;
      }
      queue = entriesOf(this.lock.folder);
      const position = queue.findIndex(({ name }) => name === this.#name);
      // A claim behind ours may have looked before ours was there, and gone in. Then we line up again, behind it.
      if (position >= 0 && !queue.slice(position + 1).some(this.#conflicts)) return queue;
    }
  }

  /** False if it was there already. */
  #makeLockFolder(): boolean {
    const { folder } = this.lock;
    const parent = dirname(folder);
    let stats = fs.statSync(parent, { throwIfNoEntry: false });
    if (!stats) {
      const made = fs.mkdirSync(parent, { recursive: true });
      this.#made ??= made;
      stats = fs.statSync(parent);
    }
    try {
      retriedOnWindows(() => fs.mkdirSync(folder));
    } catch (error) {
      if (systemCode(error) === 'EEXIST' && retriedOnWindows(() => fs.lstatSync(folder)).isDirectory()) return false;
      throw error;
    }
    // Whoever may write the parent must be able to queue here, and to clear up after us.
    const { mode, uid, gid } = stats;
    if (uid === process.geteuid?.() && !(mode & 0o022)) return true;
    ifPossible(() => {
      const fd = fs.openSync(folder, fs.constants.O_DIRECTORY | fs.constants.O_NOFOLLOW);
      ifPossible(() => fs.fchownSync(fd, process.geteuid?.() === 0 ? uid : -1, gid));
      ifPossible(() => fs.fchmodSync(fd, (mode & 0o7777) | 0o700));
      fs.closeSync(fd);
    });
    return true;
  }
}
