/** Windows is simulated: its name, and the errors that it gives. */
import fs from 'node:fs';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { contents, failure, sandbox, systemError } from './helpers.js';

const { platform } = process;
const claimToBe = (value) => Object.defineProperty(process, 'platform', { value });
claimToBe('win32');
const { createMigrator, editFile, writeFileAtomic, writeFilesAtomic } = await import('../../src/index.js');
const { Search } = await import('../../src/migrate/projects/search.js');
afterAll(() => void claimToBe(platform));
afterEach(() => void vi.restoreAllMocks());

function refuse(name, pattern, code, times = Infinity) {
  const real = fs[name];
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  return vi.spyOn(fs, name).mockImplementation((...args) => {
    if (args.some((arg) => pattern.test(String(arg))) && times-- > 0) throw systemError(code);
    return real(...args);
  });
}

test.each([
  ['mkdirSync', /-lock$/, 'EPERM'],
  ['mkdirSync', /-lock\/./, 'EPERM'],
  ['readdirSync', /-lock$/, 'EPERM'],
  ['openSync', /app\.toml$/, 'EBUSY'],
  ['renameSync', /app\.toml$/, 'EACCES'],
  ['unlinkSync', /-transaction$/, 'EBUSY'],
])('%s of %s may fail with %s for a moment', async (name, pattern, code) => {
  const at = sandbox({ 'app.toml': 'a = 1\n' });
  refuse(name, pattern, code, 3);
  await editFile(at('app.toml'), (doc) => doc.set('a', 2));
  await writeFilesAtomic({ [at('b')]: 'b', [at('c')]: 'c' });
  expect(contents(at())).toEqual({ 'app.toml': 'a = 2\n', b: 'b', c: 'c' });
});

test('a file that another program keeps open is called busy, and is still loaded', async () => {
  const at = sandbox({ 'app.toml': 'a = 1\n' });
  refuse('renameSync', /app\.toml$/, 'EPERM');
  const error = await failure(writeFileAtomic(at('app.toml'), ''));
  expect(error).toMatchObject({ code: 'IO_ERROR', reason: expect.stringContaining('Another program') });
  const migrator = createMigrator({ migrations: [{ to: 1, up() {} }] });
  expect(await migrator.load(at('app.toml'), { onWarning() {} })).toEqual({ version: 1, a: 1 });
  expect(contents(at())).toEqual({ 'app.toml': 'a = 1\n' });
});

test('a drive on which the native realpath fails can be used', async () => {
  const at = sandbox();
  vi.spyOn(fs.realpathSync, 'native').mockImplementation(() => {
    throw systemError('EISDIR');
  });
  await writeFileAtomic(at('new/a'), 'a');
  expect(contents(at())).toEqual({ 'new/a': 'a' });
});

test('names that differ in letter case are one file', async () => {
  const at = sandbox();
  expect((await failure(writeFilesAtomic({ [at('a')]: '', [at('A')]: '' }))).code).toBe('BAD_USAGE');
});

test('patterns take backslashes, and they and .gitignore take any letter case', () => {
  const names = ['conf/A.TOML', 'conf/Old/b.toml', 'conf/Build/c.toml', 'conf/Node_Modules/d.toml', 'conf/Emend.toml'];
  const at = sandbox({ ...Object.fromEntries(names.map((name) => [name, ''])), '.gitignore': 'build\n' });
  const search = new Search({ dir: at(), own: [] });
  for (const pattern of ['conf\\**\\*.toml', '.\\conf\\'])
    expect(search.find(pattern, ['**\\old'])).toEqual([at('conf/A.TOML')]);
});
