export * from './document/public.js';
export { MigrationAbortError, MigrationError } from './migrate/errors.js';
export { createMigrator, defineMigration } from './migrate/migrator.js';
export type * from './migrate/types.js';
export * from './storage/index.js';
