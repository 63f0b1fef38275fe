/** Strings on one line: plain, or in either quotes. */
import { usual } from '../../document/habits/whole-file.js';
import type { SourceFile } from '../../document/tree/source-file.js';
import { startsWithPlaceholder, withoutPlaceholders } from './mask.js';
import { lookalikeOf, plainValue } from './scalars.js';

export type Quote = '' | "'" | '"';

/** What only an escape can spell. Some readers take U+0085, U+2028 and U+2029 for line ends. */
export const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u2028\u2029\uFEFF\uFFFE\uFFFF]/u;

const SYNTAX = /^(?:[\s,[\]{}#&*!|>'"%@`]|[-?:](?:\s|$)|---|\.\.\.)|:\s|\s#|[\s:]$|[\t\n]/;
/** PyYAML, SnakeYAML and go-yaml end a plain scalar at any `?` between brackets. */
const FLOW_SYNTAX = /[,[\]{}?]|^:/;

/** Whether text can stand without quotes, whatever type it then has. */
const isPlainText = (text: string, inFlow: boolean): boolean =>
  text !== '' && !SYNTAX.test(text) && !UNPRINTABLE.test(text) && !(inFlow && FLOW_SYNTAX.test(text));

/** The same for text that had none, whose placeholders then stay bare. */
export const staysPlain = (text: string, inFlow: boolean): boolean =>
  !UNPRINTABLE.test(text) &&
  isPlainText(inFlow || startsWithPlaceholder(text) ? withoutPlaceholders(text) : text, inFlow);

/** Whether every reader takes it for a string without quotes. */
export function isPlainString(text: string, inFlow: boolean): boolean {
  return isPlainText(text, inFlow) && plainValue(text, '1.2') === text && !lookalikeOf(text);
}

export function quoted(text: string, quote: Quote): string {
  if (quote === "'" && !text.includes('\n') && !UNPRINTABLE.test(text)) return `'${text.replaceAll("'", "''")}'`;
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, 'gu'), escape);
}

export const quoteOf = (text: string): Quote => (text[0] === '"' || text[0] === "'" ? text[0] : '');

/** A value of several lines is given as it would stand after a key in the first column. */
export const rawPair = (text: string): string => `k: ${text}\n`;

export const usualQuote = (file: SourceFile): '"' | "'" => (usual(file, /[:-] (["'])/g) === "'" ? "'" : '"');
