/** Finds the entries in TOML text that smol-toml has accepted. That takes only a scan for where each value ends. */
import { parse } from 'smol-toml';
import { kindAt, skip } from '../../document/tree/scan.js';
import { type KeyText, type Span, unspelledItem } from '../../document/tree/spans.js';
import { SIMPLE_KEY, STRING } from './tokens.js';

const KEY_PART = new RegExp(String.raw`([ \t]*\.[ \t]*|)(${SIMPLE_KEY})`, 'y');
const SOLE_WORD = /[\w-]+(?= ?=|\])/y;
const TRIVIA = /(?:\s+|#[^\n]*)*/y;
const EQUALS = /[ \t]*=[ \t]*/y;
const HEADER_OPEN = /\[\[?[ \t]*/y;
const HEADER_CLOSE = /[ \t]*\]\]?/y;
const SCALAR = new RegExp(String.raw`${STRING}|[^\s#,\]}]+(?: \d[^\s#,\]}]+)?`, 'y');
const BRACKET = new RegExp(String.raw`[[\]{}]|${STRING}|#[^\n]*`, 'g');
/** Pairs whose values end on their own line, and the comments between them: most of a table's body. */
const SIMPLE_LINES =
  /(?:(?:[ \t]*(?:#[^\r\n]*)?\r?\n)*[ \t]*[\w.-]+[ \t]*=[ \t]*(?:[\w+-]|"(?!"")|'(?!'')|\[[^\n[\]{#"']*(?:"[^\n"\\]*"[^\n[\]{#"']*)*\])[^\n]*\n){0,500}/y;

export function keyName(text: string): string {
  if (text[0] !== '"' && text[0] !== "'") return text;
  return text[0] === '"' && text.includes('\\') ? (parse(`k=${text}`).k as string) : text.slice(1, -1);
}

/** Reads a dotted key into `keys`, and returns where it ends. */
function readKeys(text: string, start: number, keys: KeyText[]): number {
  const word = skip(SOLE_WORD, text, start);
  if (word > start) {
    const name = text.slice(start, word);
    keys.push({ name, lead: '', text: name });
    return word;
  }
  KEY_PART.lastIndex = start;
  let end = start;
  for (let match; (match = KEY_PART.exec(text)); end = KEY_PART.lastIndex) {
    keys.push({ name: keyName(match[2]!), lead: match[1]!, text: match[2]! });
  }
  return end;
}

function endOfValue(text: string, start: number): number {
  if (kindAt(text, start) === 'scalar') return skip(SCALAR, text, start);
  BRACKET.lastIndex = start;
  let depth = 0;
  do {
    const token = BRACKET.exec(text)![0];
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
  } while (depth);
  return BRACKET.lastIndex;
}

function valueAt(text: string, start: number, keys: KeyText[], valueStart: number): Span {
  const valueEnd = endOfValue(text, valueStart);
  return { start, keys, valueStart, valueEnd, kind: kindAt(text, valueStart), layout: 'inline' };
}

function pairAt(text: string, start: number): Span {
  const keys: KeyText[] = [];
  return valueAt(text, start, keys, skip(EQUALS, text, readKeys(text, start, keys)));
}

/** The latest item of each array of tables, which is the one that later headers are about. */
type Arrays = Map<string, { item?: KeyText; below: Arrays }>;

function headerAt(text: string, start: number, arrays: Arrays): Span {
  const written: KeyText[] = [];
  const keyStart = skip(HEADER_OPEN, text, start);
  const end = skip(HEADER_CLOSE, text, readKeys(text, keyStart, written));
  written[0]!.lead = text.slice(start, keyStart);
  const isArray = text[start + 1] === '[';
  const keys: KeyText[] = [];
  let level: Arrays | undefined = arrays;
  for (const key of written) {
    const name = key.name as string;
    if (isArray && key === written.at(-1)) level!.set(name, { item: unspelledItem(), below: new Map() });
    else if (isArray && !level!.has(name)) level!.set(name, { below: new Map() });
    const known: ReturnType<Arrays['get']> = level?.get(name);
    keys.push(key);
    if (known?.item) keys.push(known.item);
    level = known?.below;
  }
  return { start, keys, valueStart: end, valueEnd: end, end: end - 1, kind: 'map', layout: 'section' };
}

/** The pairs of a table's body, or a file's first pairs and then its tables. */
export function outlineLines(text: string): Span[] {
  const spans: Span[] = [];
  const arrays: Arrays = new Map();
  let table: Span | undefined;
  for (let at = skip(TRIVIA, text, 0); at < text.length; at = skip(TRIVIA, text, at)) {
    if (text[at] === '[') {
      spans.push((table = headerAt(text, at, arrays)));
      at = table.valueEnd;
    } else if (table) {
      const simpleEnd = skip(SIMPLE_LINES, text, at);
      at = simpleEnd > at ? simpleEnd : pairAt(text, at).valueEnd;
      table.end = at - 1;
    } else {
      spans.push(pairAt(text, at));
      at = spans.at(-1)!.valueEnd;
    }
  }
  return spans;
}

/** The items of an array, or the pairs of an inline table. */
export function outlineBrackets(text: string): Span[] {
  const spans: Span[] = [];
  for (let start = skip(TRIVIA, text, 1); start < text.length - 1;) {
    const span = text[0] === '{' ? pairAt(text, start) : valueAt(text, start, [unspelledItem()], start);
    spans.push(span);
    start = skip(TRIVIA, text, span.valueEnd);
    if (text[start] === ',') start = skip(TRIVIA, text, start + 1);
  }
  return spans;
}
