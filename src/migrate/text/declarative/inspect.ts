/** The data of a migration file as operations, with all that is wrong with it. */
import { isWildcard, parsePath } from '../../../document/paths/path.js';
import type { Path } from '../../../document/basics/types.js';
import { type DataMap, isList, isMap } from '../../../document/basics/values.js';
import type { Migration, Version } from '../types.js';
import { KINDS, type Tolerance } from './kinds.js';
import { suggest } from '../../../document/basics/suggest.js';
import { type Fields, type Given, HEADING, OPERATIONS, type OperationName, SECTIONS, fieldsOf } from './vocabulary.js';

export interface Flaw {
  /** Where in the migration file. */
  at: Path;
  message: string;
  tolerance: Tolerance;
}

export interface Operation {
  name: OperationName;
  at: Path;
  given: Given;
  flaws: Flaw[];
  /** In written order. */
  down?: Operation[] | 'irreversible' | undefined;
}

export interface Script {
  heading: {
    description?: string;
    from?: Version;
    format?: Migration['format'];
    irreversible?: boolean;
    documents?: string | number;
  };
  /** In the order in which they run. */
  operations: Operation[];
  flaws: Flaw[];
}

export const downsOf = ({ down }: Operation): Operation[] => (isList(down) ? down : []);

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
  const given = readFields(
    entry,
    at,
    name,
    fieldsOf(name),
    isDown ? ['op'] : ['op', 'down'],
    flaws,
  ) as unknown as Given;
  flaws.push(...flawsAcrossFields(name, entry, given, at));
  allFlaws.push(...flaws);
  const down = isDown ? undefined : readDown(entry.down, [...at, 'down'], allFlaws);
  if (isList(down)) for (const back of down) back.given.documents ??= given.documents;
  return [{ name, at, given, flaws, down }];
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

function flawsAcrossFields(name: OperationName, entry: DataMap, given: Given, at: Path): Flaw[] {
  const flaws: Flaw[] = [];
  const has = (key: string): boolean => Object.hasOwn(entry, key);
  const needsWhere = 'where?' in OPERATIONS[name] && (name !== 'warn' || has('match_mode'));
  if (needsWhere && !has('where') && entry.match_mode !== 'all') {
    flaws.push({ at, message: `${name} needs "where", or the match_mode "all"`, tolerance: 'skip' });
  }
  if (given.match_mode === 'all' && has('where')) {
    const message = `"where" of ${name} must be left out in the mode "all"`;
    flaws.push({ at: [...at, 'where'], message, tolerance: 'ignore' });
  }
  given.defaults?.forEach((item, index) => {
    if (!given.match_field || Object.hasOwn(item, given.match_field)) return;
    const message = `Each of the "defaults" of ${name} needs the key "${given.match_field}"`;
    flaws.push({ at: [...at, 'defaults', index], message, tolerance: 'ignore' });
  });
  if (name === 'set_value_where' && has('set') === has('value')) {
    const message = `${name} needs either "set", with keys for each match, or "value", to replace it`;
    flaws.push({ at, message, tolerance: has('set') ? 'ignore' : 'skip' });
  }
  const problem = 'keys?' in OPERATIONS[name] && given.from && given.to && routeProblem(given);
  if (problem) flaws.push({ at: [...at, 'to'], message: `"to" of ${name} ${problem}`, tolerance: 'fail' });
  return flaws;
}

function routeProblem({ from, to }: Given): string | undefined {
  const [source, target] = [parsePath(from).filter(isWildcard), parsePath(to).filter(isWildcard)];
  if (target.some((wildcard) => typeof wildcard === 'object'))
    return 'has a filter; write * for what that of "from" matched';
  return target.length > source.length ? 'has more wildcards than "from"' : undefined;
}
