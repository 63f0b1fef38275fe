/** Bytes to text, and new text back to bytes in the same way. A byte order mark stays in the text, as U+FEFF. */
import { EmendError, errorAt } from '../document/basics/errors.js';
import type { Codec } from './codec.js';
import { isMultiByte, loadMultiByte, multiByte } from './multi-byte.js';

export interface Decoded {
  text: string;
  /** Such as `utf-8`, `utf-16le` or `windows-1252`. */
  encoding: string;
  /** Matches the private-use characters that stand for undecodable bytes. Absent when there are none. */
  standIns?: RegExp;
  /** The bytes of `text`, with stand-ins turned back. `ENCODING` for a character that has none; a snapshot's also keeps `maxBytes`. */
  encode: (text: string) => Buffer;
  /** The same for text that is not to become the file, and so has no limit. */
  encodePart: (text: string) => Buffer;
}

const UTF8_CHARACTER =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|\xED[\x80-\x9F]|[\xE1-\xEC\xEE\xEF][\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF])[\x80-\xBF]|[\x80-\xFF]/g;

const utf8: Codec = {
  decode(bytes, standIn) {
    const text = bytes.toString();
    if (!text.includes('\uFFFD')) return text;
    return bytes
      .toString('latin1')
      .replace(UTF8_CHARACTER, (run) =>
        run.length > 1 ? Buffer.from(run, 'latin1').toString() : standIn(run.charCodeAt(0)),
      );
  },
  writer: () => (text) => Buffer.from(text),
  findUnwritable: (text) => text.search(/[\uD800-\uDFFF]/u),
};

const utf16 = (ordered: (bytes: Buffer) => Buffer): Codec => ({
  decode: (bytes) => ordered(Buffer.from(bytes)).toString('utf16le'),
  writer: () => (text) => ordered(Buffer.from(text, 'utf16le')),
  findUnwritable: () => -1,
});

/** `table` holds the character of each byte, or U+FFFD. */
function singleByte(table: string): Codec {
  const byteOf = new Map([...table].map((character, byte) => [character, byte]));
  byteOf.delete('\uFFFD');
  return {
    decode: (bytes, standIn) => Array.from(bytes, (b) => (table[b] === '\uFFFD' ? standIn(b) : table[b])).join(''),
    writer: () => (text) => Buffer.from(Array.from(text, (character) => byteOf.get(character) ?? 0)),
    findUnwritable: (text) => text.split('').findIndex((character) => !byteOf.has(character)),
  };
}

const everyByte = () => Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
/** Spelled out because TextDecoder reads Windows-1252 as Latin-1 in some releases of Node. */
const WINDOWS_1252_FROM_0X80 = '€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ';

function codecOf(encoding: string): Codec {
  if (encoding === 'utf-8') return utf8;
  if (encoding === 'utf-16le') return utf16((bytes) => bytes);
  if (encoding === 'utf-16be') return utf16((bytes) => bytes.swap16());
  if (isMultiByte(encoding)) return multiByte(encoding);
  const latin1 = everyByte().toString('latin1');
  if (encoding === 'latin1') return singleByte(latin1);
  if (encoding === 'windows-1252') return singleByte(latin1.replace(/[\x80-\x9F]+/, WINDOWS_1252_FROM_0X80));
  return singleByte(new TextDecoder(encoding).decode(everyByte()));
}

/** Names in common use that `TextDecoder` does not know. */
const ALIASES: Readonly<Record<string, RegExp>> = {
  latin1: /^(latin-?1|iso-?8859-1)$/i,
  shift_jis: /^(shift ?jis|(cp|windows)-?932)$/i,
  gbk: /^((cp|ms|windows)-?936|euc[-_]?cn)$/i,
  big5: /^((cp|ms|windows)-?950|big-5|big5_?hkscs)$/i,
  'euc-kr': /^((cp|ms)-?949|uhc|euc_?kr)$/i,
  'euc-jp': /^euc_?jp$/i,
};

function canonicalName(label: string, file: string | undefined): string {
  const alias = Object.keys(ALIASES).find((name) => ALIASES[name]!.test(label));
  if (alias) return alias;
  try {
    const { encoding } = new TextDecoder(String(label).replace(/^utf16/i, 'utf-16'));
    if (isMultiByte(encoding) || /^(utf-|windows-|iso-8859-|koi8-|ibm866|macintosh)/.test(encoding)) return encoding;
  } catch {
    // Reported below, like an encoding that Node knows and cannot write.
  }
  const choices =
    'utf-8, utf-16le, utf-16be, shift_jis, gbk, big5, euc-kr, or a single-byte one such as windows-1252 or latin1';
  throw new EmendError('ENCODING', `The encoding "${label}" is not supported; use ${choices}`, { file });
}

