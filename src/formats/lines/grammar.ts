/** Tells the tree where the entries of a file of lines are. */
import { frameOf } from '../../document/basics/frame.js';
import type { Mark } from '../../document/basics/marks.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { type Grammar, unsupportedIn } from '../../document/tree/grammar.js';
import { type Span, unspelledItem } from '../../document/tree/spans.js';
import { withDottedKeys } from '../keys/dotted-grammar.js';
import { OWN_VALUES } from '../keys/own-values.js';
import { REPEATED_KEYS } from '../keys/repeated-keys.js';
import type { Dialect, Statement } from './dialect.js';
import { readLines } from './read.js';
import { markOf } from './references.js';
import { commentsIn, commentsInValue, scan } from './scan.js';

function spanOf({ type, start, keys, valueStart, valueEnd }: Statement): Span {
  if (type === 'header')
    return { start, keys, valueStart, valueEnd, end: valueEnd - 1, kind: 'map', layout: 'section' };
  // A line that means nothing is an entry that no path leads to.
  return {
    start,
    keys: keys.length ? keys : [unspelledItem()],
    valueStart,
    valueEnd,
    kind: 'scalar',
    layout: 'inline',
  };
}

/** The pairs of a section's body, or a file's first pairs and then its sections. */
function outline(text: string, dialect: Dialect): Span[] {
  const spans: Span[] = [];
  let section: Span | undefined;
  scan(text, dialect, (statement) => {
    if (statement.type === 'header') spans.push((section = spanOf(statement)));
    else if (section) section.end = statement.valueEnd;
    else spans.push(spanOf(statement));
  });
  return spans;
}

function marksIn(text: string, dialect: Dialect): Mark[] {
  const { lines } = frameOf(text);
  const marks: Mark[] = [];
  scan(lines, dialect, ({ type, valueStart, valueEnd }) => {
    const value = lines.slice(valueStart, valueEnd);
    if (type === 'ignored') marks.push({ kind: 'line', text: value });
    else for (const { name } of dialect.references?.(value) ?? []) marks.push(markOf(name));
  });
  return marks;
}

/** Lines that a value with an open end would run into. */
const BYSTANDERS = ['"', "'", '`', 'z'].map((end) => `z=${end}\n`).join('');

/** The value that `text` has after a key, if it ends where the text does whatever follows. */
export function valueOf(text: string, dialect: Dialect, head = 'k='): string | undefined {
  const line = head + text;
  if (/\r(?!\n)|\0/.test(line)) return undefined;
  const { type, fault, value, valueEnd } = dialect.statementAt(`${line}\n${BYSTANDERS}`, head.search(/\S/));
  return type === 'pair' && !fault && (valueEnd === line.length || !text) ? value : undefined;
}

export function grammarOf(dialect: Dialect, options: ParseOptions): Grammar {
  const { name, commentMarkers, entryStart } = dialect;
  const read = (text: string): unknown[] => readLines(text, dialect, options);
  const grammar: Grammar = {
    name,
    commentMarkers,
    entryStart,
    // A quote means something only at the start of a value, which no pattern can tell.
    stringPattern: '(?!)',
    wholeLineComments: !!dialect.wholeLineComments,
    merges: !!dialect.headerNames,
    impliedKeys: dialect.repeats === 'list' ? REPEATED_KEYS : dialect.headerNames && OWN_VALUES,
    rootIsMap: true,
    valuesAreText: true,

    read,
    readValue(text) {
      const value = valueOf(text, dialect);
      if (value === undefined) throw unsupportedIn(dialect, text);
      return value;
    },
    readLine(line) {
      const statement = dialect.statementAt(`${line}\n`, 0);
      return statement.type === 'ignored' || statement.fault ? undefined : spanOf(statement);
    },
    roots: (text) => [{ start: 0, end: text.length, kind: 'map', layout: 'bare' }],
    outline: (text) => outline(text, dialect),
    findComments: (text) => commentsIn(text, dialect),
    commentsInScalar: (text) => commentsInValue(text, dialect),
    findMarks: (text) => marksIn(text, dialect),
  };
  return dialect.dottedKeys ? { ...withDottedKeys(grammar), read } : grammar;
}
