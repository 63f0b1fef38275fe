import type { Migration } from './types.js';

/** Adds types to a migration. In a folder of migrations, `to` may come from the file's name. */
export function defineMigration(migration: Migration): Migration;
export function defineMigration(migration: Omit<Migration, 'to'>): Omit<Migration, 'to'>;
export function defineMigration(migration: Omit<Migration, 'to'>): Omit<Migration, 'to'> {
  return migration;
}
