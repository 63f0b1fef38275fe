import fs from 'node:fs';
import { Writable, type Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { EmendError } from '../document/basics/errors.js';
import { explained, fileError } from './errors.js';
import type { FileData } from './types.js';

/** Up to this size, handing a write to the thread pool takes longer than the write. */
const SMALL = 256 * 1024;

export function checkData(data: unknown, file: string): asserts data is FileData {
  if (typeof data === 'string' || typeof data === 'function' || ArrayBuffer.isView(data)) return;
  if (typeof data === 'object' && data !== null && Symbol.asyncIterator in data) return;
  const reason = 'The data must be a string, bytes, an async iterable, or a function that writes to a stream';
  throw new EmendError('BAD_USAGE', reason, { file });
}

/** The bytes of data that is not a stream. */
export function bytesOf(data: FileData): Uint8Array | undefined {
  if (typeof data === 'string') return Buffer.from(data);
  return ArrayBuffer.isView(data) ? Buffer.from(data.buffer, data.byteOffset, data.byteLength) : undefined;
}

/** Errors of the data's source pass unchanged. Nothing writes to `fd` after this has ended. */
export async function writeData(fd: number, data: FileData, file: string): Promise<void> {
  const write = async (chunk: string | Uint8Array) => {
    const error = await new Promise<Error | null>((done) => fs.writeFile(fd, chunk, done));
    if (error) throw fileError(error, 'write', file);
  };
  if (typeof data === 'string' || ArrayBuffer.isView(data)) {
    return data.length > SMALL ? write(data) : explained('write', file, () => fs.writeFileSync(fd, data));
  }
  if (typeof data !== 'function') {
    for await (const chunk of data) {
      if (typeof chunk === 'string' || ArrayBuffer.isView(chunk)) await write(chunk);
      else throw new EmendError('BAD_USAGE', 'The stream must give strings or bytes', { file });
    }
    return;
  }

  let writing: Promise<unknown> | undefined;
  const out = new Writable({
    writev(chunks, done) {
      writing = write(Buffer.concat(chunks.map(({ chunk }) => chunk as Buffer))).then(() => done(), done);
    },
  });
  const sources = new Set<Readable>();
  out.on('pipe', (source) => sources.add(source)).on('unpipe', (source) => sources.delete(source));
  const produce = async () => {
    await data(out);
    // A function that starts a pipe and returns must not leave a file that is cut short.
    await Promise.all([...sources].map((source) => finished(source, { writable: false })));
    if (!out.writableEnded) out.end();
  };
  try {
    await Promise.all([finished(out), produce()]);
  } finally {
    out.destroy();
    await writing;
  }
}
