import { describe, expect, it } from 'vitest';
import { createMigrator, parseMigration } from '../../src/index.js';
import { joinMigrations } from '../../src/migrate/text/declarative/join.js';
import { splitAddress } from '../../src/migrate/text/declarative/address.js';
import { failure, migrate, script, toml, yaml } from './helpers.js';

const run = (text, migration, options = {}) =>
  createMigrator({ migrations: [parseMigration(migration, { name: '1.toml' })], versionKey: null }).migrateText(text, {
    format: 'yaml',
    ...options,
  });

describe('filters and ..', () => {
  it.each([
    [
      'op = "set_value", path = "c[n=b].v", value = 2',
      'c:\n  - n: a\n  - n: b\n',
      'c:\n  - n: a\n  - n: b\n    v: 2\n',
    ],
    [
      'op = "add_field", path = "c[v=3.10].x", default = 1',
      'c:\n  - v: 3.1\n  - v: 3.10\n',
      'c:\n  - v: 3.1\n  - v: 3.10\n    x: 1\n',
    ],
    ['op = "transform", path = "c[n=z].v", expr = "value"', 'c: []\n', 'c: []\n'],
    ['op = "add_field", path = "..t.x", default = 1', 't:\n  t:\n    a: 1\n', 't:\n  t:\n    a: 1\n    x: 1\n  x: 1\n'],
    ['op = "append", path = "..l", value = 0', 'l:\n  - l: [1]\n', 'l:\n  - l: [1, 0]\n  - 0\n'],
    [
      'op = "remove_where", path = "..l", where = 1, prune = true',
      'l:\n  - 1\n  - l: [1]\n    k: 2\n',
      'l:\n  - k: 2\n',
    ],
    [
      'op = "move_field", from = "..old.*", to = "..new.*", keys = ["a"], prune = true',
      'x:\n  y:\n    old:\n      a: 1\n',
      'x:\n  y:\n    new:\n      a: 1\n',
    ],
    [
      'op = "move_field", from = "c[n=b].v", to = "c[*].w"',
      'c:\n  - { n: a, v: 1 }\n  - { n: b, v: 2 }\n',
      'c:\n  - { n: a, v: 1 }\n  - { n: b, w: 2 }\n',
    ],
    [
      'op = "move_field", from = "*", to = "lint.*", keys = ["l*"]',
      'lint:\n  a: 1\nlevel: 2\n',
      'lint:\n  a: 1\n  level: 2\n',
    ],
    ['op = "remove_where", path = "v", where = "3.10"', 'v: [3.1, 3.10]\n', 'v: [3.1]\n'],
    ['op = "remove_where", path = "v", where = 1.5', 'v: [1.50, 2]\n', 'v: [2]\n'],
  ])('%s', async (operation, before, after) => expect(await yaml(before, operation)).toBe(after));

  it.each([
    ['app..port', '..port'],
    ['app[name=a.b].port', '[name=a.b].port'],
    ['app.list[0]', 'list[0]'],
  ])('follow the key of a file in %s', (address, path) => {
    expect(splitAddress(address, ['app', 'secrets'])).toEqual(['app', path]);
  });

  it.each([
    ['op = "copy_field", from = "a[n=1].x", to = "a[n=1].y"', 'has a filter'],
    ['op = "add_collection", path = "a", fields = { "b[n=1]" = 1 }', 'must name one entry'],
    ['op = "remove_field", path = "a", documents = "Deployment"', 'a filter such as'],
    ['op = "remove_field", path = "a[n~1]"', 'at character 4'],
  ])('%s is refused', (operation, message) => {
    expect(() => parseMigration(script(operation), { name: '1.toml' })).toThrow(message);
  });
});

