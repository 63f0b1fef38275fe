import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createMigrator, parseMigration } from '../../src/index.js';

/** A TOML migration of operations that are each given as the inside of an inline table. */
export const script = (...operations) => `operations = [\n${operations.map((one) => `  { ${one} },\n`).join('')}]\n`;

export function migrate(text, migration, { format = 'toml', name = '1.toml' } = {}) {
  const migrations = [parseMigration(migration, { name })];
  return createMigrator({ migrations, versionKey: null }).migrateText(text, { format });
}

export const toml = async (text, ...operations) => (await migrate(text, script(...operations))).text;
export const yaml = async (text, ...operations) =>
  (await migrate(text, script(...operations), { format: 'yaml' })).text;

export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  );

/** A temporary folder with these files. */
export function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'emend-declarative-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
