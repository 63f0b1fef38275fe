/** Sources of regular expressions for the tokens of JSON5. */
import { skip } from '../../document/tree/scan.js';

export const STRING = String.raw`"[^"\\\n]*(?:\\(?:\r\n|[^])[^"\\\n]*)*"|'[^'\\\n]*(?:\\(?:\r\n|[^])[^'\\\n]*)*'`;
export const COMMENT = String.raw`//[^\r\n]*(?![^\r\n])|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/`;

// A bound on each turn keeps the engine's stack small.
const TRIVIA = new RegExp(String.raw`(?:\s+|${COMMENT}){0,999}`, 'y');

/** Where the next token starts. */
export function skipTrivia(text: string, at: number): number {
  for (let end; (end = skip(TRIVIA, text, at)) > at;) at = end;
  return at;
}
