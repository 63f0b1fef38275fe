import { EmendError, type ErrorCode } from '../../document/basics/errors.js';

/**
 * Stands in for a module that a bundle does not hold: each export is a function that says so. The names are served by
 * the prototype, because an import copies own properties and keeps the prototype.
 */
export function leftOut(code: ErrorCode, reason: string): object {
  function fail(): never {
    throw new EmendError(code, reason);
  }
  // With a `then`, the module would pass for a promise.
  return Object.create(new Proxy({}, { get: (_, name) => (name === 'then' ? undefined : fail) })) as object;
}
