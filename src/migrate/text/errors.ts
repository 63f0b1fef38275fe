import { EmendError, type ErrorDetails } from '../../document/basics/errors.js';
import type { Step } from './types.js';

/** Thrown by a step to stop the migration with nothing written. */
export class MigrationAbortError extends EmendError {
  constructor(reason = 'The migration was stopped') {
    super('ABORTED', reason);
  }
}

/** A step threw. What it threw is the `cause`. */
export class MigrationError extends EmendError {
  constructor(
    reason: string,
    readonly step: Step,
    /** The steps that had passed, none of which was written. */
    readonly completed: readonly Step[],
    details: ErrorDetails,
  ) {
    super('MIGRATION_FAILED', reason, details);
  }
}

export const blocked = (reason: string, details: ErrorDetails): EmendError =>
  new EmendError('ROLLBACK_BLOCKED', reason, details);

/** The error with advice that is of use only to someone who has Emend's command, or the program's source. */
export function withAdvice({ code, reason, file }: EmendError, advice: string): EmendError {
  return Object.defineProperty(new EmendError(code, reason + advice, { file }), 'advice', { value: advice });
}
