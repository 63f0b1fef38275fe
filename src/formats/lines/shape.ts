/** Which keys, maps and lists a file of lines can have where. */
import { EmendError } from '../../document/basics/errors.js';
import { OWN_VALUE, partsOf } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';
import { childOf, entriesOf, equal, isEmptyCollection, isList, isMap } from '../../document/basics/values.js';
import { unsupportedIn } from '../../document/tree/grammar.js';
import { keyFor } from '../keys/indexes.js';
import type { Dialect } from './dialect.js';
import { type LineOptions, repeatsSections } from './read.js';
import { keyOf, statementsIn } from './scan.js';

/** Whether `line` is one statement of that type, with just those names. */
function readsAs(line: string, type: string, names: Path, dialect: Dialect): boolean {
  const [statement, ...others] = /[\r\n\0]|^\uFEFF/.test(line) ? [] : statementsIn(line, dialect);
  if (statement?.type !== type || statement.fault || others.length) return false;
  return equal(
    statement.keys.map(({ name }) => name),
    names,
  );
}

function sectionFault(path: Path, dialect: Dialect, spell: (name: string) => string): string | undefined {
  if (path.length > (dialect.headerNames ?? 0))
    return dialect.headerNames ? 'a map this deep (quote a key that has dots, as in a."b.c")' : 'a map';
  const keys = (path as string[]).map((name) => keyOf(spell(name), name));
  const line = `[${(dialect.joinKeys?.(keys) ?? keys).map(({ lead, text }) => lead + text).join('')}]`;
  const isSound = path.at(-1) !== OWN_VALUE && readsAs(line, 'header', path, dialect);
  return isSound ? undefined : `a section called ${JSON.stringify(path.at(-1))}`;
}

const withIndexesInNames = (path: Path): string[] =>
  path.reduce<string[]>(
    (names, key) => (typeof key === 'number' ? names.with(-1, keyFor([names.at(-1)!, key])) : [...names, key]),
    [],
  );

function keyFault(path: Path, dialect: Dialect, spell: (name: string) => string): string | undefined {
  const names = (path.length > 1 && path.at(-1) === OWN_VALUE ? path.slice(0, -1) : path) as string[];
  const key = dialect.dottedKeys ? keyFor(names) : names.at(-1)!;
  if (names.length === 1 && dialect.looseKeys) return 'a key outside a section';
  const nestsRightly = !dialect.dottedKeys || equal(partsOf(key), withIndexesInNames(names));
  const isSound = nestsRightly && readsAs(`${spell(key)}=v`, 'pair', [key], dialect);
  return isSound ? undefined : `the key ${JSON.stringify(key)}`;
}

/** Throws `UNSUPPORTED_VALUE` unless `data` can stand at `path`. Whether a scalar has a spelling is another matter. */
export function checkShape(
  path: Path,
  data: unknown,
  dialect: Dialect,
  { lists }: LineOptions,
  spell: (name: string) => string,
): void {
  const hasIndexes = !!lists && !!dialect.indexedKeys;
  const withLists = (fault: string, helps: boolean | undefined): string =>
    helps ? `${fault}, unless the file is read with lists (--lists)` : fault;
  const check = (at: Path, fault: string | undefined): void => {
    if (fault) throw new EmendError('UNSUPPORTED_VALUE', unsupportedIn(dialect, fault).reason, { path: at });
  };
  const checkHolder = (at: Path, holdsItems: boolean): void => {
    if (hasIndexes && at.length)
      return check(at, holdsItems && at.at(-1) === OWN_VALUE ? 'a list beside longer keys' : undefined);
    if (typeof at.at(-1) === 'number')
      check(at, withLists('a map or list inside a list', !lists && at.length === 2 && repeatsSections(dialect)));
    const hasLists = at.length && (dialect.repeats === 'list' || dialect.itemRows);
    if (holdsItems) check(at, hasLists ? keyFault(at, dialect, spell) : withLists('a list', dialect.indexedKeys));
    else if (at.length && !dialect.dottedKeys) check(at, sectionFault(at, dialect, spell));
  };
  const mayBeSections = repeatsSections(dialect);
  const visit = (at: Path, value: unknown): void => {
    if (mayBeSections && at.length === 1 && isList(value) && value.length && value.every(isMap)) {
      check(at, lists ? undefined : withLists('a list of sections', true));
      return value.forEach((section) => visitSection(at, section));
    }
    if (isEmptyCollection(value) && at.length && (isList(value) ? !dialect.itemRows : dialect.dottedKeys))
      check(at, `an empty ${isList(value) ? 'list' : 'map'}`);
    if (at.at(-1) === OWN_VALUE && typeof at.at(-2) === 'number') check(at, 'an item with both a value and keys');
    if (isMap(value) || isList(value)) checkHolder(at, isList(value));
    else if (hasIndexes || typeof at.at(-1) === 'string') check(at, keyFault(at, dialect, spell));
    for (const [key, child] of entriesOf(value)) visit([...at, key], child);
  };
  const visitSection = (at: Path, value: unknown): void => {
    const hasOwnValue = at.length > 1 ? at[1] === OWN_VALUE : childOf(value, OWN_VALUE) !== undefined;
    check(at, hasOwnValue ? 'a key beside a list of sections of its name' : undefined);
    visit(at, value);
  };
  // One of several sections is checked as if it were the only one.
  const isInSection = mayBeSections && typeof path[1] === 'number' && (path.length > 2 || isMap(data));
  if (isInSection && !lists) check(path, withLists('a list of sections', true));
  const own = isInSection ? path.toSpliced(1, 1) : path;
  own.forEach((key, level) => checkHolder(own.slice(0, level), typeof key === 'number'));
  (isInSection ? visitSection : visit)(own, data);
}
