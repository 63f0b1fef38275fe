import { textCost } from './budget.js';
import { type Definition, type Part, type Table, type Unknown, type Value, define, stringScalar } from './model.js';
import { errorIn } from './source.js';

/** Is told how many values an operation copies, before it does. */
type Spend = (values: number) => void;

/** What a key holds when `later` is defined after `earlier`. */
export function override(earlier: Value | undefined, later: Value | undefined, spend: Spend): Value | undefined {
  if (!later) return earlier;
  if (later.kind !== 'table' || !earlier || earlier.kind === 'unknown') return later;
  return earlier.kind === 'table' ? merge(earlier, later, spend) : { ...later, sealed: true };
}

function merge(earlier: Table, later: Table, spend: Spend): Table {
  if (later.sealed) return later;
  spend(earlier.entries.size + later.entries.size);
  const entries = new Map(earlier.entries);
  for (const [key, definition] of later.entries) entries.set(key, stack(entries.get(key), definition, spend));
  return { kind: 'table', entries, sealed: earlier.sealed };
}

/** Puts the definitions of `later` on top of `earlier`. */
function stack(earlier: Definition | undefined, later: Definition, spend: Spend): Definition {
  if (!earlier) return later;
  const contents = [];
  let next: Definition | undefined = later;
  for (; next && next !== earlier; next = next.earlier) contents.push(next.content);
  spend(contents.length);
  // After `a = ${a} { ... }` they are there already.
  return next ? later : contents.reduceRight((below, content) => define(content, below), earlier);
}

/** Joins the `values` that `parts` evaluated to. `text` is the whole as it is written. */
export function concatenate(
  parts: Part[],
  values: (Value | undefined)[],
  text: string,
  spend: Spend,
): Value | undefined {
  const present = values.filter((value) => value !== undefined);
  const has = (kind: Value['kind']) => present.some((value) => value.kind === kind);
  // An object's known keys are of use without the rest. A string or a list with a piece missing would mislead.
  if (has('unknown') && (has('list') || has('scalar') || !has('table'))) return unknown(present, text, spend);
  const alone = present.length <= 1 && parts.every((part) => !part.space);
  if (alone) return present[0];
  if (has('list') || has('table')) return joinCollections(parts, values, has('list'), spend);

  let joined = '';
  for (const [index, { space }] of parts.entries()) {
    const value = values[index];
    const piece = space + (value?.kind === 'scalar' ? value.text : '');
    spend(textCost(piece));
    joined += piece;
  }
  return stringScalar(joined);
}

function unknown(values: Value[], text: string, spend: Spend): Unknown {
  const missing = new Set<string>();
  for (const value of values) {
    if (value.kind !== 'unknown') continue;
    spend(value.missing.length);
    for (const path of value.missing) missing.add(path);
  }
  return { kind: 'unknown', text, missing: [...missing] };
}

const NOUNS = { scalar: 'text', list: 'a list', table: 'an object' };

function joinCollections(parts: Part[], values: (Value | undefined)[], isList: boolean, spend: Spend): Value {
  const items: Definition[] = [];
  let table: Table | undefined;
  let started = false;
  for (const [index, part] of parts.entries()) {
    const value = values[index];
    // The reference implementation passes over unquoted text after a collection, so files with `};` are in use.
    if (!value || value.kind === 'unknown' || (started && part.bare)) continue;
    started = true;
    if (value.kind === 'table' && !isList) {
      table = table ? merge(table, value, spend) : value;
      continue;
    }
    const more = value.kind === 'list' ? value.items : isList && value.kind === 'table' && numberedItems(value);
    if (!more) {
      throw errorIn(part, 'PARSE_ERROR', `Cannot join ${NOUNS[value.kind]} with ${NOUNS[isList ? 'list' : 'table']}`);
    }
    spend(value.kind === 'table' ? value.entries.size : more.length);
    for (const item of more) items.push(item);
  }
  return table ?? { kind: 'list', items };
}

/** Next to a list, an object with keys such as `0` and `1` counts as a list. */
function numberedItems({ entries }: Table): Definition[] | undefined {
  const numbered = [...entries].filter(([key]) => /^\d+$/.test(key)).sort(([a], [b]) => Number(a) - Number(b));
  return numbered.length > 0 ? numbered.map(([, item]) => item) : undefined;
}