describe('documents', () => {
  const stream = (...values) => values.map((v, index) => `kind: ${'ABB'[index]}\nv: ${v}\n---\n`).join('');
  const bump = 'op = "transform", path = "v", expr = "value + 1"';

  it.each([
    ['"*"', [2, 2, 2]],
    ['"kind=B"', [1, 2, 2]],
    ['"kind=C"', [1, 1, 1]],
    ['1', [1, 2, 1]],
    ['-2', [1, 1, 2]],
  ])('= %s', async (documents, values) => {
    const { text, warnings } = await run(stream(1, 1, 1), script(`${bump}, documents = ${documents}`));
    expect([text, warnings]).toEqual([stream(...values), []]);
  });

  it('are chosen for a whole migration before it changes them, unless an operation has its own', async () => {
    const operations = script('op = "set_value", path = "kind", value = "Z"', bump, `${bump}, documents = 0`);
    const { text } = await run(stream(1, 5), `documents = "kind=B"\n${operations}`);
    expect(text).toBe(stream(2, 6).replace('B', 'Z'));
  });

  it('leave an empty one empty, and need not all have the path', async () => {
    const migration = `documents = "*"\n${script(bump, 'op = "move_field", from = "v", to = "w"', 'op = "set_value", path = "x", value = 1')}`;
    expect((await run('a: 1\n---\nv: 1\n---\n', migration)).text).toBe('a: 1\nx: 1\n---\nw: 2\nx: 1\n---\n');
  });

  it('are named where the path also matches past the first', async () => {
    const { text, warnings } = await run(stream(1, 1), script(bump));
    expect([text, warnings]).toEqual([stream(2, 1), [expect.stringMatching(/transform v: .*`documents`/)]]);
    expect((await failure(run('a: 1\n---\nv: 1\n', script(bump)))).message).toContain('`documents`');
  });

  it('hold for a down too', () => {
    const down = 'down = { op = "remove_field", path = "x" }';
    const step = parseMigration(script(`op = "set_value", path = "x", value = 1, documents = 1, ${down}`), {
      name: '1.toml',
    });
    return expect(
      createMigrator({ migrations: [{ to: 1, up: step.down }], versionKey: null }).migrateText(
        'x: 0\n---\nx: 1\ny: 2\n',
        { format: 'yaml' },
      ),
    ).resolves.toMatchObject({ text: 'x: 0\n---\ny: 2\n' });
  });

  it('do not spread to the other files of a join', async () => {
    const files = [`documents = "*"\n${script(bump)}`, script(bump)].map((text, index) => ({
      name: `${index}.toml`,
      text,
    }));
    expect((await failure(joinMigrations(files))).message).toContain('other "documents"');
  });
});

describe('dotted keys', () => {
  it.each([
    ['op = "add_field", path = "*.b.x", default = 1', 'a.b.c: 1\n', 'a.b.c: 1\na.b.x: 1\n'],
    ['op = "add_field", path = "a.b", default = 1', 'a.b.c: 1\n', 'a.b.c: 1\na.b: 1\n'],
    ['op = "transform", path = "a.b", expr = "value + 1"', 'a.b: 1\n', 'a.b: 2\n'],
    [
      'op = "append", path = "a.b", value = { "c.d" = 1 }, if_exists = "keep"',
      'a.b:\n  - c.d: 1\n',
      'a.b:\n  - c.d: 1\n',
    ],
    [
      'op = "remove_where", path = "a.l", where = { "m.n" = 1 }',
      'a.l:\n  - m.n: 1\n  - m: { n: 1 }\n  - 2\n',
      'a.l:\n  - 2\n',
    ],
    ['op = "merge_defaults", path = "a", value = { b = { c = 5, d = 2 } }', 'a.b.c: 1\n', 'a.b.c: 1\na.b.d: 2\n'],
    ['op = "raw", content = "a.b.c = 2"', 'a.b.c: 1\n', 'a.b.c: 2\n'],
    ['op = "move_field", from = "a.*", to = "z.*", keys = ["b"]', 'a.b: 1\n', 'z.b: 1\n'],
    ['op = "remove_field", path = "a", keys = ["b"]', 'a.b: 1\na.c: 2\n', 'a.c: 2\n'],
  ])('%s', async (operation, before, after) => {
    expect((await run(before, script(operation), { dottedKeys: true })).text).toBe(after);
  });

  it('are named without the option, by a warning that is no change', async () => {
    const { steps, warnings } = await run('a.b: 1\n', script('op = "remove_field", path = "a.b"'));
    expect(steps).toMatchObject([{ changed: false, operations: [{ changed: false }] }]);
    expect(warnings).toEqual([expect.stringContaining('dottedKeys')]);
    const required = script('op = "transform", path = "a.b", expr = "value"');
    expect((await failure(run('a.b: 1\n', required))).message).toContain('dottedKeys');
  });
});

