import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { createMigrator, openConfig } from '../../src/index.js';
import { configSchema } from '../../src/schema/index.js';
import { inChild, openText, opened, tempFile, textOf } from './helpers.js';

const failure = (code) => expect.objectContaining({ code });
const renameHost = () => ({ to: 1, up: vi.fn((doc) => doc.rename('host', 'name')) });

test('a missing file is an error, unless it may start empty', async () => {
  const file = tempFile('app.yaml');
  await expect(openConfig(file)).rejects.toThrow(failure('FILE_NOT_FOUND'));
  const { config } = await opened(file, { create: true });
  await config.reload();
  await config.save();
  expect(fs.existsSync(file)).toBe(false);
  config.set('a.b', 1);
  await config.save();
  expect(textOf(file)).toBe('a:\n  b: 1\n');
});

test('a missing file is created from text, a file or data, and one that exists is left alone', async () => {
  const text = '# The port\nport = 80\n';
  for (const defaults of [text, tempFile('defaults.toml', text)]) {
    const { file } = await opened(join(dirname(tempFile('x')), 'new', 'app.toml'), { defaults });
    expect(textOf(file)).toBe(text);
  }
  expect(JSON.parse(textOf((await opened(tempFile('app.json'), { defaults: { port: 80 } })).file))).toEqual({
    port: 80,
  });
  expect((await openText('app.toml', 'a = 1\n', { defaults: text })).config.toJS()).toEqual({ a: 1 });
});

test('defaults that do not parse or pass are not written', async () => {
  const file = tempFile('app.toml');
  await expect(openConfig(file, { defaults: 'a = \n' })).rejects.toThrow(failure('PARSE_ERROR'));
  const schema = z.object({ a: z.string() });
  await expect(openConfig(file, { defaults: 'a = 1\n', schema })).rejects.toThrow(failure('INVALID_CONFIG'));
  expect(fs.readdirSync(dirname(file))).toEqual([]);
});

test.each([{ autosave: -1 }, { autosave: 'yes' }, { autoreload: 0 }, { schema: {} }, { timeout: -1 }])(
  'refuses %o',
  (options) => expect(openConfig(tempFile('app.toml', ''), options)).rejects.toThrow(failure('BAD_USAGE')),
);

test('the migrator runs first', async () => {
  const migrator = createMigrator({ migrations: [renameHost()] });
  const { config, file } = await openText('app.toml', '# Mine\nhost = "a"\n', { migrator });
  expect(config.toJS()).toEqual({ version: 1, name: 'a' });
  expect(textOf(file)).toContain('# Mine\nname = "a"');
});

test('with defaults and a migrator, a missing file starts at the latest version, and no step runs', async () => {
  const step = renameHost();
  const migrator = createMigrator({ migrations: [step], versionKey: 'meta.v' });
  const { config, file } = await opened(tempFile('app.yaml'), { migrator, defaults: '# Who\nname: a\n' });
  expect(config.toJS()).toEqual({ meta: { v: 1 }, name: 'a' });
  expect(textOf(file)).toContain('# Who\nname: a');
  expect(step.up).not.toHaveBeenCalled();
});

test('a file that turns to another version is neither taken in nor overwritten', async () => {
  const migrator = createMigrator({ migrations: [renameHost()] });
  const { config, file } = await openText('app.toml', 'version = 1\nname = "a"\n', { migrator });
  fs.writeFileSync(file, 'host = "b"\n');
  await expect(config.reload()).rejects.toThrow(failure('OUTDATED'));
  fs.writeFileSync(file, 'version = 2\n');
  config.set('name', 'c');
  await expect(config.save()).rejects.toThrow(failure('TOO_NEW'));
  expect(textOf(file)).toBe('version = 2\n');
});

test('the encoding stays', async () => {
  const { config, file } = await openText('app.toml', Buffer.from('# caf\xe9\na = 1\n', 'latin1'));
  config.set('a', 2);
  await config.save();
  config.set('a', 3);
  fs.appendFileSync(file, Buffer.from('b = 1 # \xfc\n', 'latin1'));
  await config.save();
  expect(fs.readFileSync(file, 'latin1')).toBe('# caf\xe9\na = 3\nb = 1 # \xfc\n');
});

