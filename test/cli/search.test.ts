import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Search } from '../../src/migrate/projects/search.js';
import { isInstalled, sandbox } from './sandbox.js';

function tree(names, other = {}) {
  const box = sandbox({ ...Object.fromEntries(names.map((name) => [name, 'a = 1\n'])), ...other });
  const find = (dir, pattern, except = [], own = []) =>
    new Search({ dir: box.path(dir), own: own.map(box.path) })
      .find(pattern, except)
      .map((file) => file.slice(box.path('.').length + 1));
  return { ...box, find };
}

describe('a search', () => {
  const BOTH = ['conf/a.toml', 'conf/sub/b.toml'];

  test.each(['..', '../', '../**/*.toml', '../../c*/**', '../{*,sub/*}.toml', '{..,.}/*.toml', '../../*nf'])(
    'for %s from below also finds what is in the current folder',
    (pattern) => expect(tree(BOTH).find('conf/sub', pattern)).toEqual(BOTH),
  );

  test.each(['two\nlines', '\nfirst', 'back\\slash', '[id]', '(app)', '{a,b}', '!not', 'a*', ' '])(
    'finds a file and a folder named %j',
    (name) => {
      const files = [`${name}/${name}.toml`];
      const { find } = tree(files);
      for (const pattern of ['.', '**/*.toml', '*/*', name]) expect(find('.', pattern)).toEqual(files);
      expect(find(name, '*.toml')).toEqual(files);
    },
  );

  test.each(['**/legacy/**', '**/legacy', '**/b.*', '../conf/legacy', '../conf/legacy/', '../*/leg*', '../conf/*/*'])(
    'outside the project leaves out %s',
    (except) => {
      const { find } = tree(['legacy/conf/a.toml', 'legacy/conf/legacy/b.toml', 'legacy/tool/x']);
      expect(find('legacy/tool', '../conf', [except])).toEqual(['legacy/conf/a.toml']);
    },
  );

  test('goes through a link that it is given, where exclusions and own folders still hold', () => {
    const { find, path } = tree(['real/etc/a.toml', 'real/etc/old/b.toml', 'real/etc/steps/1.toml', 'real/c.toml']);
    fs.symlinkSync('real/etc', path('etc'));
    for (const pattern of ['etc', 'etc/**/*.toml', path('etc')])
      expect(find('.', pattern, ['real/etc/old'], ['real/etc/steps'])).toEqual(['etc/a.toml']);
    expect(find('.', 'etc/../*.toml')).toEqual(['real/c.toml']);
  });

  test.skipIf(!isInstalled('git'))('passes over just what git ignores', () => {
    const names = ['a/y', 'a/build/x', 'a/build/deep/x', 'a/build/local', 'a/build/build/x', 'b/build/x', 'a/[v]/x'];
    const rules = { '.gitignore': 'build/\nlocal.*\n\\[v\\]\n', 'a/.gitignore': '!/build/\n!\\[v\\]\n' };
    const box = tree(
      names.map((name) => `${name}.toml`),
      rules,
    );
    const git = (...args) => spawnSync('git', args, { cwd: box.path('.'), encoding: 'utf8' }).stdout;
    git('init', '-q');
    const seen = git('ls-files', '--others', '--exclude-per-directory=.gitignore', '*.toml').trim().split('\n');
    expect(seen).toHaveLength(4);
    expect(box.find('.', '.')).toEqual(seen);
    expect(box.find('a/build', '.')).toEqual(seen.filter((name) => name.startsWith('a/build')));
  });
});

test('the command takes exclusions, tells of links, and keeps each finding on one line', async () => {
  const box = sandbox({
    'migrations/1.toml': '[[operations]]\nop = "remove_field"\npath = "old.*"\n',
    'conf/a\n::error::name.yml': 'old:\n  "x\\n::error::key": 1\n',
    'conf/legacy/b.yml': 'not: [valid\n',
    'elsewhere.yml': '',
  });
  fs.symlinkSync('../elsewhere.yml', box.path('conf/link.yml'));
  const { code, stderr } = await box.emend('migrate conf !**/legacy --check');
  expect(code).toBe(1);
  expect(stderr).toContain('conf/link.yml: passed over, as it is a link');
  expect(stderr).toContain('conf/a\\n::error::name.yml:2:3:');
  expect(stderr).not.toMatch(/^::error|legacy/m);
});
