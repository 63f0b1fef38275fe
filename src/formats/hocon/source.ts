import { EmendError, errorAt, type ErrorCode } from '../../document/basics/errors.js';
import type { ParseOptions } from '../../document/basics/types.js';

export interface Source {
  text: string;
  file: string | undefined;
}

/** A place in the main text or in an included one. */
export interface Origin {
  source: Source;
  start: number;
}

export const bomLength = (text: string): number => (text.startsWith('\uFEFF') ? 1 : 0);

export function errorIn({ source: { text, file }, start }: Origin, code: ErrorCode, reason: string): EmendError {
  const bom = bomLength(text);
  return errorAt(code, reason, text.slice(bom), Math.max(start - bom, 0), file);
}

/** Limits can be raised past what the JavaScript engine bears. That too must end in an `EmendError`. */
export function withinEngineLimits<T>({ file }: ParseOptions, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const exhausted = cause instanceof RangeError || (cause instanceof Error && cause.name === 'InternalError');
    if (!exhausted) throw cause;
    throw new EmendError('LIMIT_EXCEEDED', `The data is too deep or too large: ${cause.message}`, { file, cause });
  }
}
