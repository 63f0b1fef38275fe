import { type EmendError, type ErrorCode, errorAt } from '../../document/basics/errors.js';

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
