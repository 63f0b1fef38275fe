/** .env files, read as dotenv reads them, and written so that a shell reads the same. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Misreading, Precedent, Reference, Statement } from '../lines/dialect.js';
import { BLANKS, ignored, keyOf, lineEnd, pair, trimmedEnd } from '../lines/scan.js';
import { isRun, specialsIn, unmeantIn } from './shell.js';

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

const REFERENCE = /\\[^]|\$\$|\$\{([A-Za-z_][\w.]*)(?=[-:+?=}#%/^,])|\$([A-Za-z_]\w*)/g;

/** Those that a shell would expand. */
function references(text: string): Reference[] {
  if (text[0] === "'" || !text.includes('$')) return [];
  return [...text.matchAll(REFERENCE)].flatMap(({ 0: all, 1: braced, 2: name = braced, index }) =>
    name ? { name, start: index + all.length - name.length } : [],
  );
}

const PLAIN = /^[\p{L}\p{N}_@%+=:,./-]*$/u;

function spellings(value: string, { old, quote }: Precedent): string[] {
  const double = `"${value}"`;
  const escaped = double.replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  const single = `'${value}'`;
  const keptFirst = (texts: string[]): string[] => [...texts.filter((text) => text[0] === quote), ...texts];
  // `${HOST}`, `~` or `\"` goes on to mean what it did in the old value.
  const likeOld = [value, escaped, double, single].filter(
    (text) => specialsIn(text).length && !unmeantIn(text, old).length,
  );
  const agreed = [...(PLAIN.test(value) ? [value] : []), single, double].filter((text) => !specialsIn(text).length);
  const harmless = [double, escaped, value].filter((text) => !unmeantIn(text, old).some(isRun));
  return [...keptFirst(likeOld), ...keptFirst(agreed), ...harmless];
}

function misreading(text: string, value: string, { old }: Precedent): Misreading | undefined {
  const reader = 'a shell or Docker Compose';
  const [gained] = unmeantIn(text, old);
  if (gained) return { reader, effect: `does not read ${gained.text} as dotenv does, and no quotes suit all of them` };
  // A variable that is lost is told of as a mark.
  const lost = unmeantIn(old, text).find((one) => /other|command/.test(one.kind) && value.includes(one.text));
  return lost && { reader, effect: `now takes ${lost.text} for text` };
}

export const ENV: Dialect = {
  name: '.env',
  commentMarkers: ['#'],
  separator: '=',
  repeats: 'override',
  entryStart: /^(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*/,
  statementAt,
  spellings,
  misreading,
  rawFault: (text, old) => (unmeantIn(text, old).some(isRun) ? 'a shell that reads the file would run it' : undefined),
  unspellable: 'so that dotenv reads it and no shell runs it',
  references,
  chosenQuote: (text) =>
    /^(["']).*\1$/.test(text) ? (PLAIN.test(text.slice(1, -1)) ? text[0] : undefined) : text ? '' : undefined,
};
