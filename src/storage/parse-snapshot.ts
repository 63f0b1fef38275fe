import { resolve } from 'node:path';
import type { ConfigDocument, ParseOptions } from '../document/basics/types.js';
import { type FileFormat, formatOf, loadFormat, readData } from '../formats/index.js';
import type { Snapshot } from './snapshot.js';
import type { ReadOptions } from './types.js';

/** Goes by the absolute path, so that the current folder makes no difference, and in doubt by the text. */
export const formatOfFile = ({ file, text }: { file: string; text?: string | undefined }, options: ReadOptions = {}) =>
  formatOf(file, { ...options, path: resolve(file) }, text);

export async function parseSnapshot(snapshot: Snapshot, options: ReadOptions = {}): Promise<ConfigDocument> {
  const { parse } = await loadFormat(formatOfFile(snapshot, options));
  const parseOptions = parseOptionsOf(snapshot, options);
  await checkEncoding(snapshot, (text) => parse(text, parseOptions).documents.map((doc) => doc.toJS<unknown>()));
  return parse(snapshot.text, parseOptions);
}

/** The plain data, without loading anything that editing needs. */
export async function snapshotData(
  snapshot: Snapshot,
  options: ReadOptions = {},
  format: FileFormat = formatOfFile(snapshot, options),
): Promise<unknown> {
  const read = (text: string) => readData(format, text, parseOptionsOf(snapshot, options));
  await checkEncoding(snapshot, read);
  return read(snapshot.text);
}

const parseOptionsOf = ({ file }: Snapshot, { limits }: ReadOptions): ParseOptions => ({ file, limits });

async function checkEncoding(snapshot: Snapshot, read: (text: string) => unknown): Promise<void> {
  if (!snapshot.standIns) return;
  const { refuseStrayBytesInData } = await import('./stray-bytes.js');
  await refuseStrayBytesInData(snapshot, snapshot.standIns, read);
}
