/** The data of a migration file as operations, with all that is wrong with it. */
import { isWildcard, parsePath } from '../../../document/paths/path.js';
import type { Path } from '../../../document/basics/types.js';
import { type DataMap, isList, isMap } from '../../../document/basics/values.js';
import { KINDS, type Tolerance } from './kinds.js';
import { suggest } from '../../../document/basics/suggest.js';
import {
  type Fields,
  type FieldsOf,
  HEADING,
  type Heading,
  OPERATIONS,
  type OperationName,
  SECTIONS,
  fieldsOf,
} from './vocabulary.js';

export interface Flaw {
  /** Where in the migration file. */
  at: Path;
  message: string;
  tolerance: Tolerance;
}

/** Its `name` tells which fields it has. */
export type Operation = {
  [Name in OperationName]: {
    name: Name;
    at: Path;
    /** Those that passed their checks. */
    given: FieldsOf<Name>;
    flaws: Flaw[];
    /** In written order. */
    down?: Operation[] | 'irreversible' | undefined;
  };
}[OperationName];

export interface Script {
  heading: Heading;
  /** In the order in which they run. */
  operations: Operation[];
  flaws: Flaw[];
}

export const downsOf = ({ down }: Operation): Operation[] => (isList(down) ? down : []);

/** Its `path` or `from`, always as a list. The empty one is the root. */
export function addressesOf({ given }: Operation): string[] {
  const { path, from } = given as { path?: string | string[]; from?: string | string[] };
  return [path ?? from ?? ''].flat();
}

export const mayBeAtRoot = ({ name }: Operation): boolean =>
  Object.values<string>(OPERATIONS[name]).some((kind) => kind === 'pathsOrRoot' || kind === 'file');

/** `warn` changes nothing, and so has nothing to take back. */
export const lacksDown = ({ name, down }: Operation): boolean => !down && name !== 'warn';

export function inspect(data: unknown): Script {
  const root = data ?? {};
  if (!isMap(root)) {
    const message = `A migration is a table with the keys description, ${SECTIONS.join(', ')}`;
    return { heading: {}, operations: [], flaws: [{ at: [], message, tolerance: 'refuse' }] };
  }
  const flaws: Flaw[] = [];
  const heading = readFields(root, [], 'a migration', HEADING, SECTIONS, flaws);
  const operations = SECTIONS.flatMap((section) => {
    const entries = root[section] ?? [];
    if (isList(entries)) return entries.flatMap((entry, index) => readOperation(entry, [section, index], flaws));
    flaws.push({ at: [section], message: `"${section}" must be a list of operations`, tolerance: 'refuse' });
    return [];
  });
  return { heading, operations, flaws };
}

function readOperation(entry: unknown, at: Path, allFlaws: Flaw[]): Operation[] {
  const names = Object.keys(OPERATIONS) as OperationName[];
  const op = isMap(entry) ? entry.op : undefined;
  const name = names.find((one) => one === op);
  if (!name || !isMap(entry)) {
    const isNamed = typeof op === 'string';
    const message = isNamed
      ? `Unknown operation "${op}"; ${suggest(op, names)}`
      : `An operation is a table with an "op": one of ${names.join(', ')}`;
    allFlaws.push({ at: isNamed ? [...at, 'op'] : at, message, tolerance: 'refuse' });
    return [];
  }
  const isDown = at.includes('down');
  const flaws: Flaw[] = [];
  const given = readFields(entry, at, name, fieldsOf(name), isDown ? ['op'] : ['op', 'down'], flaws);
  const operation = { name, at, given, flaws } as Operation;
  flaws.push(...flawsAcrossFields(operation, entry));
  allFlaws.push(...flaws);
  if (!isDown) operation.down = readDown(entry.down, [...at, 'down'], allFlaws);
  for (const back of downsOf(operation)) {
    back.given.documents ??= operation.given.documents;
    back.given.within ??= operation.given.within;
  }
  return [operation];
}

