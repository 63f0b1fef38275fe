import type { EmendError } from '../../document/basics/errors.js';
import type { Primitive, Range } from './nodes.js';
import { type Source, bomLength, errorIn } from './source.js';

const WORD = 0;
const SPACE = 1;
const SYNTAX = 2;

const ASCII = new Uint8Array(128);
for (const char of ' \t\v\f\r\x1c\x1d\x1e\x1f') ASCII[char.charCodeAt(0)] = SPACE;
for (const char of '\n$"{}[]:=,+#`^?!@*&\\') ASCII[char.charCodeAt(0)] = SYNTAX;

const WIDE_SPACE = /[\p{Z}\uFEFF]/u;
const SLASH = 0x2f;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

// Looser than JSON (`007`, `1.`, `-.5`), because the reference implementation reads those as numbers.
const NUMBER = /^-?(?:\d+(?:\.\d*)?|(?<=-)\.\d+)(?:[eE][+-]?\d+)?$/;
const INTEGER = /^-?\d+$/;
/** The one place where unquoted text may hold a `+`. */
const SIGNED_EXPONENT = /-?(?:\d+(?:\.\d*)?|(?<=-)\.\d+)[eE]\+\d/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

function classOf(code: number): number | undefined {
  if (code < 128) return ASCII[code];
  return WIDE_SPACE.test(String.fromCharCode(code)) ? SPACE : WORD;
}

export function unquotedValue(text: string): Primitive {
  if (text === 'true') return true;
  if (text === 'false') return false;
  if (text === 'null') return null;
  if (!NUMBER.test(text)) return text;
  const number = Number(text);
  return Number.isSafeInteger(number) || !INTEGER.test(text) ? number : BigInt(text);
}

/** Reads the smallest pieces of HOCON: spaces, comments, words and quoted strings. */
export class Scanner {
  readonly text: string;
  readonly comments: Range[] = [];
  offset: number;

  constructor(readonly source: Source) {
    this.text = source.text;
    this.offset = bomLength(source.text);
  }

  /** The next character; empty at the end. */
  get char(): string {
    return this.text.charAt(this.offset);
  }

  at(token: string): boolean {
    return this.text.startsWith(token, this.offset);
  }

  take(token: string): boolean {
    const found = this.at(token);
    if (found) this.offset += token.length;
    return found;
  }

  /** Skips whitespace within the line. */
  skipSpaces(): void {
    const { text } = this;
    let { offset } = this;
    while (offset < text.length && classOf(text.charCodeAt(offset)) === SPACE) offset++;
    this.offset = offset;
  }

  /** Skips whitespace, comments and line ends, and tells whether a line ended. */
  skipLines(): boolean {
    for (let lineEnded = false; ; lineEnded = true) {
      this.skipSpaces();
      if (this.char === '#' || this.at('//')) this.skipComment();
      if (this.char !== '\n') return lineEnded;
      this.offset++;
    }
  }

  private skipComment(): void {
    const { text, offset: start } = this;
    const lineEnd = text.indexOf('\n', start);
    this.offset = lineEnd < 0 ? text.length : lineEnd;
    this.comments.push({ start, end: text[lineEnd - 1] === '\r' ? lineEnd - 1 : this.offset });
  }

  /** Where the unquoted word that starts here ends: right here if there is none. */
  wordEnd(): number {
    const { text } = this;
    let end = (SIGNED_EXPONENT.lastIndex = this.offset);
    if (SIGNED_EXPONENT.test(text)) end = SIGNED_EXPONENT.lastIndex;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (classOf(code) !== WORD || (code === SLASH && text.charCodeAt(end + 1) === SLASH)) break;
    }
    return end;
  }

  /** Reads words and the spaces between them, but not the spaces after the last. */
  readWords(): string {
    const start = this.offset;
    let end = start;
    for (let next = this.wordEnd(); next > this.offset; next = this.wordEnd()) {
      this.offset = end = next;
      this.skipSpaces();
    }
    this.offset = end;
    return this.text.slice(start, end);
  }

  readQuoted(): string {
    if (this.at('"""')) return this.readTripleQuoted();
    const { text, offset: start } = this;
    let escaped = false;
    let end = start + 1;
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(++end)) {
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = end;
        if (!ESCAPE.test(text)) throw this.error('Unknown escape; write \\\\ for a backslash', end);
        escaped = true;
        end++;
      } else if (end >= text.length || code === 0x0a || code === 0x0d) {
        throw this.error('This string has no closing quote on its line', start);
      } else if (code < 0x20) {
        throw this.error(`Write this control character as ${JSON.stringify(text[end]).slice(1, -1)}`, end);
      }
    }
    this.offset = end + 1;
    return escaped ? (JSON.parse(text.slice(start, end + 1)) as string) : text.slice(start + 1, end);
  }

  private readTripleQuoted(): string {
    const { text, offset: start } = this;
    let end = text.indexOf('"""', start + 3);
    if (end < 0) throw this.error('This string has no closing """');
    // Only the last three quotes of a run close the string.
    while (text[end + 3] === '"') end++;
    this.offset = end + 3;
    return text.slice(start + 3, end);
  }

  error(reason: string, start = this.offset): EmendError {
    return errorIn({ source: this.source, start }, 'PARSE_ERROR', reason);
  }

  expected(what: string): EmendError {
    return this.error(`Expected ${what}, but found ${this.describeNext()}`);
  }

  private describeNext(): string {
    const code = this.text.codePointAt(this.offset);
    if (code === undefined) return 'the end of the text';
    if (this.char === '\n') return 'the end of the line';
    const char = String.fromCodePoint(code);
    if (/\p{C}/u.test(char)) return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    return '$:=+`^?!@*&\\'.includes(char) ? `'${char}' (text that holds it needs double quotes)` : `'${char}'`;
  }
}
