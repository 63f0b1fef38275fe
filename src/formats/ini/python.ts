/** INI as Python's `configparser` reads it, with keys in their own letter case and nothing interpolated. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Statement } from '../lines/dialect.js';
import { BLANKS, header, ignored, keyOf, lineEnd, nextLine, pair, trimmedEnd } from '../lines/scan.js';

const MARKERS = ['#', ';'];

function statementAt(text: string, start: number): Statement {
  const line = text.slice(start, lineEnd(text, start)).trimEnd();
  const close = line[0] === '[' ? line.lastIndexOf(']') : -1;
  if (close > 1) {
    // Whatever follows the bracket is passed over.
    const hasComment = MARKERS.includes(line[skip(BLANKS, line, close + 1)]!);
    return header(start, [keyOf(line.slice(1, close), undefined, '[')], start + (hasComment ? close + 1 : line.length));
  }
  const stop = line.search(/[=:]/);
  if (stop < 1) return ignored(text, start, 'expected a section, or a key with "=" or ":"');
  const first = line.slice(stop + 1).trimStart();
  const valueStart = first ? start + line.length - first.length : start + stop + 1;
  const indent = start - (start && text.lastIndexOf('\n', start - 1) + 1);
  const rows = [first];
  let end = start + line.length;
  for (let at = nextLine(text, end); at < text.length; at = nextLine(text, at)) {
    const [from, to] = [skip(BLANKS, text, at), lineEnd(text, at)];
    if (MARKERS.includes(text[from]!)) continue;
    if (from < to && from - at <= indent) break;
    rows.push(text.slice(from, to).trimEnd());
    if (from < to) end = trimmedEnd(text, from, to);
  }
  const key = keyOf(line.slice(0, stop).trimEnd());
  return pair(
    start,
    key,
    first || end === valueStart ? valueStart : lineEnd(text, start),
    end,
    rows.join('\n').trimEnd(),
  );
}

/** How much deeper than its key the file's first value of several lines goes on. */
const stepIn = (text: string): string => /^[^\s#;[][^\n]*\n([ \t]+)[^\s#;]/m.exec(text)?.[1] ?? '    ';

export const PYTHON: Dialect = {
  name: 'Python INI',
  commentMarkers: MARKERS,
  separator: ' = ',
  wholeLineComments: true,
  repeats: 'fault',
  headerNames: 1,
  looseKeys: 'fault',
  continuation: 'indent',
  commentsInValues: true,
  entryStart: /^(?:[\w./*-]+[ \t]*(?:=|:(?!\/\/))[ \t]*|\[[^\]]+\][ \t]*$)/,
  statementAt,
  spellings: (value, precedent) => [
    value.replace(/\n(?!\n)/g, () => `\n${precedent.indent}${precedent.inFile(stepIn)}`),
  ],
};
