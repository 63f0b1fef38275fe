/** What can be checked of the playground with no browser. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as toml from '../../dist/formats/toml/index.js';
import * as yaml from '../../dist/formats/yaml/index.js';
import { loadExamples, loadReference } from '../../playground/build.mjs';
import { serveSite } from '../../playground/site.mjs';
import { readDiff } from '../../src/bundle/page/diff.js';
import { FORMATS } from '../../playground/src/formats.js';
import { perform } from '../../playground/src/perform.js';
import { withOperation } from '../../playground/src/reference.js';
import { withOwnLineEnds } from '../../src/bundle/page/line-ends.js';
import { OPERATIONS } from '../../src/migrate/text/declarative/vocabulary.js';
import { ROOT } from '../package/manifest.js';

const SERVE = join(ROOT, 'playground/serve.mjs');
const node = (...args) => spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
const run = (job) =>
  perform({ config: 'a = 1\n', format: 'toml', migration: '', language: 'yaml', version: '', ...job });

test.for(loadExamples().filter(({ config, target }) => config && !target))(
  'the example $id shows what its lesson says, in both languages',
  async ({ id, config, format, version, migrations }) => {
    const outcome = await run({ config, format, version, migration: migrations.toml, language: 'toml' });
    expect(outcome).toMatchObject({ kind: 'success' });
    expect(await run({ config, format, version, migration: migrations.yaml })).toEqual(outcome);
    const reports = ['warnings', 'notices', 'droppedComments'].flatMap((key) =>
      outcome[key].map(({ message }) => `--> ${key}: ${message}\n`),
    );
    await expect(outcome.text + reports.join('')).toMatchFileSnapshot(`fixtures/${id}.txt`);
  },
);

test.for(Object.keys(FORMATS))('the package knows the format %s', async (format) => {
  const config = format.startsWith('json') ? '{}' : '';
  const migration = `operations: [{ op: set_value, path: ${format === 'env' ? 'a' : 'a.b'}, value: word }]`;
  expect(await run({ config, format, migration })).toMatchObject({ text: expect.stringContaining('word') });
});

test.for([
  ['a broken config', { config: 'a = 1\nb = = 2\n' }, ['config 2']],
  ['a broken migration', { migration: 'description = "x"\n\nfrom = = 1\n', language: 'toml' }, ['migration 3']],
  ['an unknown operation', { migration: 'operations:\n\n  - op: renam\n' }, ['migration 3']],
  ['a missing field', { migration: '\n[[operations]]\nop = "append"\n', language: 'toml' }, ['migration 3']],
  [
    'an operation that fails',
    { config: '\n\na = 1\n', migration: 'operations:\n  - { op: append, path: a, value: 1 }\n' },
    ['migration 2', 'config 3'],
  ],
  ['a bad version', { version: 'two' }, []],
])('%s is an error at its line', async ([, job, expected]) => {
  const { kind, places } = await run(job);
  expect([kind, places.map(({ pane, line }) => `${pane} ${line}`)]).toEqual(['failure', expected]);
});

test.for(['1', '1.4.0', '2.0.0-rc.1'])('"To version" takes %s', async (version) => {
  expect(await run({ version })).toMatchObject({ text: expect.stringContaining(version) });
});

test('a diff has line numbers and changed words, also where lines look like its headers', () => {
  const diff = '--- config\n+++ config\n@@ -7,3 +7,2 @@\n same\n----\n-wait = 1\n+wait = 20\n';
  const { rows, added, removed } = readDiff(`${diff}\\ No newline at end of file\n`);
  const shown = ({ kind, oldLine, newLine, parts }) =>
    [kind, oldLine, newLine, parts.map(({ text, isChanged }) => (isChanged ? `[${text}]` : text)).join('')].join();
  expect(rows.map(shown)).toEqual([
    'gap,,,',
    'same,7,7,same',
    'removed,8,,---',
    'removed,9,,wait = [1]',
    'added,,8,wait = [20]',
  ]);
  expect([added, removed]).toEqual([1, 2]);
});

test.for(['toml', 'yaml'])('from two files, a migration is written in %s and tried', async (language) => {
  const { id, config, target } = loadExamples().find((example) => example.target);
  const { text, written } = await run({ config, target, language });
  expect(written).toContain(language === 'toml' ? 'op = "rename_field"' : 'op: rename_field');
  expect(toml.parse(text).toJS()).toEqual(toml.parse(target).toJS());
  await expect(text).toMatchFileSnapshot(`fixtures/${id}.txt`);
  expect((await run({ config, target: 'a = 1\nb = = 2\n' })).places).toMatchObject([{ pane: 'target', line: 2 }]);
});

test("a conversion's diff has both files, and no row that is in neither", async () => {
  const { rows, added, removed } = await run({ config: 'a = 1\nb = 2\n', migration: 'format: yaml' });
  const shown = rows.map(({ kind, parts }) => `${kind} ${parts.map(({ text }) => text).join('')}`);
  expect(shown).toEqual([
    'file config.toml',
    'removed a = 1',
    'removed b = 2',
    'file config.yaml',
    'added a: 1',
    'added b: 2',
  ]);
  expect([added, removed]).toEqual([2, 2]);
});

test.for([
  ['a = 1\n', 'Set “To version” to 1'],
  ['version = 7\n', 'Raise “To version”'],
  ['version = "1.2-beta"\n', 'empty it'],
  ['a: 1\n', 'choose its “Format”'],
])('pasting %j over the first example gives a hint', async ([config, hint]) => {
  expect(await run({ config, version: '2' })).toMatchObject({ kind: 'failure', hint: expect.stringContaining(hint) });
});

test('an operation that matched nothing is told with its line', async () => {
  const migration = 'operations:\n  - { op: remove_field, path: a }\n  - { op: remove_field, path: "x.*" }\n';
  const { unmatched } = await run({ migration });
  expect(unmatched).toEqual([{ message: 'remove_field x.*', places: [{ pane: 'migration', line: 3, column: 1 }] }]);
});

test('the reference has every operation, and each can be added in both languages', () => {
  const { operations, common, heading } = loadReference();
  expect(operations.map(({ name }) => name)).toEqual(Object.keys(OPERATIONS));
  expect([...operations, ...common].filter(({ description }) => !description)).toEqual([]);
  expect(heading.map(({ name }) => name)).toContain('format');
  for (const [language, { parse }] of Object.entries({ toml, yaml })) {
    const migration = operations.reduce((text, operation) => withOperation(text, language, operation), '');
    expect(
      parse(migration)
        .toJS()
        .operations.map(({ op }) => op),
    ).toEqual(Object.keys(OPERATIONS));
  }
});

test.for([
  ['a\r\nb\nc\r\n', 'a\nb\nx\nc\n', 'a\r\nb\nx\r\nc\r\n'],
  ['a\r\nb\nc', 'b\nc', 'b\nc'],
  ['a\rb', 'a\nb\n', 'a\rb\r'],
  ['a\r\n', '', ''],
])('%j, edited to %j, keeps its line ends', ([exact, shown, expected]) => {
  expect(withOwnLineEnds(exact, shown)).toBe(expected);
});

test('the command serves the site on 127.0.0.1, and nothing else', async () => {
  const child = spawn(process.execPath, [SERVE, '--port', '0']);
  onTestFinished(() => void child.kill());
  const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(child.stdout, 'data'));
  expect(await (await fetch(url)).text()).toContain('<title>Emend playground</title>');
  expect((await fetch(`${url}serve.mjs`)).status).toBe(404);
});

test('the command says when its port is taken', async () => {
  const { server } = await serveSite(new Map(), 0);
  onTestFinished(() => void server.close());
  const { address, port } = server.address();
  expect(address).toBe('127.0.0.1');
  expect(node(SERVE, '--port', String(port))).toMatchObject({ status: 1, stderr: expect.stringContaining('in use') });
});

test('--out writes the page, and the licences of what is in it', () => {
  const folder = mkdtempSync(join(tmpdir(), 'emend-playground-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  expect(node(SERVE, '--out', join(folder, 'site')).status).toBe(0);
  expect(readFileSync(join(folder, 'site/index.html'), 'utf8')).toContain("default-src 'none'");
  expect(readFileSync(join(folder, 'site/licences.txt'), 'utf8')).toMatch(
    /== emend [^]*== yaml \S+ \(ISC\) =+\s+Copyright[^]*== smol-toml /,
  );
});
