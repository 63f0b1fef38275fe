import { pathToFileURL } from 'node:url';
import { ifPossible } from '../storage/errors.js';
import { realPath } from '../storage/paths.js';

/** The line of a migration's code that a step failed in, as `file:line`: the one part of a stack that its author needs. */
export function originOf(error: unknown, sources: readonly string[]): string | undefined {
  const cause = error instanceof Error ? error.cause : undefined;
  const stack = cause instanceof Error ? (cause.stack ?? '') : '';
  for (const source of sources) {
    const path = ifPossible(() => realPath(source)) ?? source;
    const rest = stack.split(`${path}:`)[1] ?? stack.split(`${pathToFileURL(path).href}:`)[1];
    const line = /^\d+/.exec(rest ?? '')?.[0];
    if (line) return `${source}:${line}`;
  }
  return undefined;
}
