import { expect, test } from 'vitest';
import { sandbox } from './sandbox.js';

const adding = (key, down = `{ op = "remove_field", path = "server.${key}" }`) => `description = "Add ${key}"

[[structure]]
# Why ${key}
op = "add_field"
path = "server.${key}"
type = "float"
default = 1.0
down = ${down}
`;

const project = (files = {}) =>
  sandbox({
    'p/migrable.toml': 'migrations_dir = "steps"\nunknown = 1\n\n[files]\nconfig = "${APP_NAME}.toml"\n',
    'p/steps/0.9.0.toml': `${adding('a')}unknown = 1\n`,
    'p/steps/0.10.0.toml': adding('b'),
    ...files,
  });

const emendIn = (box) => (line) => box.emend(`--config-dir p ${line}`, { env: { APP_NAME: 'app' } });

test('a missing file is built, and migrate --rollback takes one version back', async () => {
  const box = project();
  const emend = emendIn(box);
  expect(await emend('status --quiet')).toMatchObject({ code: 1, stdout: '', stderr: '' });
  expect((await emend('--dry-run migrate')).stdout).toContain('+++ p/app.toml');
  expect((await emend('migrate')).code).toBe(0);
  expect(box.read('p/app.toml')).toBe('_schema_version = "0.10.0"\n\n[server]\na = 1.0\nb = 1.0\n');
  expect((await emend('migrate --rollback')).code).toBe(0);
  expect(box.read('p/app.toml')).toBe('_schema_version = "0.9.0"\n\n[server]\na = 1.0\n');
});

test('a version key in the last table is read, and one above all migrations is up to date', async () => {
  const box = project({ 'p/app.toml': '[server]\na = 1.0\n_schema_version = "5.0.0"\n' });
  expect(await emendIn(box)('status --quiet')).toMatchObject({ code: 0 });
});

test('an irreversible operation blocks rollback with 4', async () => {
  const text = '_schema_version = "1.0.0"\n';
  const box = project({ 'p/steps/1.0.0.toml': adding('c', '"irreversible"'), 'p/app.toml': text });
  expect([(await emendIn(box)('migrate --rollback')).code, box.read('p/app.toml')]).toEqual([4, text]);
});

test('merge joins next/ in byte order, comments included, and empties it', async () => {
  const box = project({ 'p/steps/next/a.toml': adding('d'), 'p/steps/next/B.toml': adding('c') });
  const emend = emendIn(box);
  expect((await emend('merge v1')).code).toBe(2);
  expect((await emend('merge 0.9.0')).code).toBe(1);
  expect((await emend('merge 1.0.0 --dry-run')).stdout).toContain('+++ p/steps/1.0.0.toml');
  expect(box.list('p/steps/next')).toEqual(['B.toml', 'a.toml']);
  expect((await emend('merge 1.0.0')).code).toBe(0);
  expect(box.read('p/steps/1.0.0.toml')).toMatch(/"Add c; Add d"[^]*# Why c[^]*default = 1\.0[^]*# Why d/);
  expect(box.list('p/steps/next')).toEqual([]);
  expect(await emend('merge 2.0.0')).toMatchObject({ code: 0, stderr: expect.stringContaining('Nothing is staged') });
});

test('new stages a migration, since nothing tells the next semver version', async () => {
  const { json } = await emendIn(project())('new add-tls --json');
  expect(json().file).toMatch(/steps.next.add-tls\.toml$/);
});
