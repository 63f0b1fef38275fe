import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { parseMigration } from '../../src/index.js';
import { folderOf, script } from './helpers.js';

const entry = fileURLToPath(new URL('../../src/index.ts', import.meta.url));

it.each([
  ['0002-rename-host.toml', 2],
  ['migrations/0010_add.yml', 10],
  ['3', 3],
  ['1.2.0', '1.2.0'],
  ['1.2.0-rc.1.toml', '1.2.0-rc.1'],
  ['1.2.0_rename-host.yaml', '1.2.0'],
])('%s leads to %s', (name, to) => expect(parseMigration('', { name }).to).toBe(to));

it.each(['v1.2.0.toml', '1.2.toml', '01.2.0.toml', 'rename.toml'])('%s is no name', (name) => {
  expect(() => parseMigration('', { name })).toThrow('A migration is named for its version');
});

it.each(['\ufeff# a: b\ndescription = "a: b = c"\nfrom = 2\n', '# a = b\ndescription: "a: b = c"\nfrom: 2\n'])(
  'tells the format of %j',
  (text) => {
    expect(parseMigration(text, { name: '4' })).toMatchObject({ from: 2, to: 4, description: 'a: b = c' });
  },
);

it.each([
  ['description = ', '1.toml:1:15: Invalid TOML'],
  ['[[structur]]', 'Unknown field "structur" in a migration; did you mean "structure"?'],
  ['[data]', '"data" must be a list of operations'],
  ['data = [1]', 'data[0]: An operation is a table with an "op"'],
  [script('op = "renmae_field"'), 'operations[0].op: Unknown operation "renmae_field"; did you mean "rename_field"?'],
  [script('op = "move"'), 'did you mean "move_field"?'],
  [script('op = "constructor"'), 'use one of add_field, remove_field'],
  [
    script('op = "add_field", path = "a", value = 1'),
    'Unknown field "value" in add_field; use one of path, type, default',
  ],
  [script('op = "move_field", from = "a", to = "b", ifExists = "keep"'), 'did you mean "if_exists"?'],
  [script('op = "move_field", from = "a", to = "b", if_exists = "kep"'), 'cannot be "kep"; did you mean "keep"?'],
  [script('op = "move_field", from = "a", to = "b.*"'), 'more wildcards'],
  [script('op = "set_value", path = "a"'), 'set_value needs "value"'],
  [script('op = "remove_field", path = ""'), '"path" of remove_field must be a string that is not empty'],
  [script('op = "remove_field", path = "a...b"'), 'the path "a...b" is malformed at character 4'],
  [script('op = "remove_field", path = "a", prune = "yes"'), 'must be true or false'],
  [script('op = "remove_field", path = "a", down = "never"'), '"down" must be an operation'],
  [
    script('op = "remove_field", path = "a", down = [{ op = "append", path = "a" }]'),
    'operations[0].down[0]: append needs "value"',
  ],
  [script('op = "remove_where", path = "a"'), 'needs "where"'],
  [script('op = "remove_where", path = "a", match_mode = "regex", where = { n = "(" }'), 'is not a regular expression'],
  [script('op = "remove_where", path = "a", match_mode = "all", where = 1'), 'must be left out in the mode "all"'],
  [script('op = "set_value_where", path = "a", where = 1, set = { "b[" = 1 }'), 'is malformed'],
  [script('op = "merge_defaults_by_key", path = "a", match_field = "n", defaults = [{}]'), 'needs the key "n"'],
  [script('op = "raw", content = "a ="'), '"content" of raw is invalid'],
])('refuses %j at once', (text, message) => {
  const expected = { code: 'INVALID_MIGRATION', file: '1.toml', message: expect.stringContaining(message) };
  expect(() => parseMigration(text, { name: '1.toml' })).toThrow(expect.objectContaining(expected));
});

const yamlMigration = 'data:\n  - { op: transform, path: a, expr: value * 2.0 }\n';
const requireBanner = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

it.each([
  ['esm', '1.toml', script('op = "transform", path = "a", expr = "value * 2.0"')],
  ['esm', '1.yaml', yamlMigration, requireBanner],
  ['cjs', '1.yaml', yamlMigration],
])('runs in a program that is bundled into one %s file, from %s', async (format, name, migration, banner = '') => {
  const contents = `import { createMigrator, parseMigration } from ${JSON.stringify(entry)};
    const migrations = [parseMigration(${JSON.stringify(migration)}, { name: '${name}' })];
    createMigrator({ migrations })
      .migrateText('a = 1.5 # why\\n', { format: 'toml' })
      .then(({ text }) => process.stdout.write(text));`;
  const folder = folderOf({});
  const outfile = join(folder, format === 'esm' ? 'app.mjs' : 'app.cjs');
  await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    banner: { js: banner },
    platform: 'node',
    format,
    outfile,
    logLevel: 'silent',
  });
  expect(readFileSync(outfile, 'utf8').includes('createJiti')).toBe(false);
  expect(execFileSync(process.execPath, [outfile], { encoding: 'utf8' })).toBe('version = 1\na = 3.0 # why\n');
});
