import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { testGolden } from '../../src/testing/index.js';
import { EXPECTED, INPUT, folderWith, renameHost } from './helpers.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const CASES = { 'bad/input.toml': INPUT, 'bad/expected.toml': INPUT, 'good/input.toml': '', 'good/expected.toml': '' };

function registered(dir, migrations = [{ to: 1, ...renameHost }]) {
  const tests = {};
  testGolden((name, run) => (tests[name] = run), { dir, migrations, versionKey: null });
  return tests;
}

test('registers one test a case, which fails with the diff', async () => {
  const tests = registered(folderWith(CASES));
  expect(Object.keys(tests)).toEqual(['bad', 'good']);
  await tests.good();
  await expect(tests.bad()).rejects.toThrow(/\+hostname = "a"[^]*EMEND_UPDATE=1/);
});

test('with no cases, registers a test that fails', async () => {
  const [only] = Object.values(registered(folderWith({})));
  await expect(only()).rejects.toThrow('There are no cases');
});

test('EMEND_UPDATE writes the expected file, and says so', async () => {
  vi.stubEnv('CI', '');
  vi.stubEnv('EMEND_UPDATE', '1');
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const dir = folderWith(CASES);
  await registered(dir).bad();
  expect(readFileSync(join(dir, 'bad/expected.toml'), 'utf8')).toBe(EXPECTED);
  expect(warn).toHaveBeenCalledWith(`Updated ${join(dir, 'bad/expected.toml')}`);
});

test('names unexercised declarative operations after the last case', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const remove = (path) => `[[structure]]\nop = "remove_field"\npath = "${path}"\n`;
  const dir = folderWith({
    'migrations/0001-tidy.toml': ['first', 'second', 'third'].map(remove).join('\n'),
    'golden/a/input.toml': 'first = 1\n',
    'golden/a/expected.toml': '',
    'golden/b/input.toml': 'third = 1\n',
    'golden/b/expected.toml': '',
  });
  const tests = registered(join(dir, 'golden'), join(dir, 'migrations'));
  await tests.a();
  expect(warn).not.toHaveBeenCalled();
  await tests.b();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/anything:\n.*0001-tidy.toml:\d+: remove_field second$/)]]);
});

test('works under node:test', () => {
  const script = `
    import { test } from 'node:test';
    import { testGolden } from ${JSON.stringify(new URL('../../dist/testing/index.js', import.meta.url).href)};
    const migrations = [{ to: 1, up: (doc) => doc.rename('server.host', 'hostname') }];
    testGolden(test, { dir: '.', migrations, versionKey: null });`;
  const cwd = folderWith({ ...CASES, 'golden.test.mjs': script });
  const args = ['--test', '--test-reporter=tap', 'golden.test.mjs'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect(stdout).toMatch(/^not ok 1 - bad$[^]*^ok 2 - good$/m);
  expect(status).toBe(1);
});
