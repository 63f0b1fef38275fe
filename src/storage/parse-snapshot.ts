import type { ConfigDocument, ParseOptions } from '../document/basics/types.js';
import { formatOf, loadFormat, readData } from '../formats/index.js';
import type { Snapshot } from './snapshot.js';
import type { ReadOptions } from './types.js';

export async function parseSnapshot(snapshot: Snapshot, options: ReadOptions = {}): Promise<ConfigDocument> {
  const { parse } = await loadFormat(formatOf(snapshot.file, options));
  const parseOptions = parseOptionsOf(snapshot, options);
  await checkEncoding(snapshot, (text) => parse(text, parseOptions).documents.map((doc) => doc.toJS<unknown>()));
  return parse(snapshot.text, parseOptions);
}

/** The plain data, without loading anything that editing needs. */
export async function snapshotData(snapshot: Snapshot, options: ReadOptions = {}): Promise<unknown> {
  const format = formatOf(snapshot.file, options);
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
