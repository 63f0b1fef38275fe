/** What the options of a migrator and its methods must be. */
import { ANYTHING, FLAG, FUNCTION, type Rule, type Rules, rule } from '../../document/basics/options.js';
import { LOCK_RULES, READ_RULES, fileOptions } from '../../storage/options.js';
import { PROJECT_RULES, RUN_RULES } from '../text/options.js';
import type { MigratorOptions } from './types.js';

/** `fileOptions` for options of which some are internal, and have no rule. */
export const checked = <Options extends object>(
  options: Options | undefined,
  rules: Record<string, Rule>,
): Partial<Options> => fileOptions(options, rules as Rules<Options>);

export const DEFAULTS = rule('a text, a path, a URL or data', (value) => ['string', 'object'].includes(typeof value));

export const MIGRATOR_RULES: Rules<Omit<MigratorOptions, 'migrable'>> = {
  ...PROJECT_RULES,
  defaults: DEFAULTS,
  backup: FLAG,
  undo: FLAG,
  sharedLock: FLAG,
};

export const STATUS_RULES = { ...READ_RULES, create: FLAG };
export const ROLLBACK_RULES = { ...RUN_RULES, ...READ_RULES, ...LOCK_RULES };
export const MIGRATE_RULES = { ...ROLLBACK_RULES, ...STATUS_RULES };
export const LOAD_RULES = { ...MIGRATE_RULES, schema: ANYTHING, onWarning: FUNCTION };
