import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { child, contents, failure, migratorOf, sandbox } from './helpers.js';

const migrator = migratorOf([(doc) => doc.rename('a', 'b') + doc.remove('old')]);

describe('with a schema', () => {
  const schema = z.object({ b: z.number(), c: z.string().default('x') });

  test('migrates first and validates after', async () => {
    const at = sandbox({ 'app.toml': 'a = 1\n' });
    expect(await migrator.load(at('app.toml'), { schema })).toEqual({ b: 1, c: 'x' });
    expect(contents(at())['app.toml']).toBe('version = 1\nb = 1\n');
    expect(await migrator.load(at('app.toml'), { schema })).toEqual({ b: 1, c: 'x' });
  });

  test.each(['\na = "one"\n', 'version = 1\nb = "one"\n'])('writes nothing that fails it: %j', async (text) => {
    const at = sandbox({ 'app.toml': text });
    const error = await failure(migrator.load(at('app.toml'), { schema }));
    expect(error).toMatchObject({ code: 'INVALID_CONFIG', file: at('app.toml'), path: ['b'] });
    expect(contents(at())).toEqual({ 'app.toml': text });
  });

  test('points at the line of a current file, in whichever of several it is', async () => {
    const at = sandbox({ 'a.toml': 'version = 1\n', 'b.yaml': '# note\nb: one\n' });
    const loading = migrator.load({ a: at('a.toml'), b: at('b.yaml') }, { schema: z.object({ b: schema }) });
    expect(await failure(loading)).toMatchObject({ file: at('b.yaml'), line: 2, column: 1 });
  });

  test('takes any Standard Schema, and nothing else', async () => {
    const file = sandbox({ 'app.toml': 'a = 1\n' })('app.toml');
    expect((await failure(migrator.load(file, { schema: {} }))).code).toBe('BAD_USAGE');
    expect(await migrator.load(file, { schema: { '~standard': { validate: async ({ b }) => ({ value: b }) } } })).toBe(
      1,
    );
  });
});

test.each([
  [
    'toml',
    'a = 1979-05-27\nt = 07:32:00\nat = 1979-05-27T00:32:00-07:00\nbig = 9007199254740993\nf = 2.0\n"__proto__".x = """a\r\nb"""\n',
  ],
  ['conf', 'a = 10s\nm { x = 1 }\nm { y = ${m.x} }\nl = [1]\nl += 2\nhome = ${HOME}"/x"\nmaybe = ${?UNSET}\n'],
  ['yaml', 'a: &a { x: 2001-01-01 }\nm: { <<: *a }\ns: !secret key\n---\nnext: 1\n'],
  ['json5', '{ a: 12345678901234567890, n: NaN }'],
])('%s gives the same data whether or not a step ran', async (extension, text) => {
  const file = sandbox({ [`app.${extension}`]: text })(`app.${extension}`);
  const [first, second] = [await migrator.load(file), await migrator.load(file)];
  expect(first).toStrictEqual(second);
  expect(Object.keys(first)).toEqual(Object.keys(second));
  expect(Object.getPrototypeOf(second)).toBe(Object.prototype);
  expect(second).toHaveProperty('b');
});

test('dropped comments are told to `onWarning`', async () => {
  const file = sandbox({ 'app.toml': 'old = 1 # why\n' })('app.toml');
  const warnings = [];
  await migrator.load(file, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('# why')]);
});

describe('where it may not write', () => {
  const load = (file) => JSON.parse(execFileSync(process.execPath, [child('load'), file], { encoding: 'utf8' }));

  test.each([
    ['file', 0o444, 0o777],
    ['folder', 0o666, 0o555],
  ])('a read-only %s gives the migrated data, with a warning and the diff', (_, fileMode, folderMode) => {
    const at = sandbox({ 'etc/app.toml': 'a = 1\n' });
    fs.chmodSync(at('etc/app.toml'), fileMode);
    fs.chmodSync(at('etc'), folderMode);
    const outcome = load(at('etc/app.toml'));
    fs.chmodSync(at('etc'), 0o755);
    expect(outcome).toEqual({
      data: { version: 1, b: 1 },
      warnings: [expect.stringMatching(/in memory only[^]*-a = 1\n\+version = 1\n\+b = 1\n/)],
      code: 'READ_ONLY',
    });
    expect(contents(at('etc'))).toEqual({ 'app.toml': 'a = 1\n' });
  });

  test('a current file gives no warning, and a missing one the defaults', () => {
    const at = sandbox({ 'etc/app.toml': 'version = 1\n' });
    fs.chmodSync(at('etc'), 0o555);
    const outcomes = ['app.toml', 'sub/new.toml'].map((name) => load(at('etc', name)));
    fs.chmodSync(at('etc'), 0o755);
    expect(outcomes).toEqual([
      { data: { version: 1 }, warnings: [] },
      { data: { version: 1, b: 0 }, warnings: [expect.stringContaining('+b = 0')], code: 'READ_ONLY' },
    ]);
  });
});
