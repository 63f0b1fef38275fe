/** Options as callers without types may get them wrong. */
import { EmendError } from './errors.js';
import { nearMiss } from './suggest.js';

/** What an option must be, in words and as a test. */
export interface Rule {
  wanted: string;
  holds(value: unknown): boolean;
}

/** A rule for each option of a type. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export const rule = (wanted: string, holds: Rule['holds']): Rule => ({ wanted, holds });

export const FLAG = rule('true or false', (value) => typeof value === 'boolean');
export const TEXT = rule('a string', (value) => typeof value === 'string');
export const AMOUNT = rule('a number that is not negative', (value) => typeof value === 'number' && value >= 0);
export const OBJECT = rule('an object', (value) => typeof value === 'object');
export const FUNCTION = rule('a function', (value) => typeof value === 'function');
/** For an option that is checked where it is used. */
export const ANYTHING = rule('anything', () => true);

export const oneOf = (...words: readonly string[]): Rule =>
  rule(words.map((word) => `'${word}'`).join(' or '), (value) => words.includes(value as string));

/** For an option that has options of its own. */
export const nested = (rules: Readonly<Record<string, Rule>>): Rule =>
  rule('an object', (value) => OBJECT.holds(value) && !!checkOptions(value as object, rules));

/**
 * Throws `BAD_USAGE` for an ill-typed value, or for a name that is nearly a known one. Other names pass, since callers
 * hand on objects that hold more; so do `undefined` and `null`, which stand for the default.
 */
export function checkOptions<Options extends object>(options: Options, rules: Readonly<Record<string, Rule>>): Options {
  if (typeof options !== 'object' || !options) throw badUsage(`Options are an object, not ${shown(options)}`);
  for (const name in options) {
    const value: unknown = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const meant = nearMiss(name, Object.keys(rules));
      if (meant) throw badUsage(`Unknown option "${name}"; did you mean "${meant}"?`);
    } else if (value !== null && !rules[name]!.holds(value)) {
      throw badUsage(`The option ${name} must be ${rules[name]!.wanted}, not ${shown(value)}`);
    }
  }
  return options;
}

const badUsage = (reason: string): EmendError => new EmendError('BAD_USAGE', reason);

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value ? (Array.isArray(value) ? 'a list' : 'an object') : String(value);
}