function readDown(down: unknown, at: Path, flaws: Flaw[]): Operation['down'] {
  if (down === undefined || down === 'irreversible') return down;
  if (isMap(down)) return readOperation(down, at, flaws);
  if (isList(down)) return down.flatMap((entry, index) => readOperation(entry, [...at, index], flaws));
  flaws.push({ at, message: '"down" must be an operation, a list of them, or "irreversible"', tolerance: 'refuse' });
  return undefined;
}

/** The fields of `entry` that are sound. `others` are keys that the caller reads. */
function readFields(
  entry: DataMap,
  at: Path,
  owner: string,
  fields: Fields,
  others: readonly string[],
  flaws: Flaw[],
): DataMap {
  const sound: DataMap = {};
  const known = [...Object.keys(fields).map((field) => field.replace('?', '')), ...others];
  for (const key of Object.keys(entry).filter((one) => !known.includes(one))) {
    const message = `Unknown field "${key}" in ${owner}; ${suggest(key, known)}`;
    flaws.push({ at: [...at, key], message, tolerance: 'ignore' });
  }
  for (const [field, kind] of Object.entries(fields)) {
    const key = field.replace('?', '');
    const { check, ifBad, ifAbsent } = KINDS[kind];
    if (!Object.hasOwn(entry, key)) {
      if (key === field) flaws.push({ at, message: `${owner} needs "${key}"`, tolerance: ifAbsent });
      continue;
    }
    try {
      check(entry[key], entry);
      sound[key] = entry[key];
    } catch (error) {
      flaws.push({ at: [...at, key], message: `"${key}" of ${owner} ${(error as Error).message}`, tolerance: ifBad });
    }
  }
  return sound;
}

/** `entry` also has the fields that failed their own checks. */
function flawsAcrossFields(operation: Operation, entry: DataMap): Flaw[] {
  const { name, at, given } = operation;
  const flaws: Flaw[] = [];
  const flaw = (tolerance: Tolerance, message: string, ...field: Path): void =>
    void flaws.push({ at: [...at, ...field], message, tolerance });
  const has = (key: string): boolean => Object.hasOwn(entry, key);
  if ('where?' in OPERATIONS[name]) {
    const isForAll = entry.match_mode === 'all';
    if (isForAll && has('where')) flaw('ignore', `"where" of ${name} must be left out in the mode "all"`, 'where');
    if (!isForAll && !has('where') && (name !== 'warn' || has('match_mode')))
      flaw('skip', `${name} needs "where", or the match_mode "all"`);
  }
  if (name === 'merge_defaults_by_key' && given.match_field) {
    const message = `Each of the "defaults" of ${name} needs the key "${given.match_field}"`;
    given.defaults?.forEach(
      (item, index) => Object.hasOwn(item, given.match_field) || flaw('ignore', message, 'defaults', index),
    );
  }
  if (name === 'set_value_where' && has('set') === has('value'))
    flaw(
      has('set') ? 'ignore' : 'skip',
      `${name} needs either "set", with keys for each match, or "value", to replace it`,
    );
  if (name === 'to_map' && (['split', 'key_field', 'key'].filter(has).length !== 1 || (has('expr') && !has('key'))))
    flaw('refuse', `${name} needs one of "split", "key_field" and "key"; "expr" goes with "key"`);
  if (name === 'set_comment' && has('comment') === has('expr'))
    flaw('ignore', `${name} needs "comment", or else an "expr" that gives it`);
  if (name === 'to_list' && has('key_field') && has('expr'))
    flaw('refuse', `${name} takes either "key_field" or "expr"`);
  if ((name === 'move_field' || name === 'copy_field') && given.from && given.to) {
    const problem = addressesOf(operation)
      .map((from) => routeProblem(from, given.to))
      .find(Boolean);
    if (problem) flaw('fail', `"to" of ${name} ${problem}`, 'to');
  }
  return flaws;
}

function routeProblem(from: string, to: string): string | undefined {
  const [source, target] = [parsePath(from).filter(isWildcard), parsePath(to).filter(isWildcard)];
  if (target.some((wildcard) => typeof wildcard === 'object'))
    return 'has a filter; write * for what that of "from" matched';
  return target.length > source.length ? 'has more wildcards than "from"' : undefined;
}
