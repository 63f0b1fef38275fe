import { countEntries } from './count-entries.js';
import { EmendError } from './errors.js';
import { AMOUNT, type Rules, nested } from './options.js';
import type { Limits, ParseOptions } from './types.js';

const DEFAULT_LIMITS: Limits = {
  maxBytes: 16 * 1024 * 1024,
  maxEntries: 1_200_000,
  maxDepth: 256,
  maxExpansion: 1_000_000,
};

/** For a text longer than this, memory counts for more than time: what can be worked out again is let go. */
export const LARGE_TEXT = 2 << 20;

const LIMIT_RULES: Rules<Limits> = { maxBytes: AMOUNT, maxEntries: AMOUNT, maxDepth: AMOUNT, maxExpansion: AMOUNT };
/** The rule for the option `limits`. */
export const LIMITS = nested(LIMIT_RULES);

export function limitsOf({ limits }: ParseOptions): Limits {
  return {
    maxBytes: limits?.maxBytes ?? DEFAULT_LIMITS.maxBytes,
    maxEntries: limits?.maxEntries ?? DEFAULT_LIMITS.maxEntries,
    maxDepth: limits?.maxDepth ?? DEFAULT_LIMITS.maxDepth,
    maxExpansion: limits?.maxExpansion ?? DEFAULT_LIMITS.maxExpansion,
  };
}

const EXCESS: Record<keyof Limits, (limit: number) => string> = {
  maxBytes: (limit) => `The file is larger than ${limit} bytes`,
  maxEntries: (limit) => `The file has more than ${limit} entries`,
  maxDepth: (limit) => `Values are nested more than ${limit} deep`,
  maxExpansion: (limit) => `References expand to more than ${limit} values`,
};

export function limitReason(name: keyof Limits, options: ParseOptions): string {
  return `${EXCESS[name](limitsOf(options)[name])}; raise limits.${name} if that is intended`;
}

export function limitExceeded(name: keyof Limits, options: ParseOptions): EmendError {
  return new EmendError('LIMIT_EXCEEDED', limitReason(name, options), { file: options.file });
}

export function checkSize(text: string, options: ParseOptions): void {
  checkBytes(text, options);
  if (hasTooManyEntries(text, options)) throw limitExceeded('maxEntries', options);
}

function checkBytes(text: string, options: ParseOptions): void {
  const { maxBytes } = limitsOf(options);
  // A UTF-16 unit takes one to three bytes, so most texts need no encoding to tell.
  if (text.length * 3 <= maxBytes) return;
  if (text.length > maxBytes || new TextEncoder().encode(text).length > maxBytes) {
    throw limitExceeded('maxBytes', options);
  }
}

/** No character counts for more than two entries, so most texts need no counting. */
const hasMoreThan = (limit: number, text: string, triviaWeight: number): boolean =>
  text.length * 2 > limit && countEntries(text, triviaWeight) > limit;

export const hasTooManyEntries = (text: string, options: ParseOptions): boolean =>
  hasMoreThan(limitsOf(options).maxEntries, text, 1 / 4);

/** A limit below this is about the caller's files, and not about memory. */
const ALWAYS_OPEN = 100_000;

/**
 * Counts the entries and comment lines that are taken apart or written anew. Each takes several times the memory of one
 * that is only read, so a quarter of `maxEntries` is allowed.
 */
export class EntryBudget {
  private readonly limit: number;
  private spent = 0;
  private isLarge: boolean | undefined;

  /** A `source` with no more entries than that is never refused, however often they are taken apart. */
  constructor(
    private readonly options: ParseOptions,
    private readonly source?: string,
  ) {
    this.limit = Math.max(Math.floor(limitsOf(options).maxEntries / 4), ALWAYS_OPEN);
  }

  spend(count: number): void {
    const { limit, source, options } = this;
    if ((this.spent += count) <= limit) return;
    if (!(this.isLarge ??= source === undefined || hasMoreThan(limit, source, 1))) return;
    const reason = `This would rework more than ${limit} entries and comments at once; raise limits.maxEntries, of which that is a quarter, if it is intended`;
    throw new EmendError('LIMIT_EXCEEDED', reason, { file: options.file });
  }

  reset(): void {
    this.spent = 0;
  }
}

/** Limits can be raised past what the JavaScript engine bears, and it has some of its own. That too ends in an `EmendError`. */
export function withinEngineLimits<T>({ file }: ParseOptions, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const isExhausted =
      cause instanceof Error &&
      /^(?:Range|Internal)Error$/.test(cause.name) &&
      /stack|recursion|length|size/i.test(cause.message);
    if (!isExhausted) throw cause;
    throw new EmendError('LIMIT_EXCEEDED', `The data is too deep or too large: ${cause.message}`, { file, cause });
  }
}
