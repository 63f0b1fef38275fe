/** For finding positions in text that a parser has accepted. */
import type { Kind } from '../basics/values.js';

/** Where the match of a sticky `pattern` at `from` ends; `from` if there is none. */
export function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

/** The kind of the value that starts at `at`, in a format of brackets. */
export const kindAt = (text: string, at: number): Kind =>
  text[at] === '[' ? 'list' : text[at] === '{' ? 'map' : 'scalar';

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** The source of a regular expression for `char` where no backslash escapes it. */
export const unescaped = (char: string): string => String.raw`${char}(?<=[^\\](?:\\\\)*${char})`;

/**
 * The same for a string with backslash escapes, which may not run past `stop`. A group that is repeated for each escape
 * would exhaust the engine's stack on a few million of them.
 */
export const quotedPattern = (quote: string, stop = String.raw`\n`): string =>
  String.raw`${quote}[^${quote}\\\n]*(?:${quote}|(?=\\)(?:(?!${unescaped(quote)}|${stop})[^])*?${unescaped(quote)})`;
