/** Where the entries of a file of lines are. */
import { partsOf } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';
import { skip } from '../../document/tree/scan.js';
import { type Item, type KeyText, type Span, newItem, unspelledItem } from '../../document/tree/spans.js';
import { keyFor } from '../keys/indexes.js';
import type { Dialect, Statement } from './dialect.js';
import { type LineOptions, indexedPaths, rowItems } from './read.js';
import { rowText } from './rows.js';
import { BLANKS, isCommentLine, lineEnd, nextLine, scan } from './scan.js';

/** The steps of one dotted key, of which the first has all the text. `items` are those of the file so far, by their keys. */
export function keysAlong(path: Path, text: string, items = new Map<string, Item>()): KeyText[] {
  const itemAt = (at: number): Item => {
    const key = keyFor(path.slice(0, at + 1));
    return items.get(key) ?? items.set(key, newItem()).get(key)!;
  };
  return path.map((step, at) => ({
    name: typeof step === 'number' ? itemAt(at) : step,
    lead: '',
    text: at ? '' : text,
  }));
}

export function spanOf({ type, start, keys, valueStart, valueEnd }: Statement, { dottedKeys }: Dialect): Span {
  if (type === 'header')
    return { start, keys, valueStart, valueEnd, end: valueEnd - 1, kind: 'map', layout: 'section' };
  const [key] = keys;
  // A line that has no data is an entry that no path leads to.
  const steps = !key ? [unspelledItem()] : dottedKeys ? keysAlong(partsOf(key.name as string), key.text) : keys;
  return { start, keys: steps, valueStart, valueEnd, kind: 'scalar', layout: 'inline' };
}

/** A pair as a list of its rows. The first of them may be on the key's line. */
export function rowListSpan({ start, keys, value, valueStart, valueEnd }: Statement): Span {
  const layout = /^[^\n]/.test(value) ? 'compact' : 'block';
  return { start, keys, valueStart, valueEnd: valueStart, end: valueEnd - 1, kind: 'list', layout };
}

/** The items in the body of such a list. */
export function rowSpans(text: string, dialect: Dialect): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < text.length; at = nextLine(text, at)) {
    const start = skip(BLANKS, text, at);
    const row = rowText(text.slice(start, lineEnd(text, at)), dialect);
    if (!row || isCommentLine(row, dialect)) continue;
    const valueEnd = start + row.length;
    spans.push({ start, keys: [unspelledItem()], valueStart: start, valueEnd, kind: 'scalar', layout: 'inline' });
  }
  return spans;
}

/** The pairs of a section's body, or a file's first pairs and then its sections. */
export function outline(text: string, dialect: Dialect, options: LineOptions): Span[] {
  const paths = indexedPaths(text, dialect, options)?.reverse();
  const items = new Map<string, Item>();
  const spans: Span[] = [];
  let section: Span | undefined;
  let afterSection = 0;
  const entryOf = (statement: Statement): Span => {
    if (rowItems(statement, dialect, options)) return rowListSpan(statement);
    const span = spanOf(statement, dialect);
    if (paths && statement.type === 'pair') span.keys = keysAlong(paths.pop()!, statement.keys[0]!.text, items);
    return span;
  };
  scan(text, dialect, (statement) => {
    if (statement.type === 'header') afterSection = spans.push((section = entryOf(statement)));
    // An include is a part of a section only if more of that follows.
    else if (!section || statement.type === 'include') spans.push(entryOf(statement));
    else [section.end, spans.length] = [statement.valueEnd, afterSection];
  });
  return spans;
}
