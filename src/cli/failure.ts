/** Errors as exit codes and as JSON. */
import { EmendError, type ErrorCode, messageOf } from '../document/basics/errors.js';

export const EXIT = { done: 0, error: 1, different: 1, usage: 2, invalid: 2, failed: 3, blocked: 4 } as const;

const EXIT_CODES: Partial<Record<ErrorCode, number>> = {
  BAD_USAGE: EXIT.usage,
  INVALID_MIGRATION: EXIT.invalid,
  NO_PATH: EXIT.invalid,
  MIGRATION_FAILED: EXIT.failed,
  ABORTED: EXIT.failed,
  ROLLBACK_BLOCKED: EXIT.blocked,
};

const overrides = new WeakMap<object, number>();

/** Known by its name, since a migration file may have its own copy of Emend. */
export const isEmendError = (error: unknown): error is EmendError => (error as Error | null)?.name === 'EmendError';

export const usageError = (reason: string, file?: string): EmendError => new EmendError('BAD_USAGE', reason, { file });

export function exitCodeOf(error: unknown): number {
  return overrides.get(error as object) ?? (isEmendError(error) ? EXIT_CODES[error.code] : undefined) ?? EXIT.error;
}

/** The same error means another exit code elsewhere: a syntax error in a migration is not one in a config. */
export function withExitCode(exitCode: number, error: unknown): unknown {
  if (error instanceof Error) overrides.set(error, exitCode);
  return error;
}

export async function failingWith<T>(exitCode: number, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw withExitCode(exitCode, error);
  }
}

export function errorJson(error: unknown): object {
  if (!isEmendError(error)) return { code: 'UNEXPECTED', message: messageOf(error) };
  const { code, reason, file, line, column, path, step, completed } = error as EmendError & Record<string, unknown>;
  return { code, message: reason, file, line, column, path, step, completed };
}

/** Among many files, an error must say which one it is about. */
export function naming(file: string, error: unknown): unknown {
  if (!isEmendError(error) || error.file) return error;
  const { code, reason, line, column, path, excerpt } = error;
  return new EmendError(code, reason, { file, line, column, path, excerpt, cause: error });
}
