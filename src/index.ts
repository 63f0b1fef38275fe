export * from './config/index.js';
export * from './document/public.js';
export { Unresolved } from './formats/hocon/unresolved.js';
export { parseMigration } from './migrate/declarative/parse.js';
export { MigrationAbortError, MigrationError } from './migrate/errors.js';
export { type LoadMigrationsOptions, loadMigrations } from './migrate/load/folder.js';
export { createMigrator, defineMigration } from './migrate/migrator.js';
export type * from './migrate/types.js';
export * from './storage/index.js';