describe('operations', () => {
  it.each([
    [
      'op = "copy_field", from = "a", to = "b.c"',
      'a: !secret x # why\n',
      'a: !secret x # why\nb:\n  c: !secret x # why\n',
    ],
    ['op = "copy_field", from = "a", to = "b", if_exists = "keep"', 'a: 1\nb: 2\n', 'a: 1\nb: 2\n'],
    [
      'op = "copy_field", from = "a.*", to = "b.*", keys = ["y"]',
      'a: { x: 1, y: 0x1F }\nb: { z: 1 }\n',
      'a: { x: 1, y: 0x1F }\nb: { z: 1, y: 0x1F }\n',
    ],
    [
      'op = "remove_field", path = "a.*", keys = ["x", "o*-*d"]',
      'a: { x: 1, y: 2, on-hold: 3, od: 4 }\n',
      'a: { y: 2, od: 4 }\n',
    ],
    [
      'op = "remove_field", path = "l[n=1]", keys = ["x"]',
      'l: [{ n: 1, x: 1 }, { n: 2, x: 1 }]\n',
      'l: [{ n: 1 }, { n: 2, x: 1 }]\n',
    ],
    ['op = "set_comment", path = "a", comment = "New"', '# Old\na: 1\n', '# New\na: 1\n'],
    ['op = "set_comment", path = "a", comment = "", inline = true', 'a: 1 # Old\n', 'a: 1\n'],
    ['op = "set_comment", path = "b", comment = "New"', 'a: 1\n', 'a: 1\n'],
    ['op = "add_field", path = "b", default = 2, position = "sorted"', 'a: 1\nc: 3\n', 'a: 1\nb: 2\nc: 3\n'],
    [
      'op = "merge_defaults", path = "t", value = { y = 1, x = 2 }, position = "first"',
      't:\n  a: 1\n',
      't:\n  y: 1\n  x: 2\n  a: 1\n',
    ],
    ['op = "append", path = "l", value = "b", position = "sorted"', 'l: [a, c]\n', 'l: [a, b, c]\n'],
    ['op = "rename_field", from = "host", to = "name", commented = true', 'a: 1\n# host: x\n', 'a: 1\n# name: x\n'],
    ['op = "rename_field", from = "host", to = "name"', 'a: 1\n# host: x\n', 'a: 1\n# host: x\n'],
  ])('%s', async (operation, before, after) => expect(await yaml(before, operation)).toBe(after));

  it('moves the commented-out settings among its keys', async () => {
    const operation = 'op = "move_field", from = "a.*", to = "b.*", keys = ["x*"], commented = true';
    expect(await toml('[a]\nk = 1\n# y = 3\n\nx1 = 1\n\n# x2 = 2\n\n[b]\nz = 1\n', operation)).toMatch(
      /^\[a\]\nk = 1\n# y = 3\n\n\[b\]\nz = 1\n+x1 = 1\n+# x2 = 2\n$/,
    );
  });

  it('warns at the place in the file as it was given, and needs no down', async () => {
    const migration = script(
      'op = "move_field", from = "c", to = "tls.c", down = []',
      'op = "warn", path = "tls.c[*]", where = "rc4", message = "RC4 is gone"',
      'op = "warn", path = "missing", message = "Never"',
    );
    const { notices } = await migrate('c = [\n  "aes",\n  "rc4",\n]\n', migration);
    expect(notices).toEqual([{ line: 3, column: 3, path: ['c', 1], message: 'RC4 is gone' }]);
    expect(parseMigration(migration, { name: '1.toml' }).down).toBeTypeOf('function');
  });

  it('serve many configs from one reading of their file', async () => {
    const migrations = [
      parseMigration(script('op = "set_value", path = "m", value = { mode = 0o644 }'), { name: '1.toml' }),
    ];
    const migrator = createMigrator({ migrations, versionKey: null });
    for (const round of [1, 2]) {
      expect((await migrator.migrateText(`m = { n = ${round} }\n`, { format: 'toml' })).text).toBe(
        'm = { mode = 0o644 }\n',
      );
    }
  });
});

it('a step in code is called with each of its documents', async () => {
  const migrations = [{ to: 1, documents: 'kind=Job', up: (doc) => doc.set('n', 1) }];
  const migrator = createMigrator({ migrations, versionKey: false });
  const { text } = await migrator.migrateText('kind: Pod\n---\nkind: Job\n---\nkind: Job\n', { format: 'yaml' });
  expect(text).toBe('kind: Pod\n---\nkind: Job\nn: 1\n---\nkind: Job\nn: 1\n');
});

it('keys with dots are removed where keys nest at their dots', async () => {
  const migration = 'operations = [{ op = "remove_field", path = "s", keys = ["b.c"] }]';
  expect((await run('s.a: 1\ns.b.c: 2\ns.b.d: 3\n', migration, { dottedKeys: true })).text).toBe('s.a: 1\ns.b.d: 3\n');
});

it('many .. in one path search each value once', async () => {
  const text = Array.from({ length: 100 }, (_, level) => `${' '.repeat(level)}a:\n`).join('');
  const migration = 'operations = [{ op = "remove_field", path = "..a..a..a..a..a..a..a..b" }]';
  expect((await run(text, migration)).changed).toBe(false);
});