const range = z.object({ min: z.int().default(0), max: z.int() }).refine(({ min, max }) => min <= max);

test('a schema guards the opening and every edit, and gives the values', async () => {
  await expect(openConfig(tempFile('app.toml', '\nmax = "x"\n'), { schema: range })).rejects.toMatchObject({
    code: 'INVALID_CONFIG',
    path: ['max'],
    line: 2,
  });
  const { config } = await openText('app.toml', 'max = 5\n', { schema: range });
  expect(() => config.set('min', 9)).toThrow(failure('INVALID_CONFIG'));
  expect(() => config.documents[0].remove('max')).toThrow(failure('INVALID_CONFIG'));
  expect([config.values, config.toString()]).toEqual([{ min: 0, max: 5 }, 'max = 5\n']);
  await config.batch(() => config.set('min', 9) + config.set('max', 10));
  await expect(config.batch(() => config.set('max', 1))).rejects.toThrow(failure('INVALID_CONFIG'));
  expect(config.values).toEqual({ min: 9, max: 10 });
});

test('an edit that is invalid together with what the owner typed is dropped', async () => {
  const { config, file } = await openText('app.toml', 'min = 0\nmax = 9\n', { schema: range });
  config.set('min', 5);
  fs.writeFileSync(file, 'min = 0\nmax = 2\n');
  await expect(config.save()).rejects.toThrow(failure('FILE_CHANGED'));
  expect([textOf(file), config.values]).toEqual(['min = 0\nmax = 2\n', { min: 0, max: 2 }]);
});

test('an asynchronous schema has its say at the save', async () => {
  const schema = z.object({ a: z.int().refine(async (a) => a < 5) });
  const { config, file } = await openText('app.toml', 'a = 1\n', { schema });
  config.set('a', 7);
  await expect(config.save()).rejects.toThrow(failure('INVALID_CONFIG'));
  expect([textOf(file), config.values]).toEqual(['a = 1\n', { a: 1 }]);
  config.set('a', 2);
  await config.save();
  fs.writeFileSync(file, 'a = 8\n');
  await expect(config.reload()).rejects.toThrow(failure('INVALID_CONFIG'));
  expect(config.values).toEqual({ a: 2 });
});

test('a schema of emend/schema reads, writes and corrects a live config, each in one step', async () => {
  const schema = configSchema(range, { naming: 'pascal' });
  const { config, file } = await openText('app.toml', 'Max = 5 # mine\n', { schema, autosave: 0 });
  schema.correct(config);
  expect(textOf(file)).toBe('Min = 0\nMax = 5 # mine\n');
  schema.write(config, { min: 7, max: 8 });
  expect([textOf(file), config.values]).toEqual(['Min = 7\nMax = 8 # mine\n', { min: 7, max: 8 }]);
});

test.skipIf(process.platform === 'win32')('a read-only place can be read, and migrated in memory', async () => {
  const file = tempFile('app.toml', 'host = "a"\n');
  const warmUp = tempFile('app.toml', 'host = "a"\n');
  fs.chmodSync(file, 0o444);
  fs.chmodSync(dirname(file), 0o555);
  const script = `
    const { openConfig, createMigrator } = await emend();
    const migrator = createMigrator({ migrations: [{ to: 1, up: (doc) => doc.rename('host', 'name') }] });
    // Root may write anything, and another user may be unable to load the code: so load it first.
    await openConfig(${JSON.stringify(warmUp)}, { migrator });
    if (process.getuid() === 0) process.setuid(65534);
    const config = await openConfig(file, { migrator });
    const fresh = await openConfig(file + '.new.toml', { defaults: 'a = 1\\n' });
    await fresh.close();
    config.set('name', 'b');
    const code = await config.close().catch((error) => error.code);
    console.log(JSON.stringify([config.toJS(), fresh.toJS(), code]));`;
  const { stdout, stderr } = await inChild(file, script).finally(() => fs.chmodSync(dirname(file), 0o755));
  expect(JSON.parse(stdout)).toEqual([{ version: 1, name: 'b' }, { a: 1 }, 'READ_ONLY']);
  expect(stderr).toContain('migrated in memory');
  expect(textOf(file)).toBe('host = "a"\n');
});
