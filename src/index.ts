export { EmendError, type ErrorCode } from './document/errors.js';
export type * from './document/types.js';
export * from './storage/index.js';
