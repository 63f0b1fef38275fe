import { describe, expect, test } from 'vitest';
import { createMigrator } from '../../src/index.js';
import { compareVersions } from '../../src/migrate/text/version.js';
import { failure, migratorOf, routeOf } from './helpers.js';

const up = () => {};
const steps = (...versions) => versions.map((one) => ({ ...(typeof one === 'object' ? one : { to: one }), up }));
const run = (migrations, text, options = {}) =>
  createMigrator({ migrations }).migrateText(text, { file: 'app.toml', ...options });
const route = async (...args) => routeOf((await run(...args)).steps);

describe('whole numbers', () => {
  test('steps run in order of version, and a file with no version is at 0', async () => {
    expect(await route(steps(3, 1, 2), '')).toBe('0>1 1>2 2>3');
    expect(await route(steps(9, 11, 10), 'version = 8')).toBe('8>9 9>10 10>11');
  });

  test('a current file is left alone', async () => {
    const text = 'version  = 2 # ours\n';
    expect(await run(steps(1, 2), text)).toMatchObject({ from: 2, to: 2, steps: [], changed: false, text, diff: '' });
  });

  test('a shortcut is taken where it fits', async () => {
    const migrations = steps(2, 3, 4, 5, { from: 2, to: 4 });
    expect(await route(migrations, 'version = 1')).toBe('1>2 2>4 4>5');
    expect(await route(migrations, 'version = 3')).toBe('3>4 4>5');
    expect(await route(migrations, 'version = 1', { to: 3 })).toBe('1>2 2>3');
  });

  test('a shortcut into a dead end is passed over', async () => {
    expect(await route(steps(1, { from: 0, to: 2 }, { from: 1, to: 3 }), '')).toBe('0>1 1>3');
  });

  test('`to` stops early, and may be a string', async () => {
    expect((await run(steps(1, 2, 3), '', { to: '2' })).text).toBe('version = 2\n');
    expect(await route(steps(1, 2, 3), 'version = 2', { to: 2 })).toBe('');
  });
});

describe('semver', () => {
  const ORDER = [
    '0.9.0',
    '1.0.0-alpha',
    '1.0.0-alpha.1',
    '1.0.0-alpha.beta',
    '1.0.0-beta.2',
    '1.0.0-beta.11',
    '1.0.0',
    '1.2.0',
    '1.10.0',
  ];

  test('is ordered as semver.org says', async () => {
    for (const [i, a] of ORDER.entries()) {
      expect(ORDER.map((b) => Math.sign(compareVersions(a, b)))).toEqual(ORDER.map((_, j) => Math.sign(i - j)));
    }
    const result = await run(steps(...ORDER.toReversed()), '');
    expect(result).toMatchObject({ from: '0.0.0', text: 'version = "1.10.0"\n', steps: ORDER.map((to) => ({ to })) });
  });

  test('build metadata does not count', async () => {
    expect(await route(steps('1.0.0'), 'version = "1.0.0+build.5"')).toBe('');
  });

  test('a release between two migrations goes on from where it is, unless `from` says otherwise', async () => {
    expect(await route(steps('1.0.0', '2.0.0'), 'version = "1.4.2"')).toBe('1.4.2>2.0.0');
    const strict = steps('1.0.0', { from: '1.0.0', to: '2.0.0' });
    expect((await failure(run(strict, 'version = "1.4.2"'))).code).toBe('NO_PATH');
  });
});

