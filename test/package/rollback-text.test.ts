import { expect, test } from 'vitest';
import { migrateText, rollbackText } from '../../dist/text.js';

const OLD = 'a = 1 # one\nb = 0x10\n';
const migrations = [
  { to: 1, up: (doc) => doc.rename('a', 'c') },
  { to: 2, up: (doc) => doc.remove('b') },
];
const options = { migrations, format: 'toml' };

test('a record takes back its whole upgrade, or goes step by step, and keeps later edits', async () => {
  const { text, undo } = await migrateText(OLD, options);
  const edited = text.replace('one', 'uno');
  expect((await rollbackText(edited, undo, options)).text).toBe(OLD.replace('one', 'uno'));
  const half = await rollbackText(text, undo, { ...options, to: 1 });
  expect(half).toMatchObject({ from: 2, to: 1, text: 'version = 1\nc = 1 # one\nb = 0x10\n' });
  expect((await rollbackText(half.text, half.undo, options)).text).toBe(OLD);
});

test('the record of an upgrade that did nothing takes back nothing, even where a step has a down', async () => {
  const withDown = { format: 'toml', migrations: [{ to: 1, up() {}, down: (doc) => doc.remove('a') }] };
  const { text, undo } = await migrateText('version = 1\na = 1\n', withDown);
  expect(await rollbackText(text, undo, withDown)).toMatchObject({ text, changed: false });
});

test('with no version key, it takes back the run', async () => {
  const { text, undo } = await migrateText(OLD, { ...options, versionKey: null });
  expect((await rollbackText(text, undo, { ...options, versionKey: null })).text).toBe(OLD);
});

test('an irreversible step keeps the old text out of the record, and blocks', async () => {
  const secretive = { format: 'toml', migrations: [{ to: 1, irreversible: true, up: (doc) => doc.remove('b') }] };
  const { text, undo } = await migrateText(OLD, secretive);
  expect(undo).not.toContain('0x10');
  await expect(rollbackText(text, undo, secretive)).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED' });
});

test.for([
  ['{"format":1', 'ROLLBACK_BLOCKED'],
  ['{"format":99}', 'ROLLBACK_BLOCKED'],
  [undefined, 'BAD_USAGE'],
])('the record %s is refused', ([undo, code]) =>
  expect(rollbackText(OLD, undo, options)).rejects.toMatchObject({ code }),
);
