/** Tells the tree where the entries of a file of lines are. */
import { frameOf } from '../../document/basics/frame.js';
import type { Mark } from '../../document/basics/marks.js';
import { type Grammar, unsupportedIn } from '../../document/tree/grammar.js';
import type { ImpliedKeys } from '../../document/tree/implied-keys.js';
import { OWN_VALUES } from '../keys/own-values.js';
import type { Dialect } from './dialect.js';
import { indexedKeys } from './indexed-keys.js';
import { outline, rowSpans, spanOf } from './outline.js';
import { repeatedKeys } from './repeated-keys.js';
import { rowLists } from './row-lists.js';
import { type LineOptions, readLines } from './read.js';
import { markOf } from './references.js';
import { commentsIn, commentsInValue, nextLine, scan } from './scan.js';

function marksIn(text: string, dialect: Dialect): Mark[] {
  const { lines } = frameOf(text);
  const marks: Mark[] = [];
  scan(lines, dialect, ({ type, valueStart, valueEnd, fault }) => {
    // A row of a list is no statement by itself.
    if (fault) return;
    const value = lines.slice(valueStart, valueEnd);
    if (type !== 'pair' && type !== 'header') marks.push({ kind: type === 'include' ? type : 'line', text: value });
    else for (const { name } of dialect.references?.(value) ?? []) marks.push(markOf(name));
  });
  return marks;
}

/** Lines that a value with an open end would run into. */
const BYSTANDERS = ['"', "'", '`', 'z'].map((end) => `z=${end}\n`).join('');

/** The value that `text` has after a key, if it ends where the text does whatever follows. */
export function valueOf(text: string, dialect: Dialect, head = 'k=', comment = ''): string | undefined {
  const line = head + text;
  if (/\r(?!\n)|\0/.test(line)) return undefined;
  const { type, fault, value, valueEnd } = dialect.statementAt(`${line}${comment}\n${BYSTANDERS}`, head.search(/\S/));
  return type === 'pair' && !fault && (valueEnd === line.length || !text) ? value : undefined;
}

/** The parts between a file's dividers. One that has only comments joins its neighbour. */
function documentTexts(text: string, dialect: Dialect): string[] {
  if (!dialect.dividesAt) return [text];
  const { lines } = frameOf(text);
  const texts = [''];
  let [from, hasKeys] = [0, false];
  scan(lines, dialect, ({ type, start }) => {
    if (type !== 'divider') return void (hasKeys = true);
    texts.push(texts.pop() + lines.slice(from, start), ...(hasKeys ? [''] : []));
    [from, hasKeys] = [nextLine(lines, start), false];
  });
  if (!from) return [text];
  const last = texts.pop() + lines.slice(from);
  return [...texts.slice(0, hasKeys ? undefined : -1), hasKeys ? last : (texts.at(-1) ?? '') + last];
}

function impliedKeysOf(text: string, dialect: Dialect, options: LineOptions): ImpliedKeys | undefined {
  if (dialect.indexedKeys) return indexedKeys(text, dialect, options);
  if (dialect.itemRows) return rowLists(dialect, options);
  if (dialect.repeats === 'list') return repeatedKeys(text, dialect, options);
  return dialect.dottedKeys || dialect.headerNames ? OWN_VALUES : undefined;
}

export function grammarOf(source: string, dialect: Dialect, options: LineOptions): Grammar {
  const { name, commentMarkers, entryStart } = dialect;
  const read = (text: string): unknown[] => readLines(text, dialect, options);
  return {
    name,
    commentMarkers,
    entryStart,
    // A quote means something only at the start of a value, which no pattern can tell.
    stringPattern: '(?!)',
    wholeLineComments: !!dialect.wholeLineComments,
    merges: !!(dialect.headerNames ?? dialect.dottedKeys),
    dottedKeys: !!dialect.dottedKeys,
    impliedKeys: impliedKeysOf(source, dialect, options),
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
      return !statement.keys.length || statement.fault ? undefined : spanOf(statement, dialect);
    },
    roots: (text) => [{ start: 0, end: text.length, kind: 'map', layout: 'bare' }],
    documentTexts: (text) => documentTexts(text, dialect),
    outline: (text, layout) =>
      layout === 'block' || layout === 'compact' ? rowSpans(text, dialect) : outline(text, dialect, options),
    findComments: (text) => commentsIn(text, dialect),
    commentsInScalar: (text) => commentsInValue(text, dialect),
    findMarks: (text) => marksIn(text, dialect),
  };
}
