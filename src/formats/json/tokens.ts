/** Sources of regular expressions for the tokens of JSON5. */
import { quotedPattern, skip } from '../../document/tree/scan.js';

/** A backslash continues a string on the next line. */
const LINE_END = String.raw`\n(?<=[^\\\r](?:\\\\)*\r?\n)`;

export const STRING = `${quotedPattern('"', LINE_END)}|${quotedPattern("'", LINE_END)}`;
export const COMMENT = String.raw`//[^\r\n]*(?![^\r\n])|/\*(?:(?!\*/)[^])*?\*/`;

// A bound on each turn keeps the engine's stack small.
const TRIVIA = new RegExp(String.raw`(?:\s+|${COMMENT}){0,999}`, 'y');

/** Where the next token starts. */
export function skipTrivia(text: string, at: number): number {
  // Most often it is right here, or after a few spaces.
  let code = text.charCodeAt(at);
  while (code === 0x20 || code === 0x0a) code = text.charCodeAt(++at);
  if (code > 0x20 && code < 0x7f && code !== 0x2f) return at;
  for (let end; (end = skip(TRIVIA, text, at)) > at;) at = end;
  return at;
}
