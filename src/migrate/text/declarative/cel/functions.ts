/** What cel-go has and cel-js lacks, or does otherwise. Positions in strings count code points. */
import { format, show } from './format.js';

export type Functions = Record<string, (...values: never[]) => unknown>;

const TIMESTAMP = 'google.protobuf.Timestamp';
const ESCAPES: Record<string, string> = {
  '\x07': 'a',
  '\b': 'b',
  '\f': 'f',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\v': 'v',
};

/** The receiver of `strings.quote`. */
export class Strings {}

export const ADDED: Functions = {
  'string.charAt(int): string': (text: string, at: bigint) => [...text][position(text, at)] ?? '',
  'string.replace(string, string): string': replace,
  'string.replace(string, string, int): string': replace,
  'string.reverse(): string': (text: string) => [...text].reverse().join(''),
  'string.format(list): string': format,
  'Strings.quote(string): string': (_: Strings, text: string) =>
    `"${text.replace(/["\\\p{Cc}]/gu, (char) => (/["\\]/.test(char) ? `\\${char}` : ESCAPES[char] ? `\\${ESCAPES[char]}` : char))}"`,
  [`string(${TIMESTAMP}): string`]: show,
  'string(google.protobuf.Duration): string': show,
  [`timestamp(${TIMESTAMP}): ${TIMESTAMP}`]: (date: Date) => date,
};

/** All forms of each of these names. */
export const REPLACED: Functions = {
  'list<string>.join(): string': join,
  'list<string>.join(string): string': join,
  'string.lowerAscii(): string': (text: string) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
  'string.upperAscii(): string': (text: string) => text.replace(/[a-z]+/g, (run) => run.toUpperCase()),
  'string.indexOf(string): int': indexOf,
  'string.indexOf(string, int): int': indexOf,
  'string.lastIndexOf(string): int': lastIndexOf,
  'string.lastIndexOf(string, int): int': lastIndexOf,
  'string.substring(int): string': substring,
  'string.substring(int, int): string': substring,
  'string.split(string): list<string>': split,
  'string.split(string, int): list<string>': split,
  'int(int): int': (value: bigint) => value,
  'int(uint): int': (value: { valueOf(): bigint }) => int64(value.valueOf()),
  'int(double): int': (value: number) => int64(BigInt(Math.trunc(value))),
  [`int(${TIMESTAMP}): int`]: (date: Date) => BigInt(Math.floor(date.getTime() / 1000)),
  'int(string): int': (text: string) => {
    if (/^[-+]?\d+$/.test(text)) return int64(BigInt(text));
    throw new Error(`${JSON.stringify(text)} is not an integer`);
  },
};

function int64(value: bigint): bigint {
  if (BigInt.asIntN(64, value) === value) return value;
  throw new Error('integer overflow');
}

/** Unlike an array's `join`, `+` makes no text until that is read, so one that is far too long is refused in time. */
function join(parts: unknown[], separator = ''): string {
  if (parts.some((part) => typeof part !== 'string')) throw new Error('join() takes a list of only strings');
  return (parts as string[]).reduce((done, part, index) => done + (index ? separator : '') + part, '');
}

function position(text: string, at: bigint): number {
  if (at >= 0 && at <= [...text].length) return Number(at);
  throw new Error(`index out of range: ${at}`);
}

function substring(text: string, start: bigint, end = BigInt([...text].length)): string {
  const [from, to] = [position(text, start), position(text, end)];
  if (from > to) throw new Error(`invalid substring range: ${start} to ${end}`);
  return [...text].slice(from, to).join('');
}

const codePointsBefore = (text: string, offset: number): bigint =>
  offset < 0 ? -1n : BigInt([...text.slice(0, offset)].length);

function indexOf(text: string, part: string, from = 0n): bigint {
  return codePointsBefore(text, text.indexOf(part, substring(text, 0n, from).length));
}

function lastIndexOf(text: string, part: string, from?: bigint): bigint {
  return codePointsBefore(text, text.lastIndexOf(part, substring(text, 0n, from).length));
}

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
