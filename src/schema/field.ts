import { type $ZodRegistry, registry } from 'zod/v4/core';
import { EmendError } from '../document/basics/errors.js';
import { isEmptyCollection } from '../document/basics/values.js';
import type { Condition, FieldOptions, Naming } from './types.js';

/** The Zod registry for how a field is stored: `z.number().register(field, { key: 'max-size' })`. */
export const field: $ZodRegistry<FieldOptions> = registry<FieldOptions>();

export function meets(condition: boolean | Condition | undefined, value: unknown): boolean {
  if (typeof condition === 'boolean' || condition === undefined) return !!condition;
  if (typeof condition === 'function') return value !== undefined && condition(value);
  if (condition === 'null') return value === null;
  if (condition === 'empty') return isEmpty(value);
  throw new EmendError('BAD_USAGE', `A condition is 'null', 'empty' or a function, not ${String(condition)}`);
}

function isEmpty(value: unknown): boolean {
  if (value instanceof Set || value instanceof Map) return value.size === 0;
  return value === null || value === '' || isEmptyCollection(value);
}

/** `maxHTTPRetries` has the words max, http and retries. A digit stays with the word before it. */
const wordsOf = (name: string): string[] =>
  name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .toLowerCase()
    .split(/[\s_-]+/);

const capitalised = (word: string): string => word.replace(/^./u, (letter) => letter.toUpperCase());

const NAMINGS = {
  snake: (words: string[]) => words.join('_'),
  kebab: (words: string[]) => words.join('-'),
  camel: ([first, ...rest]: string[]) => first + rest.map(capitalised).join(''),
  pascal: (words: string[]) => words.map(capitalised).join(''),
};

export function spell(name: string, naming: Naming | undefined): string {
  if (naming === undefined) return name;
  if (typeof naming === 'function') return naming(name);
  if (!Object.hasOwn(NAMINGS, naming))
    throw new EmendError('BAD_USAGE', `A naming is a function or one of ${Object.keys(NAMINGS).join(', ')}`);
  // A prefix such as `_` or `$` is no word, and stays.
  const start = Math.max(name.search(/[\p{L}\d]/u), 0);
  return name.slice(0, start) + NAMINGS[naming](wordsOf(name.slice(start)));
}
