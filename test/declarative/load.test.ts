import { execFileSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { createMigrator, loadMigrations } from '../../src/index.js';
import { checkMigrations } from '../../src/migrate/projects/load/check.js';
import { loadMigrationFile } from '../../src/migrate/projects/load/folder.js';
import { failure, folderOf, script } from './helpers.js';

const code = (fields) => `export default { ${fields} };\n`;

describe('loadMigrations', () => {
  it('loads each kind of file in order, and passes over the rest', async () => {
    const others = [
      'next/9.toml',
      '.0009.toml',
      '_draft.toml',
      'README.md',
      'types.d.ts',
      '3-ts.test.ts',
      '1.toml~',
      '5.js.map',
    ];
    const folder = folderOf({
      ...Object.fromEntries(others.map((name) => [name, 'not ( a migration'])),
      '1.toml': script('op = "add_field", path = "ran", default = [1]'),
      '0002-yaml.yml': 'data: [{ op: append, path: ran, value: 2 }]',
      '_helpers.ts': 'export const note = (doc: any, n: number) => doc.append("ran", n);',
      '3-ts.ts': `import { note } from './_helpers.js';\n${code('up: (doc: unknown) => note(doc, 3)')}`,
      'unnumbered.mjs': code('to: 4, up: (doc) => doc.append("ran", 4)'),
      '10-js.js': code('from: 4, n: 10, up(doc) { doc.append("ran", this.n); }'),
    });
    const migrations = await loadMigrations(pathToFileURL(folder));
    expect(migrations.map(({ source }) => relative(folder, source))).toEqual([
      '1.toml',
      '0002-yaml.yml',
      '3-ts.ts',
      'unnumbered.mjs',
      '10-js.js',
    ]);
    const { text } = await createMigrator({ migrations }).migrateText('', { format: 'toml' });
    expect(text).toBe('version = 10\nran = [1, 2, 3, 4, 10]\n');
  });

  it('gives steps the running copy of Emend, with no node_modules near', () => {
    const step = `import { EmendError } from 'emend';\nimport { parse } from 'emend/toml';\n${code('up: () => [EmendError, parse]')}`;
    const folder = folderOf({ '1.ts': step, '2.mts': step, '3.mjs': step, '4.js': step });
    const program = `import { EmendError, loadMigrations } from 'emend';
      import { parse } from 'emend/toml';
      const steps = await loadMigrations(process.argv[1]);
      console.log(steps.map(({ up }) => up()[0] === EmendError && up()[1] === parse).join());`;
    const options = { encoding: 'utf8', cwd: new URL('../..', import.meta.url) };
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', program, folder], options)).toBe(
      'true,true,true,true\n',
    );
  });

  it.each([
    ['1.toml', 'description = "x"\n\n[[data]]\nop = "apend"\n', 4, 'did you mean "append"?'],
    ['1.toml', '\n\ndescription = \n', 3, 'Invalid TOML'],
    ['1.yaml', 'data:\n  - op: remove_field\n    path: a\n    prnue: true\n', 4, 'did you mean "prune"?'],
    ['1.yaml', 'data: []\n---\ndata: []\n', undefined, 'one YAML document'],
    ['1.toml', Buffer.from([0x23, 0xff]), undefined, 'must be UTF-8'],
    ['first.toml', '', undefined, 'named for its version'],
    ['1.ts', 'const a = 1;\n\nconst b: = 2;\n', 3, 'Unexpected token'],
    ['1.ts', 'type A = 1;\n\nthrow new Error("boom");\n', 3, 'boom'],
    ['1.mjs', '\nconst b = = 2;\n', 2, 'Unexpected token'],
    ['1.ts', 'import "nowhere";\n', 1, "Cannot find module 'nowhere'"],
    ['1.ts', 'export const a = 1;\n', undefined, 'The default export must be a migration'],
    ['1.js', code('to: 2, up() {}'), undefined, 'The name says version 1, but `to` says 2'],
    ['first.js', code('up() {}'), undefined, 'or has a `to`'],
  ])('refuses %s with %j', async (name, text, line, message) => {
    const folder = folderOf({ [name]: text });
    const error = await failure(loadMigrations(folder));
    expect([error.code, error.file, error.line]).toEqual(['INVALID_MIGRATION', join(folder, name), line]);
    expect(error.message).toContain(message);
  });

  it('says when the folder is missing', async () => {
    expect((await failure(loadMigrations(join(folderOf({}), 'absent')))).code).toBe('FILE_NOT_FOUND');
  });
});

it('loadMigrationFile needs no version in the name', async () => {
  const folder = folderOf({
    'fix.toml': '',
    'fix.ts': code('up() {}'),
    '0007-fix.yaml': '',
    '2024-fix.js': code('to: 2, up() {}'),
  });
  const load = async (name) => (await loadMigrationFile(join(folder, name))).to;
  expect(await Promise.all(['fix.toml', 'fix.ts', '0007-fix.yaml', '2024-fix.js'].map(load))).toEqual([1, 1, 7, 2]);
  expect((await failure(load('absent.ts'))).code).toBe('FILE_NOT_FOUND');
});

