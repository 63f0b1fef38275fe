/** The kinds of field. Each has its check, the type of a value that passes, and its JSON Schema. */
import { EmendError } from '../../../document/basics/errors.js';
import { suggest } from '../../../document/basics/suggest.js';
import type { Path } from '../../../document/basics/types.js';
import { type DataMap, isList, isMap } from '../../../document/basics/values.js';
import { ANY_ITEM, ANY_KEY, formatPath, isWildcard, parsePath } from '../../../document/paths/path.js';
import { formatOf } from '../../../formats/index.js';
import { read as readToml } from '../../../formats/toml/read.js';
import { FORMAT_CHANGE } from '../options.js';
import type { Migration, Version } from '../types.js';
import { parseVersion } from '../version.js';
import { checkExpression } from './cel/check.js';
import { checkPattern, readTemplate } from './regex-syntax.js';
import { parseSelector } from './selector.js';

/**
 * What a migrable project does about a flaw: it refuses the file, or when the operation's turn comes, fails, skips
 * it, warns and goes on, or just goes on. Any other project refuses the file.
 */
export type Tolerance = 'refuse' | 'fail' | 'skip' | 'warn' | 'ignore';

/** Throws what is wrong with a field of `holder`, as the rest of a sentence that starts with the field's name. */
type Check = (value: unknown, holder: DataMap) => void;

interface FieldKind<T> {
  check: Check;
  schema: object;
  ifBad: Tolerance;
  ifAbsent: Tolerance;
  /** Only there for its type. */
  value?: T;
}

const kind = <T>(schema: object, ifBad: Tolerance, check: Check, ifAbsent = ifBad): FieldKind<T> => ({
  check,
  schema,
  ifBad,
  ifAbsent,
});

const TEXT = { type: 'string' };
const NAME = { type: 'string', minLength: 1 };
const TABLE = { type: 'object' };
const listOf = (items: object): object => ({ type: 'array', items });
const FLAG = { type: 'boolean' };
const PATHS = { anyOf: [NAME, { ...listOf(NAME), minItems: 1 }] };
const tableOf = (properties: object, ...required: string[]): object => ({
  ...TABLE,
  properties,
  required,
  additionalProperties: false,
});

function need(isMet: boolean, what: string): void {
  if (!isMet) throw new Error(`must be ${what}`);
}

function parses(parse: () => unknown): void {
  try {
    parse();
  } catch (cause) {
    const reason = cause instanceof EmendError ? cause.reason : (cause as Error).message;
    throw new Error(`is invalid: ${reason.replace(/^The |^Invalid /, (word) => word.toLowerCase())}`, { cause });
  }
}

const name: Check = (value) => need(typeof value === 'string' && value !== '', 'a string that is not empty');
const text: Check = (value) => need(typeof value === 'string', 'a string');

const path: Check = (value, holder) => {
  name(value, holder);
  parses(() => parsePath(value as string));
};

const oneOrMore =
  (check: Check): Check =>
  (value, holder) => {
    need(!isList(value) || value.length > 0, 'a path, or a list with at least one');
    for (const one of [value].flat()) check(one, holder);
  };

const paths = oneOrMore(path);

const expression =
  (wanted?: 'bool'): Check =>
  (value, holder) => {
    name(value, holder);
    parses(() => checkExpression(value as string, wanted));
  };

const oneOf = <const Word extends string>(words: readonly Word[], ifBad: Tolerance = 'ignore'): FieldKind<Word> =>
  kind({ enum: words }, ifBad, (value) => {
    if (words.includes(value as Word)) return;
    const hint = suggest(typeof value === 'string' ? value : '', words);
    throw new Error(`cannot be "${String(isMap(value) ? 'a table' : value)}"; ${hint}`);
  });

/** The keys of `fields`, `set`, `defaults` and merged values are paths, in which `*` is an ordinary key. */
export function keyPath(key: string): Path {
  return (key ? parsePath(key) : [key]).map((segment) => {
    if (!isWildcard(segment)) return segment;
    if (segment === ANY_KEY || segment === ANY_ITEM) return formatPath([segment]);
    throw new EmendError('BAD_PATH', `The key "${key}" must name one entry; a filter or .. belongs in "path"`);
  });
}

const settings: Check = (value) => {
  need(isMap(value), 'a table');
  parses(() => Object.keys(value as DataMap).forEach(keyPath));
};

const tree: Check = (value, holder) => {
  settings(value, holder);
  for (const child of Object.values(value as DataMap)) if (isMap(child)) tree(child, holder);
};

const MATCH_MODES = ['subset', 'exact', 'all', 'index', 'has_key', 'not_has_key', 'regex'] as const;

/** What `where` must be in each `match_mode`. */
const WHERE: Record<(typeof MATCH_MODES)[number], Check> = {
  subset: () => {},
  exact: () => {},
  all: () => {},
  index: (value) => need(Number.isInteger(value), 'a whole number in the mode "index"'),
  has_key: (value) => need(typeof value === 'string', 'a string in the mode "has_key"'),
  not_has_key: (value) => need(typeof value === 'string', 'a string in the mode "not_has_key"'),
  regex(value) {
    const patterns = [value].flat().flatMap((one) => (isMap(one) ? Object.values(one) : [one]));
    parses(() => patterns.forEach((pattern) => typeof pattern === 'string' && checkPattern(pattern)));
  },
};

