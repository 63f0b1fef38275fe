import { describe, expect, test } from 'vitest';
import { MIGRATIONS, NEW, OLD, sandbox } from './sandbox.js';

async function expectAllToPass(box, lines) {
  for (const line of lines) expect(await box.emend(line), line).toMatchObject({ code: 0 });
}

describe('init', () => {
  test('gives a project that works at once, and is not run twice', async () => {
    const box = sandbox();
    await expectAllToPass(box, ['init', 'validate', 'test', 'migrate']);
    expect(box.read('config.toml')).toMatch(/^version = 1\n[^]*hostname/);
    expect((await box.emend('init --json')).json().error.code).toBe('FILE_EXISTS');
  });

  test('adopts a config without changing a setting of it', async () => {
    const own = 'version: "3.8"\nserver:\n  host: a # mine\n';
    const box = sandbox({ 'app.yaml': own });
    await expectAllToPass(box, ['init app.yaml', 'test', 'migrate']);
    expect(box.read('app.yaml').replace(/^config_version: 1\n+/, '')).toBe(own);
  });

  test('leaves migrations that exist alone', async () => {
    const box = sandbox({ ...MIGRATIONS, 'app.toml': OLD });
    await expectAllToPass(box, ['init app.toml', 'migrate']);
    expect([box.read('app.toml'), box.list('migrations')]).toEqual([
      NEW,
      ['0001-rename.toml', '0002-drop.toml', 'next'],
    ]);
  });
});

test('new writes valid skeletons under the next numbers, and never over another', async () => {
  const box = sandbox(MIGRATIONS);
  await expectAllToPass(box, ['new third.yaml', ['new', "Owner's name", '--type', 'ts'], 'new dry --dry-run']);
  expect(box.list('migrations').slice(2)).toEqual(['0003-third.yaml', '0004-owner-s-name.ts']);
  expect((await box.emend('validate --json')).json()).toMatchObject({ ok: true, count: 4, problems: [] });
  expect((await box.emend('new again --to 2')).code).toBe(1);
});

test('validate reports every problem with its line, and exits with 2', async () => {
  const box = sandbox({
    'migrations/0001.toml': 'description = "x"\n[[operations]]\nop = "remove_feild"\npath = "a"\n',
    'migrations/0003.toml': 'description = "y"\n',
  });
  const { code, stderr } = await box.emend('validate');
  expect(code).toBe(2);
  expect(stderr).toMatch(/0001\.toml:3:\d+: .*remove_field[^]*0003\.toml: .*gap/);
});

test('test fails on a difference, names the command that accepts it, and writes nothing under CI', async () => {
  const box = sandbox({ ...MIGRATIONS, 'cases/one/input.toml': OLD, 'cases/one/expected.toml': OLD });
  const { code, stdout } = await box.emend('test cases --update', { env: { CI: '1' } });
  expect([code, box.read('cases/one/expected.toml')]).toEqual([1, OLD]);
  expect(stdout).toContain('`emend test cases --update`');
  await expectAllToPass(box, ['test cases --update']);
  expect(box.read('cases/one/expected.toml')).toBe(NEW);
  expect((await box.emend('test --json')).json()).toMatchObject({ ok: false, cases: [] });
});
