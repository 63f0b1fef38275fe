/** Bytes that cannot be decoded are harmless in a comment. In a key or a value they would be read wrongly. */
import { EmendError, errorAt } from '../document/basics/errors.js';
import { readable } from './encoding.js';
import type { Snapshot } from './snapshot.js';

/** The second byte of an East Asian character can be a backslash or a bracket. */
const SECOND_BYTE = /(?<=\P{ASCII})[@[-`{-~]/gu;

/** Knows no format: it asks `read`, which turns text into data, where the stand-ins end up. */
export async function refuseStrayBytesInData(
  snapshot: Snapshot,
  standIns: RegExp,
  read: (text: string) => unknown,
): Promise<void> {
  const { file, text, encoding } = snapshot;
  const every = new RegExp(standIns, 'gu');
  const offset = await findInData(text, every, read);
  if (offset === undefined) return;
  const byte = (text.codePointAt(offset)! & 0xff).toString(16).toUpperCase();
  const example = encoding === 'windows-1252' ? 'utf-8' : 'windows-1252';
  const reason =
    `The byte 0x${byte} in a key or value is not valid ${encoding.toUpperCase()}; ` +
    `give the file's encoding, such as { encoding: '${example}' } or --encoding ${example}` +
    (encoding === 'utf-8' ? ' (in East Asia: shift_jis, gbk, big5 or euc-kr)' : '');
  throw errorAt('ENCODING', reason, readable(snapshot, text), readable(snapshot, text.slice(0, offset)).length, file);
}

async function findInData(text: string, every: RegExp, read: (text: string) => unknown): Promise<number | undefined> {
  let data: unknown;
  try {
    data = await read(text);
  } catch (error) {
    if (!(error instanceof EmendError) || error.code !== 'PARSE_ERROR') throw error;
    // If plain letters in their place do not help, the fault is elsewhere, and this reports it.
    const lettered = async (source: string) =>
      await read(source.replace(every, (standIn) => `x${(standIn.codePointAt(0)! & 0xff).toString(16)}`));
    await lettered(text.replace(SECOND_BYTE, '')).catch(() => lettered(text));
    const lineStart = text.split('\n', (error.line ?? 1) - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const onward = text.slice(lineStart).search(every);
    return onward < 0 ? text.search(every) : lineStart + onward;
  }
  if (!stringsOf(data).some((string) => string.search(every) >= 0)) return undefined;

  // Read again with each stand-in followed by its offset, to learn which of them is the first in the data.
  try {
    const numbered = stringsOf(await read(text.replace(every, (standIn, _, at: number) => `${standIn}${at}_`)));
    const found = [...numbered.join('\n').matchAll(new RegExp(`${every.source}(\\d+)_`, 'gu'))];
    if (found.length > 0) return found.reduce((first, match) => Math.min(first, Number(match[2])), Infinity);
  } catch {
    // The numbers broke a reference by name, such as an alias.
  }
  return text.search(every);
}

function stringsOf(data: unknown): string[] {
  const strings: string[] = [];
  // A set visits what is added while it is walked, and shared values only once.
  const values = new Set([data]);
  for (const value of values) {
    if (typeof value === 'string') strings.push(value);
    else if (typeof value === 'object' && value) for (const part of Object.entries(value).flat()) values.add(part);
  }
  return strings;
}
