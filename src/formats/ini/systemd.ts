/** INI as systemd reads its units. Quotes and escapes belong to each setting's own syntax, and stay in the value. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Statement } from '../lines/dialect.js';
import { BLANKS, endsInBackslash, header, ignored, keyOf, lineEnd, nextLine, pair, trimmedEnd } from '../lines/scan.js';
import { ENTRY_START } from './table-dialect.js';

const COMMENT_LINES = /(?:[ \t]*[#;][^\n]*\n)*/y;
/** Stands for one space. */
const JOINT = /\\\r?\n(?:[ \t]*[#;][^\n]*\n)*/g;

function statementAt(text: string, start: number): Statement {
  let end = lineEnd(text, start);
  const line = text.slice(start, end).trimEnd();
  if (line[0] === '[') {
    if (line.length < 3 || !line.endsWith(']'))
      return ignored(text, start, 'a section is a name in brackets, alone on its line');
    return header(start, [keyOf(line.slice(1, -1), undefined, '[')], start + line.length);
  }
  for (let next; endsInBackslash(text, end); end = lineEnd(text, next)) {
    next = skip(COMMENT_LINES, text, nextLine(text, end));
    if (next === text.length) break;
  }
  const stop = line.indexOf('=');
  if (stop < 1) return { ...ignored(text, start), valueEnd: end };
  const trimmed = trimmedEnd(text, start, end);
  // What follows a last backslash decides what that means.
  const valueEnd = text[trimmed - 1] === '\\' ? end : trimmed;
  const valueStart = Math.min(skip(BLANKS, text, start + stop + 1), valueEnd);
  const written = text.slice(valueStart, valueEnd);
  const value = (endsInBackslash(written) ? written.slice(0, -1) : written).replace(JOINT, ' ').trim();
  return pair(start, keyOf(line.slice(0, stop).trimEnd()), valueStart, valueEnd, value);
}

export const SYSTEMD: Dialect = {
  name: 'systemd unit',
  commentMarkers: ['#', ';'],
  separator: '=',
  wholeLineComments: true,
  repeats: 'list',
  emptyResets: true,
  headerNames: 1,
  looseKeys: 'useless',
  continuation: 'backslash',
  commentsInValues: true,
  entryStart: ENTRY_START,
  statementAt,
  spellings: (value) => [value],
  formOf: () => [0, { special: JOINT, lengthOf: () => 1, encode: (part) => part }],
};
