import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../testing/helpers.js';
import { example } from './helpers.js';

const SCRIPT = fileURLToPath(new URL('metadata.py', import.meta.url));

/** What the golden cases refer to. */
const SOURCES = {
  'README.md': '# Read me\n',
  'README.rst': 'Read me\n',
  'CHANGES.rst': 'Changes\n',
  LICENSE: 'Free\n',
  'kettle.py': '',
  'shop.py': '',
  'whistle.py': '',
  'src/teapot/__init__.py': '__version__ = "0.4.1"\n',
};

/** Only since these versions do the backends read [project], and need no other package. */
const has = (name, least) =>
  spawnSync('python3', [
    '-c',
    `import packaging, importlib.metadata as m; assert int(m.version("${name}").split(".")[0]) >= ${least}`,
  ]).status === 0;

const metadata = (backend, files) =>
  JSON.parse(
    execFileSync('python3', [SCRIPT, backend, folderWith({ ...SOURCES, ...files })], {
      encoding: 'utf8',
      stdio: 'pipe',
    }),
  );

const read = (path) => readFileSync(example(path), 'utf8');

describe.skipIf(!has('poetry-core', 2))('poetry-core reads the same package', () => {
  test.each(['library', 'application', 'commented-extras'])('%s', (name) => {
    const [before, after] = ['input', 'expected'].map((side) =>
      metadata('poetry.core.masonry.api', { 'pyproject.toml': read(`poetry/golden/${name}/${side}.toml`) }),
    );
    expect(before.requires).not.toEqual([]);
    expect(after).toEqual(before);
  });
});

describe.skipIf(!has('setuptools', 71))('setuptools reads the same package', () => {
  test.each(['library', 'scripts', 'template'])('%s', (name) => {
    const [before, after] = ['input', 'expected'].map((side) => {
      const folder = `setup-cfg/golden/${name}/${side}`;
      const files = readdirSync(example(folder)).map((file) => [file, read(`${folder}/${file}`)]);
      return metadata('setuptools.build_meta', Object.fromEntries(files));
    });
    expect(before.entries).not.toEqual([]);
    expect(after).toEqual(before);
  });
});
