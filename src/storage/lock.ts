/** Waiting for locks: first among the tasks of this process, then, with a claim, among processes. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { EmendError } from '../document/basics/errors.js';
import {
  Claim,
  DEFAULT_TIMEOUT,
  type LockMode,
  type Lockable,
  chainClaims,
  checkTimeout,
  lockTimeout,
} from './claim.js';
import { keepAlive } from './heartbeat.js';
import { placeOf } from './paths.js';
import { loadSharedLock } from './shared-lock.js';
import { Turns } from './turns.js';
import type { LockOptions } from './types.js';

interface Hold {
  claim: Claim;
  /** The hold that this one re-entered. */
  outer: Hold | undefined;
  /** Calls that re-enter side by side still take turns. */
  inner: Turns;
  /** The call that took it, and the inner calls that have not ended. */
  users: number;
  /** False once its own call has ended: a timer that the call left behind does not hold the lock. */
  open: boolean;
  leave: () => void;
}

const MAX_PAUSE = 25;
/** Two claims made at one instant each see the other. A second look lets one win, even with no time to wait. */
const MIN_LOOKS = 3;

const chainHolds = new AsyncLocalStorage<ReadonlyMap<string, Hold>>();
const turnsByFolder = new Map<string, Turns>();

/** Runs `task` while holding all of `locks`. Everyone takes them in the same order, so that none deadlock. */
export async function withLocks<T>(
  locks: readonly Lockable[],
  mode: LockMode,
  task: () => T | Promise<T>,
  options: LockOptions = {},
): Promise<T> {
  const { signal, sharedLock } = options;
  const timeout = options.timeout ?? DEFAULT_TIMEOUT;
  checkTimeout(timeout);
  if (sharedLock) await loadSharedLock();
  const wait = { timeout, signal, sharedLock, deadline: performance.now() + timeout };
  const ordered = [...new Map(locks.map((lock) => [placeOf(lock.folder), lock])).values()];
  ordered.sort((a, b) => (placeOf(a.folder) < placeOf(b.folder) ? -1 : 1));
  const holds = new Map(chainHolds.getStore());
  const taken: Hold[] = [];
  try {
    for (const lock of ordered) {
      const hold = await acquire(lock, mode, holds.get(placeOf(lock.folder)), wait);
      taken.push(hold);
      holds.set(placeOf(lock.folder), hold);
    }
    const claims = [...holds.values()].map(({ claim }) => claim);
    return await chainHolds.run(holds, () => chainClaims.run(claims, task));
  } finally {
    // Last first, so that a folder made for several locks is empty when its maker leaves.
    for (const hold of taken.reverse()) {
      hold.open = false;
      drop(hold);
    }
  }
}

interface Wait extends LockOptions {
  timeout: number;
  deadline: number;
}

async function acquire(lock: Lockable, mode: LockMode, outer: Hold | undefined, wait: Wait): Promise<Hold> {
  while (outer && !outer.open) outer = outer.outer;
  if (mode === 'write' && outer?.claim.mode === 'read') {
    const reason = 'Cannot take the write lock while holding the read lock; take the write lock from the start';
    throw new EmendError('BAD_USAGE', reason, { file: lock.file });
  }
  checkAborted(lock, wait);

  const turns = outer?.inner ?? turnsByFolder.get(lock.folder) ?? new Turns();
  if (outer) outer.users++;
  else turnsByFolder.set(lock.folder, turns);
  const turn = turns.join(mode);
  let claim: Claim | undefined;
  let stopHeartbeat: (() => void) | undefined;
  const leave = () => {
    stopHeartbeat?.();
    claim?.release();
    turns.leave(turn);
    if (outer) drop(outer);
    else if (turns.empty) turnsByFolder.delete(lock.folder);
  };

  try {
    if (!turn.granted && !(await turns.wait(turn, wait.deadline, wait.signal))) {
      checkAborted(lock, wait);
      throw lockTimeout(lock, wait.timeout, 'another task of this process');
    }
    const held = outer?.claim ?? (claim = new Claim(lock, mode));
    if (claim) stopHeartbeat = keepAlive(claim);
    await waitForOtherProcesses(held, wait);
    return { claim: held, outer, inner: new Turns(), users: 1, open: true, leave };
  } catch (error) {
    leave();
    throw error;
  }
}

function drop(hold: Hold): void {
  if (--hold.users === 0) hold.leave();
}

async function waitForOtherProcesses(claim: Claim, wait: Wait): Promise<void> {
  for (let looks = 1, holder; (holder = claim.advance(wait.sharedLock)); looks++) {
    if (looks >= MIN_LOOKS && performance.now() >= wait.deadline) throw lockTimeout(claim.lock, wait.timeout, holder);
    await sleep(Math.min(looks, MAX_PAUSE));
    checkAborted(claim.lock, wait);
  }
}

function checkAborted({ file }: Lockable, { signal }: Wait): void {
  if (!signal?.aborted) return;
  throw new EmendError('ABORTED', 'The wait for the lock was aborted', { file, cause: signal.reason });
}
