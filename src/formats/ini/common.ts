/** INI as most programs read it. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Statement } from '../lines/dialect.js';
import { BLANKS, header, ignored, keyOf, lineEnd, pair, trimmedEnd } from '../lines/scan.js';

export const ENTRY_START = /^(?:[\w.$/*-]+(?:\[\w*\])?[ \t]*=[ \t]*|\[[^\]]+\][ \t]*$)/;

const HEADER_END = /\](?=\s*(?:[;#]|$))/;
const QUOTED = /^(?:"[^"]*"|'[^']*')(?=\s*(?:[;#]|$))/;
/** After a space. A hash that starts a value, as in `color = #fff`, needs one behind it too. */
const COMMENT = /^\s+(?:;|#(?!\S))|(?<=\S)\s+[;#]/;

function statementAt(text: string, start: number): Statement {
  const line = text.slice(start, lineEnd(text, start));
  if (line[0] === '[') {
    const close = line.search(HEADER_END);
    const name = line.slice(1, close).trim();
    if (close < 0 || !name) return ignored(text, start, 'a section is a name in brackets, alone on its line');
    return header(start, [keyOf(name, name, line.slice(0, skip(BLANKS, line, 1)))], start + close + 1);
  }
  const stop = line.search(/=|\s[;#]|$/);
  const key = keyOf(line.slice(0, stop).trimEnd());
  if (!key.text) return ignored(text, start, 'a value with no key');
  const from = start + (line[stop] === '=' ? stop + 1 : key.text.length);
  const rest = line[stop] === '=' ? line.slice(stop + 1) : '';
  const quoted = QUOTED.exec(rest.trimStart())?.[0];
  const valueStart = skip(BLANKS, text, from);
  if (quoted) return pair(start, key, valueStart, valueStart + quoted.length, quoted.slice(1, -1));
  const end = trimmedEnd(text, from, from + (COMMENT.exec(rest)?.index ?? rest.length));
  return end > from ? pair(start, key, valueStart, end, text.slice(valueStart, end)) : pair(start, key, end, end, '');
}

/** Plain text that is read otherwise after a space than right after its separator. */
const DEPENDS_ON_SPACE = /^(?:;|#(?!\S))/;

export const INI: Dialect = {
  name: 'INI',
  commentMarkers: [';', '#'],
  separator: ' = ',
  repeats: 'list',
  headerNames: 1,
  entryStart: ENTRY_START,
  statementAt,
  spellings(value, { quote }) {
    const quoted = ['"', "'"].filter((mark) => !value.includes(mark)).map((mark) => mark + value + mark);
    const kept = quoted.filter((text) => text[0] === quote);
    // A quote that is left open would close in a comment beside it.
    const isRisky = DEPENDS_ON_SPACE.test(value) || (/^["']/.test(value) && quoted.length > 0);
    return [...kept, ...(isRisky ? [] : [value]), ...quoted];
  },
  chosenQuote: (text) => (/^(["'])[^;#\s]*\1$/.test(text) ? text[0] : /^[^"']/.test(text) ? '' : undefined),
};
