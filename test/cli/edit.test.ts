import { describe, expect, test } from 'vitest';
import { readWord } from '../../src/cli/shell-value.js';
import { parse } from '../../src/formats/toml/index.js';
import { OLD, sandbox } from './sandbox.js';

describe('a shell word', () => {
  test.each([
    // old value, word, new value, whether it warns
    ['0', '8080', '8080', false],
    ['0', '-5', '-5', false],
    ['0', '9007199254740993', '9007199254740993', false],
    ['0', '1.10', '1.10', false],
    ['0', 'true', 'true', false],
    ['0', 'two words', '"two words"', false],
    ['0', '', '""', false],
    ['0', '007', '"007"', false],
    ['0', '1.2.3', '"1.2.3"', false],
    ['0', '12e4567', '"12e4567"', false],
    ['0', 'constructor', '"constructor"', false],
    ['0', '"80"', '"80"', false],
    ['0', '[a, b]', '["a", "b"]', false],
    ['0', '[1.0,"x"]', '[1.0, "x"]', false],
    ['0', '[{a = 1}]', [{ a: 1 }], false],
    ['0', '{a: [1], "b":2}', { a: [1], b: 2 }, false],
    ['0', '{name}', '"{name}"', true],
    ['0', '{{ name }}', '"{{ name }}"', true],
    ['0', '[INFO] started', '"[INFO] started"', true],
    ['0o644', '0o755', '0o755', false],
    ['1.5', '2', '2.0', false],
    ['2020-01-01', '2021-02-03', '2021-02-03', false],
    ['"1.0"', '2.0', '"2.0"', true],
    ['"auto"', 'true', '"true"', true],
    ['"[WARN]"', '[INFO]', '"[INFO]"', true],
    ['"a"', '["a", "b"]', '["a", "b"]', false],
  ])('over %s, %s', async (old, word, written, warns) => {
    const doc = parse(`key = ${old}\n`);
    const warnings = [];
    doc.set('key', (await readWord(word, (message) => warnings.push(message)))(doc.get('key')));
    if (typeof written === 'string') expect(doc.toString()).toBe(`key = ${written}\n`);
    else expect(doc.get('key')).toEqual(written);
    expect(warnings.length > 0).toBe(warns);
  });

  test('that is a broken list does not replace a list', async () => {
    const valueFor = await readWord('[1, 2', () => {});
    expect(() => valueFor([1])).toThrow(/--string/);
  });
});

test('set, rename, move and remove edit a file in place', async () => {
  const box = sandbox({ 'a.toml': OLD });
  for (const line of [
    'set a.toml server.port -1 --comment Any --after host',
    'set a.toml server.build 1.10 --string',
    'set a.toml server.host 0o644 --raw',
    'rename a.toml server.host mode',
    'move a.toml server.legacy old.legacy',
    'remove a.toml server.build',
  ]) {
    expect(await box.emend(line), line).toMatchObject({ code: 0, stdout: '', stderr: '' });
  }
  expect(box.read('a.toml')).toBe(
    '# The server\n[server]\n# Who we are\nmode = 0o644 # short\n# Any\nport = -1\n\n[old]\n# No longer read\nlegacy = true\n',
  );
  expect(box.list()).toEqual(['a.toml']);
});

test('set goes by the old value of each match, and pipes', async () => {
  const input = 'a:\n  - port: "1"\n  - port: 1\n  - name: x\n';
  const { stdout } = await sandbox().emend('set - a[*].port 80 --format yaml', { input });
  expect(stdout).toBe('a:\n  - port: "80"\n  - port: 80\n  - name: x\n    port: 80\n');
});

test('remove tells of dropped comments, and of a path that is not there', async () => {
  const box = sandbox({ 'a.toml': OLD });
  const removed = await box.emend('remove a.toml server.legacy --json --quiet');
  expect(removed.json()).toMatchObject({ ok: true, changed: true, count: 1, droppedComments: ['# No longer read'] });
  expect(removed.stderr).toContain('# No longer read');
  expect(await box.emend('remove a.toml server.legacy')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('There is no server.legacy'),
  });
});

test.each([
  ['rename a.toml server.host legacy', 1],
  ['rename a.toml server.host server.name', 2],
  ['set a.toml a...b 1', 2],
  ['set missing.toml a 1', 1],
])('%s is refused', async (line, code) => {
  const box = sandbox({ 'a.toml': OLD });
  expect(await box.emend(line)).toMatchObject({ code, stdout: '' });
  expect([box.read('a.toml'), box.list()]).toEqual([OLD, ['a.toml']]);
});

test.each([
  ['text', 0, 'a b\n'],
  ['list[*]', 0, '1.0\n9007199254740993\nInfinity\n2020-01-02\n'],
  ['list --json', 0, '[\n  1.0,\n  9007199254740993,\n  "Infinity",\n  "2020-01-02"\n]\n'],
  ['nothing', 1, ''],
  ['nothing --default x', 0, 'x\n'],
])('get %s', async (rest, code, stdout) => {
  const box = sandbox({ 'a.toml': 'text = "a b"\nlist = [1.0, 9007199254740993, inf, 2020-01-02]\n' });
  expect(await box.emend(`get a.toml ${rest}`)).toMatchObject({ code, stdout });
});

test('sync-defaults merges three ways, says what it did, and does it once', async () => {
  const box = sandbox({
    'a.toml': 'port = 1\nname = "mine"\n',
    'old.toml.dist': 'port = 1\nname = "x"\n',
    'new.toml': 'port = 2\n# Is new\ntls = true\nname = "y"\n',
  });
  const line = 'sync-defaults a.toml new.toml --previous old.toml.dist';
  expect((await box.emend(line)).stderr).toBe(
    'a.toml: synced\n  added: tls\n  followed the new default: port\n  kept as you have it: name\n',
  );
  expect(box.read('a.toml')).toBe('port = 2\n# Is new\ntls = true\nname = "mine"\n');
  expect((await box.emend(`${line} --json`)).json()).toMatchObject({ changed: false, added: [], kept: [['name']] });
});

test('sync-defaults refuses a config that the migrations have yet to reach', async () => {
  const box = sandbox({ 'a.toml': 'host = 1\n', 'new.toml': 'version = 1\nhostname = 2\n' });
  const result = await box.emend('sync-defaults a.toml new.toml --version-key version --json');
  expect([result.code, result.json().error.code, box.read('a.toml')]).toEqual([1, 'OUTDATED', 'host = 1\n']);
});
