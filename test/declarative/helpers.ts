import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { createMigrator, parseMigration } from '../../src/index.js';
import { migrateText, rollbackText } from '../../src/text.js';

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

/** How the owner adds a setting. Any other format takes `own=1` as its first line. */
const ADDED = {
  json: [/^\{/, '{ "own": 1,'],
  jsonc: [/^\{/, '{\n  "own": 1,'],
  yaml: [/^/, 'own: 1\n'],
  'ini-systemd': [/^/, '[own]\nn=1\n\n'],
};

/** Migrates, and rolls back: once at once, and once after the owner has added a setting. */
export async function roundTrip(before, migration, after, format) {
  const options = { migrations: [parseMigration(migration, { name: '1.toml' })], versionKey: null, format };
  const { text, undo, droppedComments } = await migrateText(before, options);
  expect(text).toBe(after);
  if (!migration.includes('remove_')) expect(droppedComments).toEqual([]);
  const edited = (one) => one.replace(...(ADDED[format] ?? [/^/, 'own=1\n']));
  expect((await rollbackText(after, undo, options)).text).toBe(before);
  expect((await rollbackText(edited(after), undo, options)).text).toBe(edited(before));
}
