/** The kinds of field, and what can be wrong with each. */
import { EmendError } from '../../../document/basics/errors.js';
import { ANY_ITEM, ANY_KEY, formatPath, isWildcard, parsePath } from '../../../document/paths/path.js';
import type { Path } from '../../../document/basics/types.js';
import { type DataMap, isList, isMap } from '../../../document/basics/values.js';
import { read as readToml } from '../../../formats/toml/read.js';
import { FORMAT_CHANGE } from '../options.js';
import { parseVersion } from '../version.js';
import { checkPattern } from './regex-syntax.js';
import { parseSelector } from './selector.js';
import { suggest } from '../../../document/basics/suggest.js';
import { CHOICES, type Kind, MATCH_MODES, type MatchMode } from './vocabulary.js';

/** What migrable does about a flaw: it refuses the file, or when the operation's turn comes, fails, skips it or goes on. */
export type Tolerance = 'refuse' | 'fail' | 'skip' | 'ignore';

/** Throws what is wrong with a field of `holder`, as the rest of a sentence that starts with its name. */
type Check = (value: unknown, holder: DataMap) => void;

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

const oneOf =
  (names: readonly string[]): Check =>
  (value) => {
    if (names.includes(value as string)) return;
    throw new Error(
      `cannot be "${String(isMap(value) ? 'a table' : value)}"; ${suggest(typeof value === 'string' ? value : '', names)}`,
    );
  };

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

const WHERE: Record<MatchMode, Check> = {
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

const kind = (ifBad: Tolerance, check: Check, ifAbsent = ifBad) => ({ check, ifBad, ifAbsent });

export const KINDS: Record<Kind, ReturnType<typeof kind>> = {
  value: kind('fail', () => {}),
  text: kind('ignore', text),
  name: kind('refuse', name),
  flag: kind('ignore', (value) => need(typeof value === 'boolean', 'true or false')),
  format: kind('ignore', (value) => need(FORMAT_CHANGE.holds(value), FORMAT_CHANGE.wanted)),
  version: kind('ignore', (value) => need(parseVersion(value) !== undefined, 'a whole number or a semver string')),
  conflict: kind('ignore', oneOf(CHOICES.conflict)),
  arrival: kind('ignore', oneOf(CHOICES.arrival)),
  // Passing over a bad list would move or remove every key.
  names: kind('fail', (value) =>
    need(isList(value) && value.every((key) => typeof key === 'string'), 'a list of keys'),
  ),
  duplicate: kind('ignore', oneOf(CHOICES.duplicate)),
  position: kind('ignore', oneOf(CHOICES.position)),
  documents: kind('refuse', (value) => parses(() => parseSelector(value))),
  mode: kind('skip', oneOf(CHOICES.mode)),
  where: kind('skip', (value, holder) => {
    const mode = MATCH_MODES.find((one) => one === holder.match_mode) ?? 'subset';
    WHERE[mode](value, holder);
  }),
  settings: kind('fail', settings),
  tree: kind('fail', tree),
  items: kind('skip', (value, holder) => {
    need(isList(value) && value.every(isMap), 'a list of tables');
    for (const item of value as DataMap[]) settings(item, holder);
  }),
  path: kind(
    'fail',
    (value, holder) => {
      name(value, holder);
      parses(() => parsePath(value as string));
    },
    'refuse',
  ),
  /** A path that may also be a file's root: empty, or `key.` among several files. */
  root: kind('fail', (value, holder) => {
    text(value, holder);
    parses(() => parsePath((value as string).replace(/^[^.]+\.$/, '') || []));
  }),
  toml: kind(
    'fail',
    (value, holder) => {
      name(value, holder);
      parses(() => readToml(value as string, {}));
    },
    'refuse',
  ),
};
