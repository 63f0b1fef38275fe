/** INI as Python's `configparser` reads it, with keys in their own letter case and nothing interpolated. */
import type { Path } from '../../document/basics/types.js';
import { isMap, valueAt } from '../../document/basics/values.js';
import type { Warning } from '../../document/paths/warnings.js';
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Misreading, Precedent, Statement } from '../lines/dialect.js';
import { type RowRules, rowText, spellRows, withRows } from '../lines/rows.js';
import { BLANKS, header, ignored, keyOf, lineEnd, pair } from '../lines/scan.js';

const MARKERS = ['#', ';'];

function statementAt(text: string, start: number, rules: RowRules): Statement {
  const line = rowText(text.slice(start, lineEnd(text, start)), rules);
  const end = start + line.length;
  const close = line[0] === '[' ? line.lastIndexOf(']') : -1;
  if (close > 1) {
    // Whatever follows the bracket is passed over.
    const hasComment = MARKERS.includes(line[skip(BLANKS, line, close + 1)]!);
    return header(start, [keyOf(line.slice(1, close), undefined, '[')], start + (hasComment ? close + 1 : line.length));
  }
  const stop = line.search(/[=:]/);
  if (stop < 1) return { ...ignored(text, start, 'expected a section, or a key with "=" or ":"'), valueEnd: end };
  const [key, first] = [line.slice(0, stop).trimEnd(), line.slice(stop + 1).trimStart()];
  return withRows(pair(start, keyOf(key), end - first.length, end, first), text, rules);
}

const hasLonePercent = (text: string): boolean => text.replace(/%%|%\([^)\n]+\)s/g, '').includes('%');
/** Then its program does not interpolate, or not everywhere. */
const showsLonePercent = (text: string): boolean => hasLonePercent(text.replace(/^[ \t]*[#;].*/gm, ''));

function misreading(_text: string, value: string, precedent: Precedent): Misreading | undefined {
  if (!hasLonePercent(value) || precedent.inFile(showsLonePercent)) return undefined;
  return { reader: 'configparser', effect: 'fails at a lone %, unless it is told not to interpolate; write %% for it' };
}

function missedKey(data: unknown, path: Path): Warning | undefined {
  const [section, name] = [valueAt(data, path.slice(0, 1)), path[1]];
  if (path.length !== 2 || typeof name !== 'string' || !isMap(section)) return undefined;
  const twin = Object.keys(section).find((key) => key.toLowerCase() === name.toLowerCase());
  const effect = `takes ${twin} for that key, unless it is told to keep their case; this edit passes over ${twin}`;
  return twin ? { code: 'READ_DIFFERENTLY', path, reader: 'configparser', effect } : undefined;
}

function configparser(name: string, rowComment?: RegExp): Dialect {
  const rules = { commentMarkers: MARKERS, ...(rowComment && { rowComment }) };
  return {
    ...rules,
    name,
    separator: ' = ',
    wholeLineComments: !rowComment,
    repeats: 'fault',
    headerNames: 1,
    looseKeys: 'fault',
    continuation: 'indent',
    commentsInValues: true,
    itemRows: true,
    entryStart: /^(?:[\w./*-]+[ \t]*(?:=|:(?!\/\/))[ \t]*|\[[^\]]+\][ \t]*$)/,
    statementAt: (text, start) => statementAt(text, start, rules),
    // Right after its separator such a value is text, and after a space it is a comment.
    spellings: (value, precedent) => (rowComment && /^[#;]/.test(value) ? [] : [spellRows(value, precedent)]),
    misreading,
    missedKey,
  };
}

export const PYTHON = configparser('Python INI');

/** With `inline_comment_prefixes`, as pylint and Supervisor call it. */
export const PYLINT = configparser('pylint INI', /(?<!\s)\s+[#;][^]*/);
