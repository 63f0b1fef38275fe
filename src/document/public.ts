/** What every entry point exports besides its own. */
export { EmendError, type ErrorCode, type ErrorDetails } from './errors.js';
export type * from './types.js';
export { type Float, type Raw, float, raw } from './values.js';
