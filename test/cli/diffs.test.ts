import { describe, expect, test } from 'vitest';
import { MIGRATIONS, OLD, isInstalled, sandbox } from './sandbox.js';

const ESCAPE = '\x1b[';

describe.skipIf(!isInstalled('patch'))('patch makes of --dry-run what the real run writes', () => {
  const accented = OLD.replace('Who', 'Whö');
  const variants = {
    'plain.toml': OLD,
    'crlf.toml': OLD.replaceAll('\n', '\r\n'),
    'bom.toml': `\uFEFF${OLD}`,
    'no final newline.toml': OLD.trimEnd(),
    'all.toml': `\uFEFF${OLD.trimEnd().replaceAll('\n', '\r\n')}`,
    'stray-bytes.toml': Buffer.from(accented, 'latin1'),
    'deep/app.yaml': 'server:\r\n  host: a # short\r\n  legacy: true',
    'app.json': '{\n  "server": {\n    "host": "a"\n  }\n}',
  };

  test.each([
    ['migrate', variants, ['migrate', ...Object.keys(variants)]],
    [
      '--encoding',
      { 'a.toml': Buffer.from(accented, 'latin1') },
      'set a.toml server.host é --encoding latin1'.split(' '),
    ],
  ])('%s', async (_, files, args) => {
    const [patched, real] = [sandbox({ ...MIGRATIONS, ...files }), sandbox({ ...MIGRATIONS, ...files })];
    const before = patched.list();
    const [dry] = await Promise.all([patched.emend([...args, '--dry-run']), real.emend(args)]);
    expect([dry.code, patched.list()]).toEqual([0, before]);
    expect((await patched.run('patch', ['-p0'], { input: dry.bytes })).code).toBe(0);
    for (const [name, content] of Object.entries(files)) {
      expect(real.bytes(name), name).not.toEqual(Buffer.from(content));
      expect(patched.bytes(name), name).toEqual(real.bytes(name));
    }
  });

  test('rollback, in the encoding that the migration was given', async () => {
    const original = Buffer.from(accented, 'latin1');
    const box = sandbox({ ...MIGRATIONS, 'a.toml': original });
    await box.emend('migrate a.toml --encoding latin1');
    const { bytes } = await box.emend('rollback a.toml --to 0 --dry-run');
    expect((await box.run('patch', ['-p0'], { input: bytes })).code).toBe(0);
    expect(box.bytes('a.toml')).toEqual(original);
  });
});

test('FORCE_COLOR colours a diff, unless NO_COLOR is set', async () => {
  const box = sandbox({ 'a.toml': 'a = 1\n' });
  const diff = async (env) => (await box.emend('set a.toml a 2 --dry-run', { env })).stdout;
  expect(await diff({ FORCE_COLOR: '1' })).toContain(`${ESCAPE}32m+a = 2`);
  expect(await diff({ FORCE_COLOR: '1', NO_COLOR: '1' })).toBe(
    '--- a.toml\n+++ a.toml\n@@ -1,1 +1,1 @@\n-a = 1\n+a = 2\n',
  );
});

test('a reader that has gone is no error', async () => {
  const box = sandbox({ 'a.toml': `text = "${'x'.repeat(200_000)}"\n` });
  const result = await box.emend('get a.toml text', { onStart: (child) => child.stdout.destroy() });
  expect(result).toMatchObject({ code: 0, stderr: '' });
});
