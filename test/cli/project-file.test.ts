import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readProjectFile } from '../../src/migrate/projects/project-file.js';
import { sandbox } from './sandbox.js';

afterEach(() => vi.unstubAllEnvs());

const read = (files) => readProjectFile(sandbox(files).path('.'));

test('a folder may have no project file', async () => {
  expect(await read({})).toBeUndefined();
});

test('every key of emend.toml has a default, and it wins over migrable.toml', async () => {
  const box = sandbox({ 'emend.toml': '', 'migrable.toml': 'broken' });
  expect(await readProjectFile(box.path('.'))).toEqual({
    file: box.path('emend.toml'),
    migrationsDir: box.path('migrations'),
    files: {},
    include: [],
    reading: {},
    versionKey: 'version',
    goldenDir: box.path('golden'),
    migrable: false,
  });
});

test('paths expand when they are read', async () => {
  vi.stubEnv('EMEND_DIR', homedir());
  const text = 'version_key = false\n[files]\na = "~/a.toml"\nb = "$EMEND_DIR/b.toml"\nc = "${EMEND_UNSET}"\n';
  const { files, versionKey } = await read({ 'emend.toml': text });
  expect([versionKey, files.a, files.b]).toEqual([null, join(homedir(), 'a.toml'), join(homedir(), 'b.toml')]);
  expect(() => files.c).toThrow(/emend\.toml:5:1: .*EMEND_UNSET is not set/);
});

test.each([
  ['emend.toml', '\nmigration_dir = "m"', /:2:1: .*did you mean "migrations_dir"/],
  ['emend.toml', 'golden_dir = 1', /:1:1: golden_dir must be a string/],
  ['emend.toml', 'files = ["a"]', /files must be a table/],
  ['emend.toml', 'version_key = "a.*"', /version_key must be a path/],
  ['emend.toml', 'version_file = "b"\n[files]\na = "a.toml"', /a key of \[files\] \(a\)/],
  ['emend.toml', '[files]\na = "a.toml"\nversion_key = "v"', /:3:1: .*belongs above \[files\]/],
  ['migrable.toml', '[files]\na = "a.toml"', /migrations_dir is missing/],
  ['migrable.toml', 'migrations_dir = "m"\n[files]', /must list a file/],
  ['migrable.toml', 'migrations_dir = "m"\n[files]\na = "a"\nb = "b"', /version_file must name/],
  ['migrable.toml', 'migrations_dir = "m"\n[files]\na = "$EMEND_UNSET"', /EMEND_UNSET is not set/],
])('%s with %j is refused', async (name, text, message) => {
  await expect(read({ [name]: text })).rejects.toMatchObject({
    code: 'INVALID_CONFIG',
    message: expect.stringMatching(message),
  });
});