export const KINDS = {
  value: kind<unknown>({}, 'fail', () => {}),
  text: kind<string>(TEXT, 'ignore', text),
  name: kind<string>(NAME, 'refuse', name),
  flag: kind<boolean>(FLAG, 'ignore', (value) => need(typeof value === 'boolean', 'true or false')),
  format: kind<NonNullable<Migration['format']>>(
    { anyOf: [NAME, tableOf({ from: NAME, to: NAME }, 'to')] },
    'ignore',
    (value) => need(FORMAT_CHANGE.holds(value), FORMAT_CHANGE.wanted),
  ),
  version: kind<Version>({ anyOf: [{ type: 'integer', minimum: 0 }, NAME] }, 'ignore', (value) =>
    need(parseVersion(value) !== undefined, 'a whole number or a semver string'),
  ),
  ifTableExists: oneOf(['error', 'overwrite', 'keep']),
  ifTargetExists: oneOf(['error', 'overwrite', 'keep', 'merge']),
  ifItemExists: oneOf(['error', 'keep']),
  position: oneOf(['first', 'sorted', 'last']),
  mode: oneOf(MATCH_MODES, 'skip'),
  // Passing over a bad list would move or remove every key.
  keys: kind<string[]>(listOf(TEXT), 'fail', (value) =>
    need(isList(value) && value.every((key) => typeof key === 'string'), 'a list of keys'),
  ),
  newNames: kind<Record<string, string>>({ ...TABLE, additionalProperties: NAME }, 'refuse', (value) =>
    need(
      isMap(value) && Object.values(value).every((key) => typeof key === 'string' && key),
      'a table with the new key for each old one; in TOML, an old key with a dot needs quotes',
    ),
  ),
  documents: kind<string | number>(
    { anyOf: [{ type: 'integer' }, { ...TEXT, pattern: String.raw`^\*$|^-?\d+$|=` }] },
    'refuse',
    (value) => parses(() => parseSelector(value)),
  ),
  where: kind<unknown>({}, 'skip', (value, holder) => {
    const mode = MATCH_MODES.find((one) => one === holder.match_mode) ?? 'subset';
    WHERE[mode](value, holder);
  }),
  settings: kind<DataMap>(TABLE, 'fail', settings),
  tree: kind<DataMap>(TABLE, 'fail', tree),
  items: kind<DataMap[]>(listOf(TABLE), 'skip', (value, holder) => {
    need(isList(value) && value.every(isMap), 'a list of tables');
    for (const item of value as DataMap[]) settings(item, holder);
  }),
  path: kind<string>(NAME, 'fail', path, 'refuse'),
  paths: kind<string | string[]>(PATHS, 'fail', paths, 'refuse'),
  /** Paths that may also be a file's root: empty, or `key.` among several files. */
  pathsOrRoot: kind<string | string[]>(
    { anyOf: [TEXT, { ...listOf(TEXT), minItems: 1 }] },
    'fail',
    oneOrMore((value, holder) => (typeof value === 'string' && /^(?:[^.]+\.)?$/.test(value)) || path(value, holder)),
    'refuse',
  ),
  /** Among several files, the key of one and a dot. */
  file: kind<string>({ ...TEXT, pattern: String.raw`^(?:.+\.)?$` }, 'refuse', (value) =>
    need(
      typeof value === 'string' && /^(?:.+\.)?$/.test(value),
      'the key of a file and a dot, as in "app."; choose the document with "documents"',
    ),
  ),
  toml: kind<string>(
    NAME,
    'fail',
    (value, holder) => {
      name(value, holder);
      parses(() => readToml(value as string, {}));
    },
    'refuse',
  ),
  expression: kind<string>(NAME, 'fail', expression(), 'refuse'),
  // migrable has no `when`, so its files may use that key for a note.
  condition: kind<string>(NAME, 'warn', expression('bool')),
  pattern: kind<string>(NAME, 'refuse', (value, holder) => {
    name(value, holder);
    parses(() => checkPattern(value as string));
  }),
  replacement: kind<string>(TEXT, 'refuse', (value, holder) => {
    text(value, holder);
    if (typeof holder.pattern === 'string') parses(() => readTemplate(value as string, holder.pattern as string, '$'));
  }),
  within: kind<{ path: string | string[]; format: string; dotted_keys?: boolean; lists?: boolean }>(
    tableOf({ path: PATHS, format: NAME, dotted_keys: FLAG, lists: FLAG }, 'path', 'format'),
    'warn',
    (value, holder) => {
      const {
        path: given,
        format,
        dotted_keys = false,
        lists = false,
        ...rest
      } = isMap(value) ? value : ({} as DataMap);
      need(
        given !== undefined &&
          typeof format === 'string' &&
          !Object.keys(rest).length &&
          [dotted_keys, lists].every((flag) => typeof flag === 'boolean'),
        'a table with "path" and "format", and at most the switches "dotted_keys" and "lists"',
      );
      paths(given, holder);
      parses(() => formatOf(undefined, { format: format as string }));
    },
  ),
};

export type Kind = keyof typeof KINDS;

/** What a field of that kind holds once it has passed its check. */
export type ValueOf<Of> = (typeof KINDS)[Of & Kind] extends FieldKind<infer T> ? T : never;
