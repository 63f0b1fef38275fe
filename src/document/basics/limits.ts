import { EmendError } from './errors.js';
import { AMOUNT, type Rules, nested } from './options.js';
import type { Limits, ParseOptions } from './types.js';

const DEFAULT_LIMITS: Limits = { maxBytes: 16 * 1024 * 1024, maxDepth: 256, maxExpansion: 1_000_000 };

/** For a text longer than this, memory counts for more than time: what can be worked out again is let go. */
export const LARGE_TEXT = 2 << 20;

const LIMIT_RULES: Rules<Limits> = { maxBytes: AMOUNT, maxDepth: AMOUNT, maxExpansion: AMOUNT };
/** The rule for the option `limits`. */
export const LIMITS = nested(LIMIT_RULES);

export function limitsOf({ limits }: ParseOptions): Limits {
  return {
    maxBytes: limits?.maxBytes ?? DEFAULT_LIMITS.maxBytes,
    maxDepth: limits?.maxDepth ?? DEFAULT_LIMITS.maxDepth,
    maxExpansion: limits?.maxExpansion ?? DEFAULT_LIMITS.maxExpansion,
  };
}

const EXCESS: Record<keyof Limits, (limit: number) => string> = {
  maxBytes: (limit) => `The file is larger than ${limit} bytes`,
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
  const { maxBytes } = limitsOf(options);
  // A UTF-16 unit takes one to three bytes, so most texts need no encoding to tell.
  if (text.length * 3 <= maxBytes) return;
  if (text.length > maxBytes || new TextEncoder().encode(text).length > maxBytes) {
    throw limitExceeded('maxBytes', options);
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
