import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MIGRATIONS, NEW, OLD, STACK_FRAME, sandbox } from './sandbox.js';

const project = (files = {}) => sandbox({ ...MIGRATIONS, 'app.toml': OLD, ...files });

describe('migrate', () => {
  test('upgrades a file and backs it up; rollback in another process gives it back', async () => {
    const box = project();
    const { code, stdout, stderr } = await box.emend('migrate app.toml --migrations migrations');
    expect([code, stdout]).toEqual([0, '']);
    expect(stderr).toContain('app.toml: migrated from 0 to 2');
    expect([box.read('app.toml'), box.read('app.toml.v0.bak')]).toEqual([NEW, OLD]);
    expect((await box.emend('migrate app.toml --check')).code).toBe(0);
    expect((await box.emend('rollback app.toml --to 0')).code).toBe(0);
    expect(box.read('app.toml')).toBe(OLD);
  });

  test('--quiet still prints dropped comments, and --no-backup keeps no copy', async () => {
    const box = project();
    const { stderr } = await box.emend('--quiet migrate app.toml --no-backup');
    expect(stderr).toBe('warning: app.toml: dropped 1 comment:\n    # No longer read\n');
    expect(box.list().filter((name) => name.endsWith('.bak'))).toEqual([]);
  });

  test('--check exits with 1, and writes nothing', async () => {
    const box = project();
    expect(await box.emend('migrate app.toml --check')).toMatchObject({ code: 1, stdout: '' });
    expect([box.read('app.toml'), box.list()]).toEqual([OLD, ['app.toml', 'migrations']]);
  });

  test('bad files do not stop the rest, output is in order, and a file named twice is done once', async () => {
    const names = Array.from({ length: 20 }, (_, index) => `${index}.toml`);
    const box = project({ ...Object.fromEntries(names.map((name) => [name, OLD])), 'bad.toml': 'a = \n' });
    symlinkSync('0.toml', box.path('link.toml'));
    const typed = ['bad.toml', 'missing.toml', ...names];
    const { code, json, stderr } = await box.emend(['migrate', ...typed, './1.toml', 'link.toml', '--json']);
    expect(code).toBe(1);
    expect(json().results.map(({ file }) => file)).toEqual(typed);
    expect(json()).toMatchObject({ ok: false, summary: { changed: 20, unchanged: 0, failed: 2 } });
    expect(json().results[0].error).toMatchObject({ code: 'PARSE_ERROR', file: 'bad.toml', line: 1, column: 5 });
    expect(json().results[2]).toMatchObject({ from: 0, to: 2, droppedComments: ['# No longer read'] });
    expect(stderr).toContain('1 | a = \n    |     ^');
    expect(stderr).not.toMatch(STACK_FRAME);
    expect(names.map(box.read)).toEqual(names.map(() => NEW));
    expect(box.list()).not.toContain('missing.toml');
  });

  test('a failing step exits with 3, names its line, and shows a stack only with --verbose', async () => {
    const step = `export default {
      up(doc: any, ctx: any) {
        ctx.prompt.info('About to fail');
        throw new Error('boom');
      },
    };`;
    const box = project({ 'migrations/0003-fail.ts': step });
    const { code, stderr } = await box.emend('migrate app.toml');
    expect(code).toBe(3);
    expect(stderr).toMatch(/About to fail[^]*2 → 3 failed: boom[^]*0003-fail\.ts:4/);
    expect(stderr).not.toMatch(STACK_FRAME);
    expect(box.read('app.toml')).toBe(OLD);
    expect((await box.emend('migrate app.toml --verbose')).stderr).toMatch(STACK_FRAME);
  });

  test('a step that never ends fails, and the files written meanwhile still tell what they lost', async () => {
    const step = `export default { up: (doc) => doc.has('hang') && new Promise(() => {}) };`;
    const box = project({ 'migrations/0003-wait.mjs': step, 'hang.toml': 'hang = true\n' });
    const { code, stderr } = await box.emend('migrate hang.toml app.toml');
    expect([code, box.read('hang.toml')]).toEqual([3, 'hang = true\n']);
    expect(stderr).toContain('# No longer read');
  });

  test('- is standard input, and what a step logs stays out of the result', async () => {
    const box = project({ 'migrations/0003-log.mjs': `export default { up() { console.log('noise'); } };` });
    const { stdout, stderr } = await box.emend('migrate - --format toml', { input: OLD });
    expect(stdout).toBe(NEW.replace('2', '3'));
    expect(stderr).toContain('noise');
    expect((await box.emend('migrate - --format toml --to 2', { input: NEW })).stdout).toBe(NEW);
  });

  test.each([
    ['a file that is too new', 'migrate app.toml', { 'app.toml': 'version = 9\n' }, 1, 'TOO_NEW'],
    ['a version that is none', 'migrate app.toml --to x', {}, 2, 'BAD_USAGE'],
    ['standard input with no format', 'migrate -', {}, 2, 'BAD_USAGE'],
    ['a broken migration', 'migrate app.toml', { 'migrations/0003.toml': 'a = ' }, 2, expect.any(String)],
    ['a gap', 'migrate app.toml', { 'migrations/0005.toml': '' }, 2, 'NO_PATH'],
    ['nothing to roll back', 'rollback app.toml', {}, 3, 'NO_PATH'],
    ['a rollback with no record', 'rollback app.toml', { 'app.toml': NEW }, 4, 'ROLLBACK_BLOCKED'],
  ])('%s', async (_, line, files, exitCode, errorCode) => {
    const { code, json } = await project(files).emend(`${line} --json`);
    expect([code, (json().results?.[0] ?? json()).error.code]).toEqual([exitCode, errorCode]);
  });
});

