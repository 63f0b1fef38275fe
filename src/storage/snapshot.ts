/** Reading. This path takes no lock and loads no code that writes, unless it finds the traces of a write. */
import fs from 'node:fs';
import { EmendError } from '../document/basics/errors.js';
import { hasTooManyEntries, limitExceeded, limitsOf } from '../document/basics/limits.js';
import { readPast, withRegularFile } from './bounded-read.js';
import { decode, type Decoded, loadEncoding } from './encoding.js';
import { explained, tolerating } from './errors.js';
import { realPath, showsActivity } from './paths.js';
import { decodeProperties, isProperties } from './java-properties.js';
import type { ReadOptions } from './types.js';

export type SnapshotOptions = Pick<ReadOptions, 'encoding' | 'limits' | 'format'>;

/** A file as it was at one moment. A missing file has no `bytes` and an empty `text`. */
export interface Snapshot extends Decoded {
  /** As the caller named it. */
  file: string;
  bytes: Buffer | undefined;
  /** The permission bits. */
  mode: number | undefined;
}

/** A stream that the caller names on purpose, as the shell's `<(...)` does. */
const OPEN_DESCRIPTOR = /^\/(dev\/stdin|(dev|proc\/self)\/fd\/\d+)$/;

/** Kept, since every read under a lock needs it, and `import()` is slow even for a loaded module. */
let locking: Promise<{ recoverAfterCrash: (target: string) => Promise<void> }> | undefined;

export async function readSnapshot(file: string, options: SnapshotOptions = {}): Promise<Snapshot> {
  return takeSnapshot(file, await prepared(file, options), options, 'required');
}

export async function readSnapshotOrMissing(file: string, options: SnapshotOptions = {}): Promise<Snapshot> {
  return takeSnapshot(file, await prepared(file, options), options, 'optional');
}

/** A snapshot of bytes that came from elsewhere, such as standard input. */
export function snapshotOf(file: string, bytes: Buffer | undefined, options: SnapshotOptions = {}): Snapshot {
  const { maxBytes, maxEntries } = limitsOf(options);
  if (bytes && bytes.length > maxBytes) throw limitExceeded('maxBytes', { ...options, file });
  const decoded = (isProperties(file, options) ? decodeProperties : decode)(
    bytes ?? Buffer.alloc(0),
    options.encoding ?? undefined,
    file,
  );
  // What is written must open again under the same limits.
  const encode = (text: string) => {
    const next = decoded.encode(text);
    if (next.length <= maxBytes && !hasTooManyEntries(text, options)) return next;
    const [name, size] =
      next.length > maxBytes ? ['maxBytes', `${maxBytes} bytes`] : ['maxEntries', `${maxEntries} entries`];
    const reason = `The file would grow past ${size}; raise limits.${name} if that is intended`;
    throw new EmendError('LIMIT_EXCEEDED', reason, { file });
  };
  return { file, bytes, mode: undefined, ...decoded, encode };
}

/** The file's real path, once no interrupted write is left there and its encoding is loaded. */
async function prepared(file: string, { encoding }: SnapshotOptions): Promise<string> {
  if (encoding) await loadEncoding(encoding, file);
  const target = explained('read', file, () => realPath(file));
  if (!showsActivity(target)) return target;
  const { recoverAfterCrash } = await (locking ??= import('./file-lock.js'));
  await recoverAfterCrash(target);
  return target;
}

/** Reads without looking for an unfinished transaction. A config is small: the thread pool would only add delay. */
export function takeSnapshot(
  file: string,
  target: string,
  options: SnapshotOptions,
  need: 'required' | 'optional',
): Snapshot {
  const { maxBytes } = limitsOf(options);
  const read = (fd: number, stats: fs.Stats): Snapshot => {
    const size = stats.isFile() ? stats.size : 0;
    if (size > maxBytes) throw limitExceeded('maxBytes', { ...options, file });
    return { ...snapshotOf(file, readPast(fd, maxBytes, size), options), mode: stats.mode & 0o7777 };
  };
  const open = () => (isStreamByIntent(file, target) ? withStream(file, read) : withRegularFile(file, 'follow', read));
  const snapshot = explained('read', file, () => tolerating(need === 'optional' ? ['ENOENT'] : [], open));
  return snapshot ?? snapshotOf(file, undefined, options);
}

/** A link to the null device is a common way to blank a config. */
const isStreamByIntent = (file: string, target: string) => OPEN_DESCRIPTOR.test(file) || target === '/dev/null';

function withStream<T>(file: string, use: (fd: number, stats: fs.Stats) => T): T {
  const fd = fs.openSync(file, 'r');
  try {
    return use(fd, fs.fstatSync(fd));
  } finally {
    fs.closeSync(fd);
  }
}
