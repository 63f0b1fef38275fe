/** What each name in the table of signatures does. */
import type * as RegexModule from '../regex.js';
import { readTemplate } from '../regex-syntax.js';
import type { Budget } from './budget.js';
import { checkPatternCall } from './check.js';
import { CONVERSIONS } from './conversions.js';
import { OPERATORS } from './operators.js';
import type { FunctionName } from './signatures.js';
import { STRING_FUNCTIONS } from './strings.js';
import { TIME_FUNCTIONS } from './time.js';
import { Duration, Optional, Table, type Value, equal, fail } from './values.js';

export type Implementation = (...args: never[]) => Value;

/** All but the one function that asks the config. */
type Library = Record<Exclude<FunctionName, 'isPlaceholder'>, Implementation>;

const ZEROS = [0n, '', false, null, [], new Uint8Array(), new Table(), new Duration(0n)];

const OPTIONAL_FUNCTIONS = {
  'optional.of': (value: Value) => new Optional(value),
  'optional.ofNonZeroValue': (value: Value) =>
    new Optional(ZEROS.some((zero) => equal(zero, value)) ? undefined : value),
  'optional.none': () => new Optional(),
  '.hasValue': ({ value }: Optional) => value !== undefined,
  '.value': ({ value }: Optional) => (value === undefined ? fail('value() of an optional that has none') : value),
  '.or': (first: Optional, second: Optional) => (first.value === undefined ? second : first),
  '.orValue': ({ value }: Optional, fallback: Value) => (value === undefined ? fallback : value),
};

/** An expression may make up any number of patterns, so only a few are kept. */
const PATTERNS_KEPT = 32;
const WORK_TO_COMPILE = 200;

/** `engine` is left out for an expression that has no pattern. */
export function libraryOf(budget: Budget, engine: typeof RegexModule | undefined): Library {
  const known = new Map<string, RegexModule.Regex>();
  const regexFor = (name: string, text: string, pattern: string, replacement?: string): RegexModule.Regex => {
    const key = JSON.stringify([name, pattern, replacement]);
    if (!known.has(key)) {
      if (known.size > PATTERNS_KEPT) known.clear();
      budget.spend(pattern.length * WORK_TO_COMPILE);
      try {
        checkPatternCall(name, pattern, replacement);
        known.set(key, engine!.compileRegex(pattern));
      } catch (error) {
        fail((error as SyntaxError).message);
      }
    }
    budget.spend((text.length + 1) * known.get(key)!.size);
    return known.get(key)!;
  };
  const matches = (text: string, pattern: string): boolean => regexFor('matches', text, pattern).test(text);
  const spend = (work: number): void => budget.spend(work);

  return {
    ...OPERATORS,
    ...CONVERSIONS,
    ...STRING_FUNCTIONS,
    ...TIME_FUNCTIONS,
    ...OPTIONAL_FUNCTIONS,
    matches,
    '.matches': matches,
    'regex.replace'(text: string, pattern: string, replacement: string, count = -1n) {
      const regex = regexFor('regex.replace', text, pattern, replacement);
      return regex.replace(text, readTemplate(replacement, pattern, '\\'), count < 0 ? Infinity : Number(count), spend);
    },
    'regex.extract'(text: string, pattern: string) {
      const [match] = regexFor('regex.extract', text, pattern).find(text);
      return new Optional(match && extracted(match)[0]);
    },
    'regex.extractAll': (text: string, pattern: string) =>
      Array.from(
        regexFor('regex.extractAll', text, pattern).find(text),
        (match) => (spend(8), extracted(match)),
      ).flat(),
  };
}

/** What the pattern's group took, unless that is nothing, or else the whole match. */
const extracted = ({ groups }: RegexModule.Found): string[] =>
  groups.length === 1 ? groups : groups.slice(1).filter(Boolean);
