/** What every entry point exports besides its own. */
export { EmendError, type ErrorCode, type ErrorDetails } from './basics/errors.js';
export type * from './basics/types.js';
export { type Float, type Raw, float, raw } from './basics/values.js';
