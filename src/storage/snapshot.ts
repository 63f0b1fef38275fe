/** Reading. This path takes no lock and loads no code that writes, unless it finds the traces of a write. */
import fs from 'node:fs';
import { limitExceeded, limitsOf } from '../document/basics/limits.js';
import { decode, type Decoded } from './encoding.js';
import { explained, tolerating } from './errors.js';
import { realPath, showsActivity } from './paths.js';
import type { ReadOptions } from './types.js';

export type SnapshotOptions = Pick<ReadOptions, 'encoding' | 'limits'>;

/** A file as it was at one moment. A missing file has no `bytes` and an empty `text`. */
export interface Snapshot extends Decoded {
  /** As the caller named it. */
  file: string;
  bytes: Buffer | undefined;
  /** The permission bits. */
  mode: number | undefined;
}

const CHUNK = 64 * 1024;

/** Kept, since every read under a lock needs it, and `import()` is slow even for a loaded module. */
let locking: Promise<{ settle: (target: string) => Promise<void> }> | undefined;

export async function readSnapshot(file: string, options: SnapshotOptions = {}): Promise<Snapshot> {
  await settleIfNeeded(file);
  return takeSnapshot(file, options, 'required');
}

export async function readSnapshotOrMissing(file: string, options: SnapshotOptions = {}): Promise<Snapshot> {
  await settleIfNeeded(file);
  return takeSnapshot(file, options, 'optional');
}

/** A snapshot of bytes that came from elsewhere, such as standard input. */
export function snapshotOf(file: string, bytes: Buffer | undefined, options: SnapshotOptions = {}): Snapshot {
  if (bytes && bytes.length > limitsOf(options).maxBytes) throw limitExceeded('maxBytes', { ...options, file });
  return { file, bytes, mode: undefined, ...decode(bytes ?? Buffer.alloc(0), options.encoding, file) };
}

async function settleIfNeeded(file: string): Promise<void> {
  const target = explained('read', file, () => realPath(file));
  if (!showsActivity(target)) return;
  const { settle } = await (locking ??= import('./file-lock.js'));
  await settle(target);
}

/** Reads without looking for an unfinished transaction. A config is small: the thread pool would only add delay. */
export function takeSnapshot(file: string, options: SnapshotOptions, need: 'required' | 'optional'): Snapshot {
  return explained('read', file, () => {
    const fd = tolerating(need === 'optional' ? ['ENOENT'] : [], () => fs.openSync(file, 'r'));
    if (fd === undefined) return snapshotOf(file, undefined, options);
    try {
      const { size, mode } = fs.fstatSync(fd);
      const { maxBytes } = limitsOf(options);
      if (size > maxBytes) throw limitExceeded('maxBytes', { ...options, file });
      return { ...snapshotOf(file, readPast(fd, maxBytes, size), options), mode: mode & 0o7777 };
    } finally {
      fs.closeSync(fd);
    }
  });
}

/** Reads to the end or just past `limit`: a pipe or a growing file has more than its size says. */
function readPast(fd: number, limit: number, size: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit;) {
    const chunk = Buffer.allocUnsafe(total > size ? CHUNK : size - total + 1);
    const length = fs.readSync(fd, chunk);
    if (length === 0) break;
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  return Buffer.concat(chunks);
}
