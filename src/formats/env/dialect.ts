/** .env files, read as dotenv reads them, and written so that a shell reads the same. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Precedent, Reference, Statement } from '../lines/dialect.js';
import { BLANKS, ignored, keyOf, lineEnd, pair, trimmedEnd } from '../lines/scan.js';

const HEAD = /(export[ \t]+)?([\w.-]+)(?:\s*=|:(?=\s))/y;
const SPACE = /\s*/y;
const UNQUOTED = /[^#\r\n]*/y;
const REST_OF_LINE = /[^\S\r\n]*(?:#|\r?\n)/y;
const QUOTES = ['"', "'", '`'];

/** Where the quotes that open at `start` close, if nothing but a comment follows them. An escaped one does at a pinch. */
function quotedEnd(text: string, start: number): number | undefined {
  if (!QUOTES.includes(text[start]!)) return undefined;
  let end: number | undefined;
  for (let at = start; (at = text.indexOf(text[start]!, at + 1)) > 0;) {
    if (skip(REST_OF_LINE, text, at + 1) > at + 1) end = at + 1;
    if (text[at - 1] !== '\\') break;
  }
  return end;
}

function decode(text: string): string {
  const isQuoted = text.length > 1 && QUOTES.includes(text[0]!) && text.at(-1) === text[0];
  const value = (isQuoted ? text.slice(1, -1) : text).replaceAll('\r\n', '\n');
  return text[0] === '"' ? value.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : value;
}

function statementAt(text: string, start: number): Statement {
  HEAD.lastIndex = start;
  const [head, lead = '', name] = HEAD.exec(text) ?? [];
  if (!head) return ignored(text, start);
  const from = start + head.length;
  if (head.endsWith(':') && lineEnd(text, from) === from)
    return ignored(text, start, `dotenv takes the next line for the value of "${name}:"; write "${name}="`);
  const key = keyOf(name!, name, lead);
  const opening = skip(SPACE, text, from);
  const closing = quotedEnd(text, opening);
  const valueStart = closing ? opening : skip(BLANKS, text, from);
  const valueEnd = closing ?? trimmedEnd(text, valueStart, skip(UNQUOTED, text, valueStart));
  if (valueEnd > valueStart) return pair(start, key, valueStart, valueEnd, decode(text.slice(valueStart, valueEnd)));
  const end = from + Number(head.endsWith(':'));
  return pair(start, key, end, end, '');
}

const REFERENCE = /\\[^]|\$\{([A-Za-z_][\w.]*)(?=[-:+?=}#%/^,])|\$([A-Za-z_]\w*)/g;

/** Those that a shell would expand. */
function references(text: string): Reference[] {
  if (text[0] === "'" || !text.includes('$')) return [];
  return [...text.matchAll(REFERENCE)].flatMap(({ 0: all, 1: braced, 2: name = braced, index }) =>
    name ? { name, start: index + all.length - name.length } : [],
  );
}

const PLAIN = /^[\p{L}\p{N}_@%+=:,./-]*$/u;
const EXPANSION = /\$\{[^{}"`\\\s]*\}|\$[A-Za-z_]\w*/g;

/** `value` without the expansions that `old` had too. Those are meant, and quotes must not switch them off. */
function withoutExpansions(value: string, old: string): string {
  const meant = new Set(references(old).map(({ name }) => name));
  return value.replace(EXPANSION, (all) => (references(all).some(({ name }) => meant.has(name)) ? '' : all));
}

/** Whether a shell takes text between double quotes as it stands. */
const suitsDoubleQuotes = (text: string): boolean => !/["`]|\$(?=[^\s%&),./:;<=>|}~+^\]])|\\(?:[$\\\n]|$)/.test(text);

function spellings(value: string, { old, quote }: Precedent): string[] {
  const rest = withoutExpansions(value, old);
  const [single, double] = [`'${value}'`, `"${value}"`];
  const escaped = double.replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  const agreed = [
    PLAIN.test(rest) && value,
    rest !== value && suitsDoubleQuotes(rest) && double,
    !value.includes("'") && single,
    suitsDoubleQuotes(rest) && double,
  ].filter((text) => text !== false);
  const isKept = (text: string): boolean => !!quote && text[0] === quote && !(rest !== value && quote === "'");
  const keepsEscapes = old[0] === '"' && old.includes('\\n') && suitsDoubleQuotes(rest);
  const forDotenv = [single, double, `\`${value}\``].filter((text) => !value.includes(text[0]!));
  return [
    ...(keepsEscapes ? [escaped] : []),
    ...agreed.filter(isKept),
    ...agreed,
    ...forDotenv,
    escaped,
    ...(QUOTES.includes(value[0]!) ? [] : [value]),
    single,
  ];
}

export const ENV: Dialect = {
  name: '.env',
  commentMarkers: ['#'],
  separator: '=',
  repeats: 'override',
  entryStart: /^(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*/,
  statementAt,
  spellings,
  references,
  chosenQuote: (text) =>
    /^(["']).*\1$/.test(text) ? (PLAIN.test(text.slice(1, -1)) ? text[0] : undefined) : text ? '' : undefined,
  formOf(text, next) {
    if (text[0] !== '"' || text.at(-1) !== '"') return undefined;
    const hazards = (value: string): number => withoutExpansions(value, text).split(/["`$\\]/).length;
    if (hazards(next) > hazards(decode(text))) return undefined;
    const encode = (part: string): string => (text.includes('\\n') ? part.replaceAll('\n', '\\n') : part);
    return [1, { special: /\\[nr]|\r\n/g, lengthOf: () => 1, encode }];
  },
};
