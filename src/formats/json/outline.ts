/** Finds the entries in JSON text that has been accepted. That takes only a scan for where each value ends. */
import { kindAt, skip } from '../../document/tree/scan.js';
import { type KeyText, type RootSpan, type Span, unspelledItem } from '../../document/tree/spans.js';
import { readValue } from './read.js';
import { COMMENT, STRING, skipTrivia } from './tokens.js';

const SCALAR = new RegExp(String.raw`${STRING}|[^\s,:\]}/]+`, 'y');
const UP_TO_BRACKET = new RegExp(String.raw`(?:[^[\]{}"'/]+|${STRING}|${COMMENT}){0,999}`, 'y');

function endOfValue(text: string, start: number): number {
  if (kindAt(text, start) === 'scalar') return skip(SCALAR, text, start);
  for (let [at, depth] = [start, 0]; ; at = skip(UP_TO_BRACKET, text, at)) {
    const step = kindAt(text, at) !== 'scalar' ? 1 : text[at] === ']' || text[at] === '}' ? -1 : 0;
    at += Math.abs(step);
    if (!(depth += step)) return at;
  }
}

export function keyName(text: string): string {
  if (text.includes('\\')) return Object.keys(readValue(`{${text}:0}`, {}) as object)[0]!;
  return text[0] === '"' || text[0] === "'" ? text.slice(1, -1) : text;
}

export function rootSpan(text: string): RootSpan {
  const start = skipTrivia(text, 0);
  if (start === text.length) return { start: 0, end: start, kind: 'scalar', layout: 'bare' };
  // Unless a comment may follow it, the value ends where the text does.
  const last = text.trimEnd().length;
  const end = text.includes('/', text.lastIndexOf('\n', last - 1) + 1) ? endOfValue(text, start) : last;
  return { start, end, kind: kindAt(text, start), layout: 'inline' };
}

/** The members of an object, or the elements of an array. */
export function outline(text: string): Span[] {
  const spans: Span[] = [];
  const next = (at: number): number => skipTrivia(text, at);
  for (let start = next(1); start < text.length - 1;) {
    let key: KeyText | undefined;
    let valueStart = start;
    if (text[0] === '{') {
      const written = text.slice(start, skip(SCALAR, text, start));
      key = { name: keyName(written), lead: '', text: written };
      valueStart = next(next(start + written.length) + 1);
    }
    const valueEnd = endOfValue(text, valueStart);
    spans.push({
      start,
      keys: [key ?? unspelledItem()],
      valueStart,
      valueEnd,
      kind: kindAt(text, valueStart),
      layout: 'inline',
    });
    start = next(valueEnd);
    if (text[start] === ',') start = next(start + 1);
  }
  return spans;
}
