/** Which keys, maps and lists a file of lines can have where. */
import { EmendError } from '../../document/basics/errors.js';
import { OWN_VALUE, partsOf } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';
import { entriesOf, equal, isEmptyCollection, isList, isMap } from '../../document/basics/values.js';
import { unsupportedIn } from '../../document/tree/grammar.js';
import type { Dialect } from './dialect.js';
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
  if (path.length > (dialect.headerNames ?? 0)) return dialect.headerNames ? 'a map this deep' : 'a map';
  const keys = (path as string[]).map((name) => keyOf(spell(name), name));
  const line = `[${(dialect.joinKeys?.(keys) ?? keys).map(({ lead, text }) => lead + text).join('')}]`;
  const isSound = path.at(-1) !== OWN_VALUE && readsAs(line, 'header', path, dialect);
  return isSound ? undefined : `a section called ${JSON.stringify(path.at(-1))}`;
}

function keyFault(path: Path, dialect: Dialect, spell: (name: string) => string): string | undefined {
  const names = (path.length > 1 && path.at(-1) === OWN_VALUE ? path.slice(0, -1) : path) as string[];
  const key = dialect.dottedKeys ? names.join('.') : names.at(-1)!;
  if (names.length === 1 && dialect.looseKeys) return 'a key outside a section';
  const nestsRightly = !dialect.dottedKeys || equal(partsOf(key), names);
  const isSound = nestsRightly && readsAs(`${spell(key)}=v`, 'pair', [key], dialect);
  return isSound ? undefined : `the key ${JSON.stringify(key)}`;
}

/** Throws `UNSUPPORTED_VALUE` unless `data` can stand at `path`. Whether a scalar has a spelling is another matter. */
export function checkShape(path: Path, data: unknown, dialect: Dialect, spell: (name: string) => string): void {
  const check = (at: Path, fault: string | undefined): void => {
    if (fault) throw new EmendError('UNSUPPORTED_VALUE', unsupportedIn(dialect, fault).reason, { path: at });
  };
  const checkHolder = (at: Path, holdsItems: boolean): void => {
    if (typeof at.at(-1) === 'number') check(at, 'a map or list inside a list');
    if (holdsItems) check(at, dialect.repeats === 'list' && at.length ? keyFault(at, dialect, spell) : 'a list');
    else if (at.length && !dialect.dottedKeys) check(at, sectionFault(at, dialect, spell));
  };
  const visit = (at: Path, value: unknown): void => {
    if (isMap(value) || isList(value)) checkHolder(at, isList(value));
    else if (typeof at.at(-1) === 'string') check(at, keyFault(at, dialect, spell));
    if (isEmptyCollection(value) && at.length && (isList(value) || dialect.dottedKeys))
      check(at, `an empty ${isList(value) ? 'list' : 'map'}`);
    for (const [key, child] of entriesOf(value)) visit([...at, key], child);
  };
  path.forEach((key, level) => checkHolder(path.slice(0, level), typeof key === 'number'));
  visit(path, data);
}
