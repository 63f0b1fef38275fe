/** The functions of strings and bytes. Positions in a string count code points. */
import { format, hexOf, show } from './format.js';
import { CONTROLS } from './tokens.js';
import { Table, type Value, fail } from './values.js';

export const STRING_FUNCTIONS = {
  '.contains': (text: string, part: string) => text.includes(part),
  '.startsWith': (text: string, part: string) => text.startsWith(part),
  '.endsWith': (text: string, part: string) => text.endsWith(part),
  '.charAt': (text: string, at: bigint) => [...text][position(text, at)] ?? '',
  '.indexOf': (text: string, part: string, from = 0n) =>
    codePointsBefore(text, text.indexOf(part, substring(text, 0n, from).length)),
  '.lastIndexOf': (text: string, part: string, from?: bigint) =>
    codePointsBefore(text, text.lastIndexOf(part, substring(text, 0n, from).length)),
  '.substring': substring,
  '.replace': replace,
  '.split': split,
  '.join': join,
  '.format': format,
  '.lowerAscii': (text: string) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
  '.upperAscii': (text: string) => text.replace(/[a-z]+/g, (run) => run.toUpperCase()),
  '.reverse': (text: string) => [...text].reverse().join(''),
  '.trim': trim,
  'strings.quote': (text: string) => `"${text.replace(/["\\\p{Cc}]/gu, escaped)}"`,
  '.string': show,
  '.hex': hexOf,
  '.base64': base64,
  '.json': parseJson,
  '.at': (bytes: Uint8Array, at: bigint) => BigInt(bytes[Number(at)] ?? fail(`index out of range: ${at}`)),
};

function escaped(character: string): string {
  const letter = '"\\'.includes(character) ? character : CONTROLS.letters[CONTROLS.characters.indexOf(character)];
  return letter ? `\\${letter}` : character;
}

/** Unicode's white space, which has U+0085 and lacks the byte order mark, unlike JavaScript's. */
function trim(text: string): string {
  const isSpace = (at: number): boolean => /\p{White_Space}/u.test(text.charAt(at));
  let [start, end] = [0, text.length];
  while (isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

/** Unlike an array's `join`, `+` makes no text until that is read, so one that is far too long is refused in time. */
function join(parts: Value[], separator = ''): string {
  if (parts.some((part) => typeof part !== 'string')) fail('join() takes a list of only strings');
  return (parts as string[]).reduce((done, part, index) => done + (index ? separator : '') + part, '');
}

const position = (text: string, at: bigint): number =>
  at >= 0 && at <= [...text].length ? Number(at) : fail(`index out of range: ${at}`);

function substring(text: string, start: bigint, end = BigInt([...text].length)): string {
  const [from, to] = [position(text, start), position(text, end)];
  if (from > to) fail(`invalid substring range: ${start} to ${end}`);
  return [...text].slice(from, to).join('');
}

const codePointsBefore = (text: string, offset: number): bigint =>
  offset < 0 ? -1n : BigInt([...text.slice(0, offset)].length);

/** A negative limit is none. */
function split(text: string, separator: string, limit = -1n): string[] {
  const parts = separator ? text.split(separator) : [...text];
  if (limit < 0 || limit >= parts.length) return parts;
  const last = Number(limit) - 1;
  return last < 0 ? [] : [...parts.slice(0, last), parts.slice(last).join(separator)];
}

function replace(text: string, old: string, next: string, limit = -1n): string {
  const parts = old ? text.split(old) : ['', ...text, ''];
  return parts.reduce((done, part, index) => done + (limit < 0 || index <= limit ? next : old) + part);
}

function parseJson(bytes: Uint8Array): Value {
  const revive = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value) ? new Table(Object.entries(value)) : value;
  try {
    return JSON.parse(show(bytes), revive) as Value;
  } catch {
    return fail('the bytes are not JSON');
  }
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** A bundled script may run where there is no `btoa`. */
function base64(bytes: Uint8Array): string {
  const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
  const text = bits.replace(/.{1,6}/g, (six) => BASE64[parseInt(six.padEnd(6, '0'), 2)]!);
  return text.padEnd(Math.ceil(text.length / 4) * 4, '=');
}
