/** Who made a claim or a temp file, and whether they are still there. */
import fs from 'node:fs';
import { ifPossible, systemCode } from './errors.js';
import { shortHash } from './paths.js';

export interface Owner {
  /** Equal where process ids mean the same: one machine, and one container on it. */
  host: string;
  pid: number;
  /** Tells a process from a later one with its id. `0` where the system does not say. */
  started: string;
}

const instance = Math.random().toString(36).slice(2, 12);
const activeIds = new Set<string>();
let issued = 0;
let self: Owner | undefined;

/** An id for a claim or a write, which counts as active until `releaseId`. */
export function issueId(): string {
  const id = `${instance}-${(issued++).toString(36)}`;
  activeIds.add(id);
  return id;
}

export const releaseId = (id: string): boolean => activeIds.delete(id);
export const isActiveId = (id: string): boolean => activeIds.has(id);
export const isOwnId = (id: string): boolean => id.startsWith(`${instance}-`);
export const isId = (id: unknown): id is string => typeof id === 'string' && /^[a-z0-9]+-[a-z0-9]+$/.test(id);

/** Whether what `uid` left beside this file can be trusted: that user is root, the file's owner, or we ourselves. */
export const isTrustedFor = (uid: number, file: Pick<fs.Stats, 'uid'>): boolean =>
  uid === 0 || uid === file.uid || uid === process.geteuid?.();

const os = () => process.getBuiltinModule('node:os');

/** What Linux knows of a process or thread. */
function taskOf(name: number | 'thread-self'): { pid: number; started: string; ended: boolean } | undefined {
  const stat = ifPossible(() => fs.readFileSync(`/proc/${name}/stat`, 'latin1'));
  if (!stat) return undefined;
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { pid: parseInt(stat), started: fields[19] ?? '0', ended: fields[0] === 'Z' || fields[0] === 'X' };
}

/** On Linux this is the thread, so that a terminated worker counts as dead. */
export function currentOwner(): Owner {
  if (self) return self;
  const namespace = ifPossible(() => fs.readlinkSync('/proc/self/ns/pid')) ?? '';
  const { pid, started } = taskOf('thread-self') ?? { pid: process.pid, started: '0' };
  return (self = { host: shortHash(os().hostname() + namespace), pid, started });
}

/** For an owner on this host. `lastSeen` tells when it last showed life. */
export function isRunning({ pid, started }: Owner, lastSeen: () => number): boolean {
  const task = started === '0' ? undefined : taskOf(pid);
  if (task) return task.started === started && !task.ended;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) !== 'EPERM') return false;
  }
  // Some process has that id. After a restart of the machine it is another one.
  return lastSeen() > Date.now() - (os().uptime() + 60) * 1000;
}
