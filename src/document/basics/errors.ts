import type { Path } from './types.js';

export type ErrorCode =
  | 'PARSE_ERROR'
  | 'BAD_PATH'
  | 'KEY_EXISTS'
  | 'TYPE_MISMATCH'
  | 'UNSUPPORTED_VALUE'
  | 'LIMIT_EXCEEDED'
  | 'VERIFY_FAILED'
  | 'UNKNOWN_FORMAT'
  | 'BAD_USAGE'
  | 'ENCODING'
  | 'FILE_NOT_FOUND'
  | 'FILE_EXISTS'
  | 'FILE_CHANGED'
  | 'NOT_A_FILE'
  | 'PERMISSION_DENIED'
  | 'READ_ONLY'
  | 'DISK_FULL'
  | 'IO_ERROR'
  | 'RECOVERY_FAILED'
  | 'LOCK_LOST'
  | 'LOCK_TIMEOUT'
  | 'BAD_VERSION'
  | 'OUTDATED'
  | 'TOO_NEW'
  | 'NO_PATH'
  | 'INVALID_MIGRATION'
  | 'MIGRATION_FAILED'
  | 'ABORTED'
  | 'ROLLBACK_BLOCKED'
  | 'INVALID_CONFIG';

export interface ErrorDetails {
  file?: string | undefined;
  /** Counted from 1, as is `column`. */
  line?: number | undefined;
  column?: number | undefined;
  path?: Path | undefined;
  /** The offending line, with a caret under it. */
  excerpt?: string | undefined;
  cause?: unknown;
}

/** Every error that Emend throws. `message` is ready to show: `file:line:column: reason`, then the excerpt. */
export class EmendError extends Error {
  override name = 'EmendError';
  readonly code: ErrorCode;
  /** The message without position and excerpt. */
  readonly reason: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;
  declare readonly path?: Path;
  declare readonly excerpt?: string;

  constructor(code: ErrorCode, reason: string, { cause, ...details }: ErrorDetails = {}) {
    const { file, line, column, excerpt } = details;
    const where = [file, line && !file ? `line ${line}` : line, column].filter(Boolean).join(':');
    super(`${where && `${where}: `}${reason}${excerpt ? `\n${excerpt}` : ''}`, cause === undefined ? {} : { cause });
    this.code = code;
    this.reason = reason;
    Object.assign(this, Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)));
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const EXCERPT_REACH = 60;

export function positionAt(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', start)) {
    line++;
    start = end + 1;
  }
  return { line, column: offset - start + 1 };
}

/** An error that points into `text`, and shows the line with a caret. */
export function errorAt(code: ErrorCode, reason: string, text: string, offset: number, file?: string): EmendError {
  const { line, column } = positionAt(text, offset);
  const before = text.slice(offset - Math.min(column - 1, EXCERPT_REACH), offset);
  const rest = text.slice(offset, offset + EXCERPT_REACH).replace(/\r?\n[^]*/, '');
  // Control characters in a broken file must not reach the terminal.
  const shown = (before + rest).replace(/(?!\t)\p{Cc}/gu, '\uFFFD');
  const margin = ' '.repeat(String(line).length);
  const excerpt = `  ${line} | ${shown}\n  ${margin} | ${before.replace(/[^\t]/gu, ' ')}^`;
  return new EmendError(code, reason, { file, line, column, excerpt });
}

/** The reverse of `positionAt`. */
export function offsetAt(text: string, line: number, column: number): number {
  let start = 0;
  for (let at = 1; at < line && text.includes('\n', start); at++) start = text.indexOf('\n', start) + 1;
  return Math.min(start + column - 1, text.length);
}

/** What `work` gives, or nothing if Emend refuses it. Passing a limit is no such refusal. */
export function ifSupported<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof EmendError && error.code !== 'LIMIT_EXCEEDED') return undefined;
    throw error;
  }
}
