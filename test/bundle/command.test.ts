import { describe, expect, test } from 'vitest';
import { sandbox } from '../cli/sandbox.js';
import { manifest } from '../package/manifest.js';
import { DECLARATIVE, GOLDEN, IN_CODE, NEW, OLD, RENAME, bundled } from './projects.js';

describe.each(['script', 'page', 'module'])('a %s', (kind) => {
  test('has the same bytes wherever its project lies, no path, and the licences', async () => {
    const [one, other] = [await bundled(IN_CODE, `up --as ${kind}`), await bundled(IN_CODE, `up --as ${kind}`)];
    const text = one.read('up');
    expect(text === other.read('up')).toBe(true);
    expect(text).not.toMatch(/emend-cli-|dist\/modules/);
    expect(text).toContain(`==== emend ${manifest.version} (MIT) ====\n\nMIT License`);
    expect(text).toMatch(/==== smol-toml \d+\.\d+\.\d+ \(BSD-3-Clause\) ====\s+Copyright/);
    expect(text).not.toMatch(/==== (?:js-yaml|yaml|re2js|jiti|esbuild|@clack\/prompts) /);
  });

  test('is not written while a golden case fails', async () => {
    const box = sandbox({ ...DECLARATIVE, ...GOLDEN, 'golden/old/expected.toml': NEW.replace('5000', '50') });
    const { code, stdout, stderr } = await box.emend(`bundle up --as ${kind}`);
    expect([code, box.list().includes('up')]).toEqual([1, false]);
    expect(stdout).toContain('+wait = 5000');
    expect(stderr).toContain('up was not written');
  });
});

test('the golden cases run in the bundle, where a step may fail that passes in Node', async () => {
  const step = `export default { up: (doc) => doc.set('wait', Number(Buffer.from('5000'))) };`;
  const box = sandbox({ ...RENAME, ...GOLDEN, 'migrations/0002-ms.mjs': step });
  expect(await box.emend('bundle up.mjs')).toMatchObject({ code: 0, stderr: expect.stringContaining('1 golden case') });
  expect(await box.emend('bundle up.js --as module')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Buffer is not defined'),
  });
});

test('golden cases keep their answers, files and expected errors, but a page has no files', async () => {
  const box = sandbox({
    'migrations/1.mjs': `export default { interactive: true, async up(doc, { prompt, fs }) {
      doc.rename('a', await prompt.text('Which key?', 'b'));
      doc.set('key', await fs.readFile('key.txt'));
    } };`,
    'golden/asked/input.toml': 'a = 1\n',
    'golden/asked/expected.toml': 'version = 1\nc = 1\nkey = "k"\n',
    'golden/asked/case.toml': '[answers]\nWhich = "c"\n[files]\n"key.txt" = "k"\n',
    'golden/taken/input.toml': 'a = 1\nb = 2\n',
    'golden/taken/case.toml': 'error = "KEY_EXISTS"\n',
  });
  const { cases } = (await box.emend('bundle up.js --as module --json')).json();
  expect(cases).toMatchObject([
    { name: 'asked', ok: true },
    { name: 'taken', ok: true },
  ]);
  expect(await box.emend('bundle up.html')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('no files here'),
  });
});

test.for([
  ['a module of Node', "import fs from 'node:fs';\nexport default { up: () => fs };", /1\.mjs:1:16: .*only a script/],
  ['import.meta', 'export default {\n  up: () => import.meta.url };', /1\.mjs:2:13: .*import\.meta/],
  ['what only Node has, as it loads', 'process.cwd();\nexport default { up() {} };', /process is not defined/],
])('a step that uses %s is refused in a module', async ([, step, message]) => {
  const box = sandbox({ 'migrations/1.mjs': step });
  const { code, stderr } = await box.emend('bundle up.js --as module');
  expect([code, box.list()]).toEqual([2, ['migrations']]);
  expect(stderr).toMatch(message);
});

test('it replaces a bundle, and no other file', async () => {
  const box = sandbox({ ...RENAME, 'app.toml': OLD });
  expect(await box.emend('bundle app.toml --as module')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is no bundle'),
  });
  expect(box.read('app.toml')).toBe(OLD);
  for (const kind of ['page', 'script', 'module', 'page']) {
    expect((await box.emend(`bundle out/up --as ${kind}`)).code).toBe(0);
  }
  expect(box.read('out/up')).toMatch(/^<!doctype html>/);
});

test('a dry run writes nothing, and a name that tells no kind needs --as', async () => {
  const box = sandbox(RENAME);
  expect((await box.emend('bundle up.html --dry-run')).stderr).toMatch(/^Would write up\.html: a page of \d+ KB/);
  expect(await box.emend('bundle up.js')).toMatchObject({ code: 2, stderr: expect.stringContaining('--as') });
  expect(box.list()).toEqual(['emend.toml', 'migrations']);
});

test('a config of several files makes no page', async () => {
  const box = sandbox({ 'emend.toml': '[files]\na = "a.toml"\nb = "b.toml"\n', 'migrations/1.toml': '' });
  expect(await box.emend('bundle up.html')).toMatchObject({ code: 2, stderr: expect.stringContaining('a and b') });
});
