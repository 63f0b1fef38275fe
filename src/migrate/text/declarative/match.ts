/** Which items of a list an operation means. */
import { type DataMap, childOf, entriesOf, isList, isMap, kindOf } from '../../../document/basics/values.js';
import { compileRegex } from './regex.js';
import type { Given, MatchMode } from './vocabulary.js';

type Test = (value: unknown) => boolean;
type Matcher = (item: unknown, index: number, items: unknown[]) => boolean;

const printed = (value: unknown): string =>
  value instanceof Date ? value.toISOString().replace('.000', '') : String(value);

/** Scalars compare as printed text, so that 1, 1.0 and "1" are alike. */
export function alike(a: unknown, b: unknown): boolean {
  if (a === undefined || b === undefined || kindOf(a) !== kindOf(b)) return false;
  if (kindOf(a) === 'scalar') return printed(a) === printed(b);
  const entries = entriesOf(a);
  return entries.length === entriesOf(b).length && entries.every(([key, child]) => alike(child, childOf(b, key)));
}

const equalTo =
  (wanted: unknown): Test =>
  (value) =>
    alike(value, wanted);

function fitting(wanted: unknown): Test {
  if (typeof wanted !== 'string') return equalTo(wanted);
  const pattern = compileRegex(wanted, true);
  return (value) => typeof value === 'string' && pattern.test(value);
}

/** A table asks for tables whose keys pass, a scalar for scalars that do, and a list for any of its members. */
function matcherOf(where: unknown, testOf: (wanted: unknown) => Test): Test {
  if (isList(where)) {
    const tests = where.map((one) => matcherOf(one, testOf));
    return (item) => tests.some((test) => test(item));
  }
  if (!isMap(where)) return testOf(where);
  const tests = Object.entries(where).map(([key, wanted]) => [key, testOf(wanted)] as const);
  return (item) => isMap(item) && tests.every(([key, test]) => test(childOf(item, key)));
}

const hasKey = (item: DataMap, key: unknown): boolean => Object.hasOwn(item, key as string);

const MODES: Record<MatchMode, (where: unknown) => Matcher> = {
  subset: (where) => matcherOf(where, equalTo),
  exact: (where) => (item) => [where].flat().some(equalTo(item)),
  all: () => () => true,
  index: (where) => (_, index, items) => where === index || where === index - items.length,
  has_key: (where) => (item) => isMap(item) && hasKey(item, where),
  not_has_key: (where) => (item) => isMap(item) && !hasKey(item, where),
  regex: (where) => matcherOf(where, fitting),
};

export function matchingIndexes(items: unknown[], { where, match_mode: mode = 'subset' }: Given): number[] {
  const matches = MODES[mode](where);
  return [...items.keys()].filter((index) => matches(items[index], index, items));
}