describe('before any step runs', () => {
  test.each([
    ['a gap', [1, 2, 4], '', {}, 'NO_PATH', /no migration leads on from 2/],
    ['a duplicate', [1, 2, 2], '', {}, 'NO_PATH', /Two migrations lead from 1 to 2/],
    ['a file older than all steps', [3], 'version = 1', {}, 'NO_PATH', /from version 1 to 3/],
    ['a target below the file', [1, 2], 'version = 2', { to: 1 }, 'NO_PATH', /takes a rollback/],
    ['a target past the latest', [1], '', { to: 5 }, 'NO_PATH', /to 5/],
    ['a nonsense target', [1], '', { to: 'next' }, 'BAD_VERSION', /"next" is not a version/],
    ['a newer file', [1], 'version = 2', {}, 'TOO_NEW', /^app.toml: .*version 2.*is 1/],
    ['two kinds of version', [1, '2.0.0'], '', {}, 'BAD_VERSION', /whole numbers/],
    ['a step to a fraction', [1, 1.5], '', {}, 'BAD_VERSION', /not 1.5/],
    ['a step down', [1, { from: 3, to: 2 }], '', {}, 'INVALID_MIGRATION', /from 3 to 2/],
    ['a step with both functions', [{ to: 1, upText: String }], '', {}, 'INVALID_MIGRATION', /one function/],
  ])('%s is refused', async (_, versions, text, options, code, message) => {
    let ran = 0;
    const migrations = steps(...versions).map((step) => ({ ...step, up: () => ran++ }));
    expect(await failure(run(migrations, text, options))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
    expect(ran).toBe(0);
  });

  test.each(['"two"', '-1', '1.5', 'true', '[1]', '"1.0.0"', '""', '1979-05-27', '9007199254740993'])(
    'version = %s is BAD_VERSION, with its position',
    async (value) => {
      const error = await failure(run(steps(1), `# note\n  version = ${value}\n`));
      expect(error).toMatchObject({ code: 'BAD_VERSION', file: 'app.toml', line: 2, column: 3, path: ['version'] });
    },
  );

  test('bad arguments are refused', async () => {
    expect((await failure(run(undefined, ''))).code).toBe('BAD_USAGE');
    expect((await failure(run([], Buffer.of()))).code).toBe('BAD_USAGE');
    expect((await failure(run([], '', { file: undefined }))).code).toBe('UNKNOWN_FORMAT');
    expect((await failure(migratorOf([], { versionKey: 'a.*' }).migrateText('', { format: 'toml' }))).code).toBe(
      'BAD_PATH',
    );
  });
});

describe('the version key', () => {
  const stamped = async (text, format, step = up, options = {}) =>
    (await migratorOf([step], options).migrateText(text, { format })).text;

  test.each([
    ['toml', '#:schema x\n\n# about a\na = 1\n', '#:schema x\n\nversion = 1\n# about a\na = 1\n'],
    ['yaml', '---\na: 1\n', '---\nversion: 1\na: 1\n'],
    ['json', '{\n  "a": 1\n}\n', '{\n  "version": 1,\n  "a": 1\n}\n'],
    ['hocon', 'a = 1\n', 'version = 1\na = 1\n'],
  ])('goes first in %s', async (format, text, expected) => {
    expect(await stamped(text, format)).toBe(expected);
  });

  test('keeps its place, comment and quotes', async () => {
    expect(await stamped("a = 1\nversion = '0' # keep\n", 'toml')).toBe("a = 1\nversion = '1' # keep\n");
    expect(await stamped('version: "0"\n', 'yaml')).toBe('version: "1"\n');
    expect(await stamped('version: "0"\n', 'yaml', { upText: () => 'a: 1\n' })).toBe('version: "1"\na: 1\n');
  });

  test('is a string where it is new and `to` is quoted', async () => {
    expect(await stamped('a: 1\n', 'yaml', { to: '1', up })).toBe('version: "1"\na: 1\n');
    expect(await stamped('version: 0\n', 'yaml', { to: '1', up })).toBe('version: 1\n');
  });

  test('keeps the type that a step gave it', async () => {
    expect(await stamped('version: 0\n', 'yaml', (doc) => doc.set('version', '1'))).toBe('version: "1"\n');
    expect(await stamped('', 'toml', { to: '1', up: (doc) => doc.set('version', 1) })).toBe('version = 1\n');
  });

  test('may be a path, or be left out', async () => {
    expect(await stamped('a: 1\n', 'yaml', up, { versionKey: 'meta.v' })).toBe('meta:\n  v: 1\na: 1\n');
    expect(await stamped('version: x\n', 'yaml', (doc) => doc.set('a', 1), { versionKey: null })).toBe(
      'version: x\na: 1\n',
    );
  });
});
