/** What the options and the fields of migrations must be. Internal ones have no rule: nobody means them by a slip. */
import { LIMITS } from '../../document/basics/limits.js';
import { ANYTHING, FLAG, FUNCTION, OBJECT, type Rule, type Rules, TEXT, rule } from '../../document/basics/options.js';
import { isMap } from '../../document/basics/values.js';
import { formatOf } from '../../formats/index.js';
import { READING_RULES } from '../../formats/reading.js';
import { areByVersion } from './release/default-files.js';
import type { MigrateTextOptions, Migration, ProjectOptions, RunOptions } from './types.js';

/** `false` is what `condition && value` gives, and stands for none. */
export const orNone = (other: Rule): Rule => rule(other.wanted, (value) => value === false || other.holds(value));

function namesFormat(format: unknown): boolean {
  try {
    return typeof format === 'string' && !!formatOf(undefined, { format });
  } catch {
    return false;
  }
}

export const FORMAT_CHANGE = rule('the name of a format, such as "toml", or { from, to } with two of them', (value) => {
  const { from, to, ...rest } = isMap(value) ? value : { from: undefined, to: value };
  return namesFormat(to) && namesFormat(from ?? to) && !Object.keys(rest).length;
});

export const MIGRATION_RULES: Rules<Omit<Migration, 'source'>> = {
  to: ANYTHING,
  from: ANYTHING,
  description: TEXT,
  format: FORMAT_CHANGE,
  documents: rule(
    '"*", an index or a filter such as "kind=Job"',
    (value) => typeof value === 'string' || Number.isInteger(value),
  ),
  up: ANYTHING,
  upText: ANYTHING,
  down: orNone(FUNCTION),
  retire: rule('a list of the keys of files', (value) => Array.isArray(value) && value.every((key) => TEXT.holds(key))),
  irreversible: FLAG,
  interactive: FLAG,
};

export const PROJECT_RULES: Rules<Omit<ProjectOptions, 'migrable'>> = {
  migrations: ANYTHING,
  defaults: rule('the text of each default file by its version, as in { 1: text, 2: text }', areByVersion),
  versionKey: ANYTHING,
  versionFile: TEXT,
  programVersion: ANYTHING,
  beforeStep: FUNCTION,
  afterStep: FUNCTION,
};

export const RUN_RULES: Rules<Omit<RunOptions, 'lint' | 'listen'>> = {
  to: ANYTHING,
  dryRun: FLAG,
  prompt: orNone(OBJECT),
  fs: orNone(OBJECT),
};

export const TEXT_RULES: Rules<Omit<MigrateTextOptions, 'lint' | 'listen'>> = {
  ...RUN_RULES,
  format: TEXT,
  ...READING_RULES,
  file: TEXT,
  limits: LIMITS,
};