describe('checkMigrations', () => {
  const sound = 'description = "x"\n';
  async function check(files, options) {
    const folder = folderOf(files);
    const { problems } = await checkMigrations(folder, options);
    return problems.map(({ severity, file, line = '', message }) =>
      `${relative(folder, file)}:${line} ${severity}: ${message}`.replaceAll(folder, '.'),
    );
  }

  it('counts files, and asks for no down', async () => {
    const text = sound + script('op = "add_field", path = "a", type = "float", default = 1.0');
    const folder = folderOf({ '1.toml': text, '2.js': code('up() {}'), 'next/any.toml': text, 'README.md': '' });
    expect(await checkMigrations(folder)).toEqual({ count: 3, problems: [] });
  });

  it('reports every problem of every file', async () => {
    const operations = script(
      'op = "add_feild", path = "a"',
      'op = "add_field", path = "a[", defualt = 1',
      'op = "add_field", path = "a", type = "float", default = 1',
      'op = "transform", path = "a", expr = "valeu + 1"',
      `op = "transform", path = "a", expr = "value.matches('(')"`,
      'op = "rename_field", from = "a.b", to = "a.c", down = { op = "append", path = "a" }',
    );
    expect(
      await check({
        '1.toml': operations,
        '2.toml': 'a = ',
        '3.json': '',
        'v3.yaml': 'description: x\ndata: 1',
        'next/a.yaml': 'description: x\ndata:\n  - path: a\n',
      }),
    ).toEqual([
      '3.json: warning: This file is passed over: a migration ends in .toml, .yaml, .ts, .js or .mjs',
      '1.toml:1 warning: There is no description',
      '1.toml:2 error: Unknown operation "add_feild"; did you mean "add_field"?',
      '1.toml:3 warning: add_field has no "down", so rollback uses the undo record, and no "down" of this migration',
      '1.toml:3 error: "path" of add_field is invalid: the path "a[" is malformed at character 3: expected one of = != ^= $= *=',
      '1.toml:3 error: Unknown field "defualt" in add_field; did you mean "default"?',
      '1.toml:4 error: "default" of add_field is of type integer, not float',
      '1.toml:5 error: "expr" of transform is invalid: Unknown variable: valeu; did you mean "value"?',
      '1.toml:6 error: "expr" of transform is invalid: "(" is not a regular expression: unterminated group',
      '1.toml:7 warning: "a.c" becomes one key with a dot in it; for a path, use move_field',
      '1.toml:7 error: append needs "value"',
      expect.stringContaining('2.toml:1 error: Invalid TOML'),
      expect.stringContaining('v3.yaml: error: A migration is named for its version'),
      'v3.yaml:2 error: "data" must be a list of operations',
      expect.stringContaining('a.yaml:3 error: An operation is a table with an "op"'),
    ]);
  });

  it('reports every duplicate and gap', async () => {
    const names = ['1-a', '1-b', '3-a', '3-b', '6'];
    expect(await check(Object.fromEntries(names.map((name) => [`${name}.toml`, sound])))).toEqual([
      expect.stringMatching(/^1-b.toml: error: Two migrations lead from 0 to 1; the other is ..1-a.toml/),
      expect.stringMatching(/^3-b.toml: error: Two migrations lead from 2 to 3/),
      '3-a.toml: error: There is a gap: no migration leads on from version 1, and this one starts at 2',
      '6.toml: error: There is a gap: no migration leads on from version 3, and this one starts at 5',
    ]);
  });

  it('takes a shortcut for no duplicate, and two kinds of version for an error', async () => {
    expect(await check({ '1.toml': sound, '2.toml': sound, '2-short.toml': `${sound}from = 0\n` })).toEqual([]);
    expect(await check({ '1.toml': sound, '2.0.0.toml': sound })).toEqual([
      expect.stringContaining('2.0.0.toml: error: "2.0.0" is not a version'),
    ]);
  });

  it('checks the keys of files', async () => {
    const files = { '1.toml': sound + script('op = "move_field", from = "app.a", to = "key.a"') };
    expect(await check(files, { fileKeys: ['app'] })).toEqual([]);
    expect(await check(files, { fileKeys: ['app', 'keys'] })).toEqual([
      '1.toml:3 error: The path "key.a" must start with the key of a file; did you mean "keys"?',
    ]);
  });

  it('only warns of unknown fields in a migrable project', async () => {
    expect(await check({ '1.0.0.toml': `${sound}author = "me"\n` }, { migrable: true })).toEqual([
      expect.stringContaining('1.0.0.toml:2 warning: Unknown field "author"'),
    ]);
  });
});
