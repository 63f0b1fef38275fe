export * from './config/index.js';
export * from './document/public.js';
export { Unresolved } from './formats/hocon/unresolved.js';
export { parseMigration } from './migrate/text/declarative/parse.js';
export { MigrationAbortError, MigrationError } from './migrate/text/errors.js';
export { type LoadMigrationsOptions, loadMigrations } from './migrate/projects/load/folder.js';
export { createMigrator, defineMigration } from './migrate/files/migrator.js';
export type * from './migrate/text/types.js';
export * from './storage/index.js';
