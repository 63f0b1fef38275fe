/** What the options of the Files API must be. */
import { LIMITS } from '../document/basics/limits.js';
import { AMOUNT, FLAG, type Rules, TEXT, checkOptions, rule } from '../document/basics/options.js';
import { READING_RULES } from '../formats/reading.js';
import type { EditOptions, LockOptions, ReadOptions } from './types.js';

/** By its shape, since a polyfill's or another realm's is no instance of ours. */
const SIGNAL = rule('an AbortSignal', (value) => typeof (value as Partial<AbortSignal>).aborted === 'boolean');

export const READ_RULES: Rules<ReadOptions> = { ...READING_RULES, format: TEXT, encoding: TEXT, limits: LIMITS };
export const LOCK_RULES: Rules<LockOptions> = { timeout: AMOUNT, signal: SIGNAL, sharedLock: FLAG };
export const EDIT_RULES: Rules<EditOptions> = { ...READ_RULES, ...LOCK_RULES, dryRun: FLAG };

/** `checkOptions` for a last argument, which may also be the index from `files.map(readDocument)`, or `fs`'s `'utf8'`. */
export function fileOptions<Options extends object>(
  options: Options | undefined,
  rules: Rules<Options>,
): Partial<Options> {
  const given: unknown = options;
  const saysNothing = !given || typeof given === 'number' || (typeof given === 'string' && /^utf-?8$/i.test(given));
  return saysNothing ? {} : checkOptions(options!, rules);
}