test('apply runs one migration, and neither writes a version nor leaves a file behind', async () => {
  const box = sandbox({
    'rename.toml': MIGRATIONS['migrations/0001-rename.toml'],
    'a.toml': `version = "x"\n${OLD}`,
    'b.yaml': 'server:\n  host: a # short\n',
  });
  const { code, stderr } = await box.emend('apply rename.toml a.toml b.yaml');
  expect([code, stderr]).toEqual([0, 'a.toml: changed\nb.yaml: changed\n2 files: 2 changed\n']);
  expect(box.read('b.yaml')).toBe('server:\n  hostname: a # short\n');
  expect(box.list()).toEqual(['a.toml', 'b.yaml', 'rename.toml']);
  expect((await box.emend('apply rename.toml a.toml --check')).code).toBe(0);
});

test('a timer that a step leaves running does not keep the command alive, nor cut its output short', async () => {
  const box = sandbox({ 'step.mjs': 'export default { up() { setInterval(() => {}, 1000); } };' });
  const input = `text = "${'x'.repeat(500_000)}"\n`;
  const { code, stdout } = await box.emend('apply step.mjs - --format toml', { input });
  expect([code, stdout.length]).toEqual([0, input.length]);
});

test('status tells each file apart, and exits with 0', async () => {
  const box = project({ 'new.toml': NEW, 'newer.toml': 'version = 9\n' });
  const { code, stdout } = await box.emend('status app.toml new.toml newer.toml');
  expect(code).toBe(0);
  expect(stdout.split('\n')).toEqual([
    'app.toml: version 0, 2 migrations pending',
    '  0 → 1 (Rename host)',
    '  1 → 2 (Drop legacy)',
    'new.toml: version 2, up to date',
    'newer.toml: version 9, newer than the latest migration (2)',
    '',
  ]);
});

describe('a project of several files', () => {
  const files = {
    'emend.toml': 'version_file = "app"\n[files]\nsecrets = "conf/secrets.yaml"\napp = "app.toml"\n',
    'app.toml': 'name = "x"\n# Keep it safe\ntoken = "t"\n',
    'conf/.keep': '',
    'migrations/0001.toml': '[[operations]]\nop = "move_field"\nfrom = "app.token"\nto = "secrets.token"\n',
  };

  test('is migrated as one, also where one of its files is named', async () => {
    const box = sandbox(files);
    expect((await box.emend('migrate app.toml')).code).toBe(0);
    expect(box.read('app.toml')).toBe('version = 1\nname = "x"\n');
    expect(box.read('conf/secrets.yaml')).toMatch(/^# Keep it safe\ntoken: "?t"?\n$/);
  });

  test('refuses a file that is not among them', async () => {
    const box = sandbox({ ...files, 'other.toml': 'token = "t"\n' });
    expect((await box.emend('migrate other.toml')).code).toBe(2);
    expect(box.read('other.toml')).toBe('token = "t"\n');
  });
});