/** Loads what `decode` needs for this encoding. */
export async function loadEncoding(label: string, file: string): Promise<void> {
  if (isMultiByte(canonicalName(label, file))) await loadMultiByte();
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)$/.test(start)) return 'utf-32';
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  // Without a mark, UTF-16 shows in its ASCII punctuation and line ends: every other byte of those is zero.
  const sample = bytes.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) * 16 < sample.length) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Text in another encoding is hardly ever valid UTF-8 throughout, with a word of an East Asian script in it. */
function isEastAsianUtf8(bytes: Buffer): boolean {
  const text = bytes.toString();
  return !text.includes('\uFFFD') && /[\u3040-\u9FFF\uAC00-\uD7A3]{2}/.test(text);
}

/** The first of 256 private-use code points that the file does not use. */
function freeBlock(bytes: Buffer, file: string | undefined): number {
  const used = new Set(bytes.toString().match(/[\u{100000}-\u{10FFFF}]/gu));
  const usedBlocks = new Set([...used].map((character) => character.codePointAt(0)! & ~0xff));
  for (let block = 0x10fe00; block >= 0x100000; block -= 0x100) if (!usedBlocks.has(block)) return block;
  throw new EmendError('ENCODING', 'The file has bytes that are not text in its encoding', { file });
}

/** What the file says of itself, by a byte order mark, wins over `label`. */
export function decode(bytes: Buffer, label?: string, file?: string): Decoded {
  const refuse = (reason: string) => new EmendError('ENCODING', reason, { file });
  if (bytes.length > 0 && bytes.every((byte) => byte === 0)) {
    throw refuse('The file holds only NUL bytes, as a crash or a power cut can leave it; restore it from a backup');
  }
  const asked = label === undefined ? 'utf-8' : canonicalName(label, file);
  const encoding = markedEncoding(bytes) ?? asked;
  if (encoding === 'utf-32') throw refuse('The file is UTF-32, which is not supported; save it as UTF-8');
  if (encoding.startsWith('utf-16') && bytes.length % 2) throw refuse('The file is UTF-16 but ends within a character');

  if (isMultiByte(encoding) && isEastAsianUtf8(bytes)) {
    throw refuse(`The file is UTF-8, and would be misread as ${encoding}; give no encoding for it`);
  }

  const codec = codecOf(encoding);
  let block: number | undefined;
  const text = codec.decode(bytes, (byte) => String.fromCodePoint((block ??= freeBlock(bytes, file)) + byte));
  const standIns = block && new RegExp(`([${String.fromCodePoint(block)}-${String.fromCodePoint(block + 0xff)}])`, 'u');

  function encode(next: string): Buffer {
    const write = codec.writer(next);
    let offset = 0;
    const parts = (standIns ? next.split(standIns) : [next]).map((part, index) => {
      const start = offset;
      offset += part.length;
      if (index % 2) return Buffer.of(part.codePointAt(0)! & 0xff);
      const bad = codec.findUnwritable(part);
      if (bad < 0) return write(part, start);
      const character = JSON.stringify(String.fromCodePoint(part.codePointAt(bad)!));
      const advice = encoding === 'utf-8' ? '' : '; convert the file to UTF-8 first';
      throw errorAt('ENCODING', `${character} cannot be written in ${encoding}${advice}`, next, start + bad, file);
    });
    return Buffer.concat(parts);
  }
  return { text, encoding, encode, encodePart: encode, ...(standIns ? { standIns } : {}) };
}

/** `text` for people to read: each undecodable byte shows as U+FFFD. */
export function readable({ standIns }: Decoded, text: string): string {
  return standIns ? text.replace(new RegExp(standIns, 'gu'), '\uFFFD') : text;
}

/** A unified diff as bytes that `patch` can apply to the file. No tool patches UTF-16, so that diff is UTF-8. */
export function encodeDiff({ encoding, encodePart }: Decoded, diff: string): Buffer {
  const hunks = diff.search(/^@@ /m);
  if (hunks < 0 || encoding.startsWith('utf-16')) return Buffer.from(diff);
  return Buffer.concat([Buffer.from(diff.slice(0, hunks)), encodePart(diff.slice(hunks))]);
}
