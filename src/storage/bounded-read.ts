/** Reading what anyone may have put at a path: a pipe must not block the read, nor a huge file fill the memory. */
import fs from 'node:fs';
import { EmendError } from '../document/basics/errors.js';
import { retriedOnWindows } from './busy.js';
import { explained, notAFile, tolerating } from './errors.js';

const { O_RDONLY, O_NONBLOCK, O_NOCTTY, O_NOFOLLOW } = fs.constants;
const CHUNK = 64 * 1024;
/** An undo record holds texts of its config, many times over. */
export const MAX_RECORD_BYTES = 128 * 1024 * 1024;

/** Gives `use` the open file, unless it is anything but a regular one: that is `NOT_A_FILE`. */
export function withRegularFile<T>(path: string, links: 'follow' | 'refuse', use: (fd: number, stats: fs.Stats) => T) {
  const fd = retriedOnWindows(() => openWithoutWaiting(path, links));
  try {
    const stats = fs.fstatSync(fd);
    if (!stats.isFile()) throw notAFile(stats, path);
    return use(fd, stats);
  } finally {
    fs.closeSync(fd);
  }
}

function openWithoutWaiting(path: string, links: 'follow' | 'refuse'): number {
  // Merely opening a device can set it going, and a socket cannot be opened.
  const stats = links === 'follow' ? fs.statSync(path) : fs.lstatSync(path);
  if (!stats.isFile()) throw notAFile(stats, path);
  return fs.openSync(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | (links === 'follow' ? 0 : O_NOFOLLOW));
}

/** Reads to the end or just past `limit`: a pipe or a growing file has more than its size says. */
export function readPast(fd: number, limit: number, size: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit;) {
    const chunk = Buffer.allocUnsafe(total > size ? CHUNK : size - total + 1);
    const length = fs.readSync(fd, chunk);
    chunks.push(chunk.subarray(0, length));
    total += length;
    // One byte more than its size was asked for, so a file that gave just its size has ended.
    if (length === 0 || total === size) break;
  }
  return Buffer.concat(chunks);
}

/** All of a file whose links have been resolved. A link in its place is refused. */
export const readRegularFile = (path: string): Buffer => withRegularFile(path, 'refuse', (fd) => fs.readFileSync(fd));

interface SideRecord {
  bytes: Buffer;
  stats: fs.Stats;
}

/**
 * One of Emend's own files beside a config, or undefined if there is none. Anything but a regular file, a link too, is
 * `NOT_A_FILE`; one over `maxBytes` is `LIMIT_EXCEEDED`.
 */
export function readSideRecord(path: string, maxBytes = MAX_RECORD_BYTES): SideRecord | undefined {
  const read = (fd: number, stats: fs.Stats): SideRecord => {
    const bytes = stats.size > maxBytes ? undefined : readPast(fd, maxBytes, stats.size);
    if (bytes && bytes.length <= maxBytes) return { bytes, stats };
    throw new EmendError('LIMIT_EXCEEDED', `This record is larger than ${maxBytes} bytes`, { file: path });
  };
  return explained('read', path, () => {
    if (!tolerating(['ENOTDIR'], () => fs.lstatSync(path, { throwIfNoEntry: false }))) return undefined;
    return tolerating(['ENOENT'], () => withRegularFile(path, 'refuse', read));
  });
}
