import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BIN, isInstalled, sandbox } from '../cli/sandbox.js';
import { emend, example } from '../examples/helpers.js';
import { MOVES, ONE, THREE, TWO, owned } from './files.js';

const SETTINGS = 'defaults_dir = "defaults"\n[files]\napp = "app.yaml"\n';
const project = (files) =>
  sandbox({
    'emend.toml': SETTINGS,
    'defaults/1.yaml': ONE,
    'defaults/2.yaml': TWO,
    'migrations/0002-server.yaml': MOVES,
    ...files,
  });

test('diff prints a line for each change, and --check fails on one', async () => {
  const box = sandbox({ 'a.yaml': 'wait: 5\nb: 1\nold: [x]\n', 'b.toml': 'timeout = 5\n# Two\nb = 2\n' });
  expect(await box.emend('diff a.yaml b.toml --comments --check')).toMatchObject({
    code: 1,
    stdout:
      'removed  old: ["x"]\nmoved    wait → timeout  (a guess)\nchanged  b: 1 → 2\ncomment  above b\n         + Two\n',
  });
  expect((await box.emend('diff a.yaml a.yaml --check --json')).json()).toEqual({ ok: true, changes: [] });
});

test('from init to a second release, with no file written by hand', async () => {
  const unversioned = (text) => text.replace(/^version: \d\n\n/, '');
  const box = sandbox({ 'one.yaml': unversioned(ONE), 'two.yaml': unversioned(TWO), 'three.yaml': unversioned(THREE) });
  box.write('app.yaml', owned(unversioned(ONE)));
  for (const line of [
    'init app.yaml --defaults one.yaml',
    'new server --defaults two.yaml',
    'new wait --defaults three.yaml',
    'test',
    'migrate',
  ])
    expect(await box.emend(line), line).toMatchObject({ code: 0 });
  expect([box.list('defaults'), box.list('migrations')]).toEqual([
    ['0.yaml', '1.yaml', '2.yaml'],
    ['0001-server.toml'],
  ]);
  expect(box.read('migrations/0001-server.toml')).not.toMatch(/^op = "(?:add|set|remove)_/m);
  expect(unversioned(box.read('app.yaml'))).toBe(owned(unversioned(THREE)));
});

test('new --between writes the migration and a golden case that passes', async () => {
  const box = sandbox({ 'a.yaml': ONE, 'b.yaml': TWO, 'migrations/0001-start.yaml': 'description: Start\n' });
  const { created } = (await box.emend('new server --between a.yaml b.yaml --json')).json();
  expect(created.map((file) => file.replaceAll('\\', '/'))).toEqual([
    'migrations/0002-server.yaml',
    'golden/0002-server/input.yaml',
    'golden/0002-server/expected.yaml',
    'golden/0002-server/case.toml',
  ]);
  expect(await box.emend('test')).toMatchObject({ code: 0 });
  expect((await box.emend('notes')).stdout).toContain('- `log.level` is now `log.threshold`\n');
});

test.skipIf(process.platform === 'win32' || !isInstalled('python3'))('on a terminal, a guess is asked', async () => {
  const box = sandbox({ 'a.yaml': 'a: 1\nwait: 5\n', 'b.yaml': 'a: 1\ntimeout: 5\n', 'emend.toml': '' });
  const driver = fileURLToPath(new URL('../cli/drive-terminal.py', import.meta.url));
  const command = [process.execPath, BIN, 'new', 'x', '--between', 'a.yaml', 'b.yaml'];
  await box.run('python3', [driver, JSON.stringify([['wait became timeout', 'n']]), ...command], {
    env: { TERM: 'xterm' },
  });
  expect(box.read('migrations/0001-x.toml').match(/(?<=^op = ")\w+/gm)).toEqual(['add_field', 'remove_field', 'warn']);
});

test('a release of several files takes a folder', async () => {
  const box = sandbox({
    'emend.toml': `${SETTINGS}db = "db.toml"\n`,
    'defaults/1/app.yaml': 'a: 1\n',
    'defaults/1/db.toml': 'max_size = 1\n',
    'next/app.yaml': 'a: 2\n',
    'next/db.toml': 'maxSize = 1\n',
    'app.yaml': 'version: 1\na: 1\n',
    'db.toml': 'max_size = 9\n',
  });
  for (const line of ['new size --defaults next', 'test', 'migrate'])
    expect(await box.emend(line), line).toMatchObject({ code: 0 });
  expect([box.read('app.yaml'), box.read('db.toml')]).toEqual(['version: 2\na: 2\n', 'maxSize = 9\n']);
});

test('a search passes over the default files', async () => {
  const box = project({ 'app.yaml': ONE });
  expect((await box.emend('migrate . --json')).json().results.map(({ file }) => file)).toEqual(['app.yaml']);
});

describe('validate', () => {
  test('names what vanishes, and fails on a rename that was forgotten', async () => {
    const { code, stderr } = await project({
      'migrations/0002-server.yaml': MOVES.replace(/.*threshold.*\n/, ''),
    }).emend('validate');
    expect(stderr).toMatch(/^warning: defaults.1\.yaml:11:1: beep is not in version 2/m);
    expect(stderr).toMatch(/^error: defaults.1\.yaml:15:3: log\.level .* probably log\.threshold/m);
    expect(code).toBe(2);
  });

  test('names a step that fails on a default file', async () => {
    const box = project({
      'migrations/0002-server.yaml': `${MOVES}  - { op: transform, path: nothing, expr: value }\n`,
    });
    expect(await box.emend('validate')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/1\.yaml.*nothing is not in/),
    });
  });
});

test('notes', async () => {
  const box = project({ 'defaults/3.yaml': THREE });
  expect((await box.emend('notes')).stdout).toBe(
    '## Config changes from version 2 to 3\n\n### Changed defaults\n\n- `wait` is now `20` (was `10`)\n',
  );
  expect((await box.emend('notes --to 2')).stdout).toBe(`## Config changes from version 1 to 2

### Renamed

- \`host\` is now \`server.host\`
- \`port\` is now \`server.port\`
- \`log.level\` is now \`log.threshold\`

### Removed

- \`beep\`

### New

- \`log.file\` (such as \`"app.log"\`): Where to write, if not to the terminal.
- \`vsync\` (default \`true\`): Avoid tearing.

### Changed defaults

- \`wait\` is now \`10\` (was \`5\`)
`);
});

test.for([
  'new x --between app.yaml',
  'new x --defaults app.yaml --to 1',
  'new x --defaults app.yaml --type ts',
  'notes --to 9',
  'notes --from x',
])('%s is bad usage', async (line) => {
  expect(await project({ 'app.yaml': ONE }).emend(line)).toMatchObject({ code: 2 });
});

test('the example of three releases is valid, and passes its cases', () => {
  const run = (command) => JSON.parse(emend(command, '--config-dir', example('releases'), '--json').stdout);
  expect(run('validate')).toMatchObject({ ok: true, problems: [] });
  expect(run('test')).toMatchObject({ ok: true, unexercised: { steps: [], operations: [] } });
});

describe('the version of a release', () => {
  test('is the one that its file says, and its migration leads there from the latest', async () => {
    const box = sandbox({ 'emend.toml': SETTINGS, 'defaults/1.yaml': ONE, 'app.yaml': owned(ONE) });
    box.write('new.yaml', TWO.replace('version: 2', 'version: 5'));
    for (const line of ['new server --defaults new.yaml', 'migrate'])
      expect(await box.emend(line), line).toMatchObject({ code: 0 });
    expect(box.read('app.yaml')).toBe(owned(box.read('new.yaml')));
  });

  test('may have its migration already', async () => {
    const box = sandbox({
      'emend.toml': SETTINGS,
      'defaults/1.0.0.yaml': ONE.replace('version: 1', 'version: 1.0.0'),
      'new.yaml': TWO,
    });
    box.write('migrations/1.4.0.yaml', MOVES);
    expect(await box.emend('new server --defaults new.yaml --to 1.4.0')).toMatchObject({ code: 0 });
    expect(box.list('migrations')).toEqual(['1.4.0.yaml']);
    expect(box.read('golden/1.4.0_server/expected.yaml')).toBe(TWO.replace('version: 2', 'version: 1.4.0'));
  });
});

test('with no version key, a written migration can run twice', async () => {
  const box = sandbox({
    'emend.toml': 'version_key = false\n',
    'a.yaml': '# Wait this long.\nwait: 5\n',
    'b.yaml': '# Wait this long.\nwait_ms: 5000\n',
  });
  for (const line of ['new unit --between a.yaml b.yaml', 'test'])
    expect(await box.emend(line), line).toMatchObject({ code: 0 });
  expect(box.read('migrations/0001-unit.toml')).toContain('op = "transform"');
});

test('new --between writes its migration, although the files have a version of their own', async () => {
  const box = sandbox({ 'emend.toml': '', 'a.yaml': 'version: "3.8"\na: 1\n', 'b.yaml': 'version: "3.9"\na: 2\n' });
  expect(await box.emend('new x --between a.yaml b.yaml')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('no golden case'),
  });
  await box.emend('apply migrations/0001-x.toml a.yaml');
  expect(box.read('a.yaml')).toBe(box.read('b.yaml'));
});

test('notes tell what a long list gains, and keep the sentences of a comment apart', async () => {
  const list = (...more) =>
    `hosts: [${[...Array.from({ length: 9 }, (_, at) => `host${at}.example`), ...more].join(', ')}]\n`;
  const box = sandbox({
    'emend.toml': 'defaults_dir = "defaults"\n',
    'defaults/1.yaml': list('old'),
    'defaults/2.yaml': `${list('new')}\n# Probe for HTTP/3\n# Off unless the\n# Server has it\n\nprobe: false\n`,
  });
  const { stdout } = await box.emend('notes');
  expect(stdout).toContain('- `hosts` gains `"new"` and loses `"old"`\n');
  expect(stdout).toContain('- `probe` (default `false`): Probe for HTTP/3. Off unless the Server has it\n');
});

test('notes tell of a new format, and `new` of files that do not differ', async () => {
  const box = sandbox({
    'emend.toml': 'defaults_dir = "defaults"\n',
    'defaults/1.toml': 'a = 1\n',
    'b.yaml': 'a: 1\n',
  });
  await box.emend('new yaml --defaults b.yaml');
  expect((await box.emend('notes')).stdout).toContain('- The file is now yaml (was toml)\n');
  expect((await box.emend('new same --between b.yaml b.yaml')).stderr).toContain('has no operation');
});
