import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Search } from '../../src/migrate/projects/search.js';
import { readProjectFile } from '../../src/migrate/projects/project-file.js';
import { sandbox } from './sandbox.js';

const TREE = Object.fromEntries(
  `a.toml notes.md odd.dist emend.toml a.toml.v0.bak .a.toml.emend-undo .git/x.toml node_modules/p/x.json migrations/1.toml
   golden/c/input.toml .github/ci.yml build/x.toml sub/b.yaml sub/skip.json sub/local.toml local.toml [id]/c.json
   sub/emend.toml sub/migrations/1.toml`
    .split(/\s+/)
    .map((name) => [name, '']),
);

function finder(scope = {}) {
  const box = sandbox({ ...TREE, '.gitignore': 'build/\nlocal.toml\n', 'sub/.gitignore': '*.json\n!local.toml\n' });
  fs.symlinkSync(box.path('build'), box.path('link'), 'junction');
  const own = [box.path('migrations'), box.path('golden')];
  return (pattern, dir = '.') =>
    new Search({ dir: box.path(dir), own, ...scope })
      .find(pattern)
      .map((file) => file.slice(box.path('.').length + 1).replaceAll('\\', '/'));
}

test('a folder or a pattern stands for the configs in it, and for nothing else', () => {
  const find = finder();
  expect(find('.')).toEqual(['.github/ci.yml', '[id]/c.json', 'a.toml', 'sub/b.yaml', 'sub/local.toml']);
  expect(find('**/*.toml')).toEqual(['a.toml', 'sub/local.toml']);
  expect(find('[id]')).toEqual(['[id]/c.json']);
  expect(find('*')).toEqual(['a.toml']);
  expect(find('../*.toml', 'sub')).toEqual(['a.toml']);
  expect(find('build')).toEqual([]);
  expect(find('s*/')).toEqual(['sub/b.yaml', 'sub/local.toml']);
  expect(() => find('*a*a*a*a*a*b')).toThrow(/more than 4 stars/);
});

test('a given format takes its own files from a folder, and any that a pattern picks', () => {
  const find = finder({ format: 'yaml-1.1' });
  expect(find('.')).toEqual(['.github/ci.yml', 'sub/b.yaml']);
  expect(find('*.dist')).toEqual(['odd.dist']);
});

test.for([
  ['include = "*.yml"', /list of patterns/],
  ['include = ["*.yml"]\n[files]\na = "a.toml"\nb = "b.toml"', /one of several/],
  ['format = "xml"', /Unknown format/],
  ['dotted_keys = "yes"', /true or false/],
  ['[files]\na = "a.yml"\nformat = "yaml-1.1"', /belongs above/],
  ['[files]\na = "a.yml"\ninclude = ["b.yml"]', /belongs above/],
])('the project file refuses %j', async ([text, message]) => {
  await expect(readProjectFile(sandbox({ 'emend.toml': text }).path('.'))).rejects.toThrow(message);
});

test('a file may still have the key format or include', async () => {
  const box = sandbox({ 'emend.toml': '[files]\nformat = "f.toml"\ninclude = "i.toml"\n' });
  expect(Object.keys((await readProjectFile(box.path('.'))).files)).toEqual(['format', 'include']);
});

test('a tree with no version key is checked, migrated and rolled back', async () => {
  const OLD = '# Ours\nhost: a\ntls: 1.10\n';
  const box = sandbox({ 'conf/a.yml': OLD, 'conf/deep/b.yml': 'name: b\n' });
  await box.emend('init conf --no-version');
  box.write(
    'migrations/0002-name.mjs',
    "export default { description: 'Now name', up(doc, ctx) { doc.rename('host', 'name'); if (doc.has('tls')) ctx.warn('tls', 'Choose'); } };",
  );
  const [check, json, status, nothing, value] = await Promise.all(
    [
      'migrate --check',
      'migrate conf/**/*.yml --check --json',
      'status -q',
      'migrate *.json',
      'get conf/a.yml tls',
    ].map((line) => box.emend(line)),
  );
  expect(check.stderr).toMatch(
    /^conf.a\.yml:2:1: Now name \(rename host → name\)$[^]*^warning: conf.a\.yml:3:1: Choose$/m,
  );
  expect(json.json().results).toMatchObject([
    { outdated: [{ line: 2, column: 1 }], notices: [{ line: 3 }] },
    { outdated: [] },
  ]);
  expect([check.code, status.code, nothing.code, value.stdout]).toEqual([1, 1, 1, '1.10\n']);
  expect(nothing.stderr).toContain('No config matches *.json');

  expect((await box.emend('migrate')).stderr).toContain('2 files: 1 migrated, 1 up to date');
  const after = await Promise.all(
    ['migrate --check', 'status -q', 'migrate --check --strict'].map((line) => box.emend(line)),
  );
  expect(after.map(({ code }) => code)).toEqual([0, 0, 1]);
  expect((await box.emend('rollback')).code).toBe(0);
  expect([box.read('conf/a.yml'), box.list('conf/deep')]).toEqual([OLD, ['b.yml']]);
});

test("the project's format holds for its configs, in golden cases and in edits too", async () => {
  const box = sandbox({
    'emend.toml': 'format = "yaml"\ninclude = ["*.dist", "!b.*"]\n',
    'migrations/1.yaml': 'operations:\n  - { op: rename_field, from: host, to: name }\n',
    'golden/a/input.dist': 'host: a\n',
    'golden/a/expected.dist': 'version: 1\nname: a\n',
    'a.dist': 'host: a\n',
    'b.dist': 'host: b\n',
    'other.toml': 'x = 1\n',
  });
  expect((await box.emend('migrate')).code).toBe(0);
  const [own, other, golden] = await Promise.all(
    ['get a.dist name', 'get other.toml x', 'test'].map((line) => box.emend(line)),
  );
  expect([own.stdout, other.stdout, golden.code, box.read('b.dist')]).toEqual(['a\n', '1\n', 0, 'host: b\n']);
});

test('parentheses in a pattern are a part of a name, and init takes a pattern', async () => {
  const box = sandbox({ 'c/(app)/x.yaml': 'a: 1\n' });
  expect(new Search({ dir: box.path('.'), own: [] }).find('c/(app)/*.yaml')).toEqual([box.path('c/(app)/x.yaml')]);
  await box.emend('init c/**/*.yaml --no-version');
  expect(box.read('emend.toml')).toContain('include = ["c/**/*.yaml"]');
});
