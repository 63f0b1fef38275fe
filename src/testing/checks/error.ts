/** A case that expects an error gets that error. */
import { messageOf } from '../../document/basics/errors.js';
import type { GoldenFailure } from '../types.js';

/** The code of an error and those of its causes: a step's `KEY_EXISTS` arrives as `MIGRATION_FAILED`. */
function codesOf(error: unknown): string[] {
  const chain = new Set<Error & { code?: unknown }>();
  for (let link = error; link instanceof Error && !chain.has(link); link = link.cause) chain.add(link);
  return [...chain].map(({ code }) => code).filter((code) => typeof code === 'string');
}

export function checkError(error: unknown, wanted: string | undefined): GoldenFailure[] {
  const codes = codesOf(error);
  // The reason leaves out the file's path, which may well contain the wanted words.
  const reason = (error as { reason?: string } | undefined)?.reason ?? messageOf(error);
  if (wanted !== undefined && (codes.includes(wanted) || reason.includes(wanted))) return [];
  const other = `The error "${wanted}" is expected, but there is another (${codes.join(', ')}):\n`;
  return [{ check: 'run', message: (wanted === undefined ? '' : other) + messageOf(error) }];
}
