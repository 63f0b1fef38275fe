/** What a transaction stores, and reading that as anyone may have written it. docs/files.md describes the format. */
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { MAX_RECORD_BYTES, readSideRecord, withRegularFile } from './bounded-read.js';
import { ifPossible, tolerating } from './errors.js';
import { isId } from './owner.js';
import { markerOf, realPath } from './paths.js';

export const RECORD_VERSION = 1;
/** Room for over 100,000 files. */
const MAX_MARKER_BYTES = 32 * 1024 * 1024;

/** `old` and `new` are SHA-256 digests, or null for no file. */
export interface Step {
  path: string;
  old: string | null;
  new: string | null;
}

/** The first member's marker is the record. Those of the others only point at that member. */
export interface Transaction {
  id: string;
  /** The locked files, each of which has a marker beside it. */
  members: string[];
  steps: Step[];
  /** The owner of a record that was found on the disk. */
  author?: number;
}

type Marker = Transaction | { id: string; leader: string };

export const newHash = () => process.getBuiltinModule('node:crypto').createHash('sha256');

/** Null for no file. A link, a pipe and the like get a word that is no digest. */
export function digestOf(path: string): string | null {
  const stats = tolerating(['ENOTDIR'], () => fs.lstatSync(path, { throwIfNoEntry: false }));
  if (!stats) return null;
  if (!stats.isFile()) return 'not a file';
  const hash = newHash();
  // A sparse file of terabytes takes no space, but hours to read. It is known by its inode, size and time instead.
  const isSparse = stats.size > MAX_RECORD_BYTES && stats.size > stats.blocks * 512 * 1000;
  if (isSparse) return hash.update(`${stats.ino} ${stats.size} ${stats.mtimeMs}`).digest('hex');
  return withRegularFile(path, 'refuse', (fd) => {
    const chunk = Buffer.allocUnsafe(64 * 1024);
    for (let length; (length = fs.readSync(fd, chunk));) hash.update(chunk.subarray(0, length));
    return hash.digest('hex');
  });
}

export function cannotRecover(member: string, why: string): EmendError {
  const advice = `Check the file and those written with it, then delete ${markerOf(member)}`;
  return new EmendError('RECOVERY_FAILED', `An earlier write was interrupted, and ${why}. ${advice}`, { file: member });
}

function storedMarker(member: string) {
  try {
    return readSideRecord(markerOf(member), MAX_MARKER_BYTES);
  } catch (error) {
    const { code } = error as EmendError;
    if (code === 'NOT_A_FILE') throw cannotRecover(member, 'its record is not a regular file');
    throw code === 'LIMIT_EXCEEDED' ? cannotRecover(member, 'its record is too large to be genuine') : error;
  }
}

export function readMarker(member: string): Marker | undefined {
  const stored = storedMarker(member);
  // A power cut can leave a marker without content, but only before any file was replaced.
  if (!stored || stored.bytes.every((byte) => byte === 0)) return undefined;
  const fields = ifPossible(() => JSON.parse(stored.bytes.toString()) as Record<string, unknown>) ?? {};
  const { version, id, leader, members, steps } = fields;
  if (typeof version === 'number' && version > RECORD_VERSION) {
    throw cannotRecover(member, 'only the newer version of Emend that made it can finish it');
  }
  // With one name for each file, however the record spells its folder.
  const absolute = (path: unknown) => {
    const named = resolve(dirname(member), path as string);
    return join(realPath(dirname(named)), basename(named));
  };
  const isDigest = (digest: unknown) => digest === null || (typeof digest === 'string' && /^[\da-f]{64}$/.test(digest));
  const marker = ifPossible((): Marker | undefined => {
    if (version !== RECORD_VERSION || !isId(id)) return undefined;
    if (leader !== undefined) return { id, leader: absolute(leader) };
    const resolved = (steps as Step[]).map((step) => ({ ...step, path: absolute(step.path) }));
    if (!resolved.every((step) => isDigest(step.old) && isDigest(step.new))) return undefined;
    if (new Set(resolved.map(({ path }) => path)).size < resolved.length) return undefined;
    const others = (members as unknown[]).slice(1).map(absolute);
    return { id, members: [...new Set([member, ...others])], steps: resolved, author: stored.stats.uid };
  });
  if (!marker) throw cannotRecover(member, 'its record is damaged');
  return marker;
}

/** The transaction that `member` is part of, with only those members whose own marker confirms that they are. */
export function transactionOf(member: string): Transaction | undefined {
  const marker = readMarker(member);
  const record = marker && 'leader' in marker ? readMarker(marker.leader) : marker;
  if (!record || !('steps' in record) || record.id !== marker?.id) return undefined;
  const confirms = (other: string, index: number) => {
    const pointer = index === 0 ? undefined : ifPossible(() => readMarker(other));
    return index === 0 || (pointer?.id === record.id && 'leader' in pointer && pointer.leader === record.members[0]);
  };
  return { ...record, members: record.members.filter(confirms) };
}
