/** Makes a dialect from a description of how its program tells values from comments, and of its quotes and escapes. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Precedent, Statement } from '../lines/dialect.js';
import { BLANKS, header, ignored, keyOf, lineEnd, pair, trimmedEnd } from '../lines/scan.js';

export const ENTRY_START = /^(?:[\w.$/*-]+(?:\[\w*\])?[ \t]*=[ \t]*|\[[^\]]+\][ \t]*$)/;

/** What each sequence of two characters stands for. Of several for one character, the first is written. */
type Escapes = Readonly<Record<string, string>>;

export interface ValueRules {
  /** Matches, stickily, from the separator up to a comment or the end of the value. Group 1 is a value in quotes. */
  value: RegExp;
  /** The escapes within each kind of quotes, the usual kind first; and under `''`, those outside quotes. */
  escapes?: Readonly<Record<string, Escapes>>;
  /** Matches a value that the program takes for something other than text, unless it has quotes. */
  needsQuotes?: RegExp;
  /** Matches a value that is meant as such an expression, and so must not have any. */
  expression?: RegExp;
  /** Matches where a key ends. Default: at `=`, or at a comment after a space. */
  keyEnd?: RegExp;
  /** The value of a key that stands alone. Default: empty. */
  alone?: string;
}

const HEADER_END = /\](?=\s*(?:[;#]|$))/;
const INCLUDE = /^!include(?:dir)?\s/;
const PAIRS = /\\\r?\n|\\[^]|''/g;

function headerAt(text: string, start: number, line: string): Statement {
  const close = line.search(HEADER_END);
  const name = line.slice(1, close).trim();
  if (close < 0 || !name) return ignored(text, start, 'a section is a name in brackets, alone on its line');
  return header(start, [keyOf(name, name, line.slice(0, skip(BLANKS, line, 1)))], start + close + 1);
}

const decode = (text: string, escapes: Escapes = {}): string =>
  text.replaceAll('\r\n', '\n').replace(PAIRS, (found) => escapes[found] ?? found);

/** A space is only ever escaped at the start. */
const encode = (value: string, escapes: Escapes = {}): string =>
  value.replace(/^ |[^\w ]/g, (char) => Object.keys(escapes).find((one) => escapes[one] === char) ?? char);

function pairAt(text: string, start: number, line: string, rules: ValueRules): Statement {
  const stop = line.search(rules.keyEnd ?? /=|\s[;#]|$/);
  const key = keyOf(line.slice(0, stop).trimEnd());
  if (!key.text) return ignored(text, start, 'a value with no key');
  const keyEnd = start + key.text.length;
  const next = skip(BLANKS, text, keyEnd);
  if (text[next] !== '=' && /[\r\n#;]/.test(text[next]!)) return pair(start, key, keyEnd, keyEnd, rules.alone ?? '');
  const from = text[next] === '=' ? next + 1 : keyEnd;
  rules.value.lastIndex = from;
  const [all, quoted] = rules.value.exec(text)!;
  const end = trimmedEnd(text, from, from + all.length);
  const valueStart = Math.min(skip(BLANKS, text, from), end);
  const value = decode(quoted?.slice(1, -1) ?? text.slice(valueStart, end), rules.escapes?.[quoted?.[0] ?? '']);
  return pair(start, key, valueStart, end, value);
}

function spellings(value: string, { quote }: Precedent, rules: ValueRules): string[] {
  const { escapes = {} } = rules;
  if (rules.expression?.test(value)) return [value];
  const marks = Object.keys(escapes).filter(Boolean);
  // Quotes that the value does not have need no escapes.
  const quoted = [...marks.filter((mark) => !value.includes(mark)), ...marks].flatMap((mark) =>
    [...(/[\\$\p{Cc}]/u.test(value) ? [] : [value]), encode(value, escapes[mark])].map((text) => mark + text + mark),
  );
  const plain = rules.needsQuotes?.test(value) ? [] : [value, encode(value, escapes[''])];
  return [...quoted.filter((text) => text[0] === quote), ...plain, ...quoted];
}

export function tableDialect(name: string, rules: ValueRules, own: Partial<Dialect> = {}): Dialect {
  const hasSections = !own.dottedKeys;
  return {
    name,
    commentMarkers: [';', '#'],
    separator: ' = ',
    ...(hasSections ? { repeats: 'list', headerNames: 1 } : { repeats: 'override' }),
    entryStart: ENTRY_START,
    statementAt(text, start) {
      const line = text.slice(start, lineEnd(text, start));
      if (line[0] === '[') return hasSections ? headerAt(text, start, line) : ignored(text, start, 'a section');
      return INCLUDE.test(line) ? { ...ignored(text, start), type: 'include' } : pairAt(text, start, line, rules);
    },
    spellings: (value, precedent) => spellings(value, precedent, rules),
    chosenQuote(text) {
      const [, quote, inner] = /^(["'])([^;#\s]*)\1$/.exec(text) ?? [];
      if (quote) return rules.needsQuotes?.test(inner!) ? undefined : quote;
      return /^[^"']/.test(text) ? '' : undefined;
    },
    formOf(text) {
      const quote = /^["']/.exec(text)?.[0] ?? '';
      const escapes = rules.escapes?.[quote];
      if (!escapes || (!quote && rules.needsQuotes)) return undefined;
      const lengthOf = (stretch: string): number => decode(stretch, escapes).length;
      return [quote.length, { special: PAIRS, lengthOf, encode: (part) => encode(part, escapes) }];
    },
    ...own,
  };
}
