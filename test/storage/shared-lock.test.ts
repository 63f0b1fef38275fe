import fs from 'node:fs';
import lockfile from 'proper-lockfile';
import { expect, test, vi } from 'vitest';
import * as emend from '../../src/index.js';
import { sandbox as project } from '../cli/sandbox.js';
import { inChild } from '../config/helpers.js';
import { contents, failure, sandbox, start } from './helpers.js';

const sharedLock = true;
const migrations = [{ to: 1, up() {} }];

async function holder(file) {
  const other = start('lockfile-user', file);
  expect(await other.line()).toBe('held');
  return other;
}

test('Emend and a program that uses proper-lockfile lose none of each other’s updates', async () => {
  const at = sandbox({ 'app.toml': 'count = 0 # both raise it\n' });
  fs.symlinkSync('app.toml', at('link.toml'));
  const other = start('lockfile-user', at('app.toml'), 20);
  await other.line();
  for (let round = 0; round < 20; round++)
    await emend.editFile(at('link.toml'), (doc) => doc.update('count', (count) => count + 1), { sharedLock });
  expect(await other.ended).toBe(0);
  expect(fs.readdirSync(at())).toEqual(['app.toml', 'link.toml']);
  expect(contents(at())).toEqual({ 'app.toml': 'count = 40 # both raise it\n' });
});

test('whatever writes waits for that lock, and only with the option', async () => {
  const file = sandbox({ 'app.toml': 'a = 1\n' })('app.toml');
  const other = await holder(file);
  const options = { sharedLock, timeout: 10 };
  const migrator = emend.createMigrator({ migrations });
  const config = await emend.openConfig(file, options);
  config.set('a', 2);
  for (const write of [
    () => emend.editFile(file, (doc) => doc.set('a', 2), options),
    () => emend.writeFileAtomic(file, '', options),
    () => emend.writeFileAtomicSync(file, '', options),
    () => emend.writeFilesAtomic({ [file]: '' }, options),
    () => migrator.migrate(file, options),
    () => migrator.load(file, options),
    () => migrator.rollback(file, options),
    () => emend.createMigrator({ migrations, sharedLock }).migrate(file, { timeout: 10 }),
    () => config.save(),
    () => config.saveSync(),
  ]) {
    const error = await failure((async () => write())());
    expect(error).toMatchObject({ code: 'LOCK_TIMEOUT', reason: expect.stringContaining('app.toml.lock') });
  }
  expect((await migrator.migrate(file)).changed).toBe(true);
  other.go();
  await other.ended;
  await config.close();
  expect(fs.readFileSync(file, 'utf8')).toBe('version = 1\na = 2\n');
});

test('a storage holds the lock of its folder', async () => {
  const storage = emend.openStorage(sandbox()('data'));
  expect(await storage.lock.write(() => lockfile.check(storage.dir), { sharedLock })).toBe(true);
  expect(await lockfile.check(storage.dir)).toBe(false);
});

test('a lock that another program has taken over stops the write, and stays theirs', async () => {
  const at = sandbox({ 'app.toml': 'a = 1\n' });
  const takeOver = (doc) => {
    doc.set('a', 2);
    fs.utimesSync(at('app.toml.lock'), new Date(), new Date(Date.now() + 5000));
  };
  expect((await failure(emend.editFile(at('app.toml'), takeOver, { sharedLock }))).code).toBe('LOCK_LOST');
  expect([contents(at()), fs.existsSync(at('app.toml.lock'))]).toEqual([{ 'app.toml': 'a = 1\n' }, true]);
});

test.each([
  ['', 'set app.toml a 2 --shared-lock'],
  ['shared_lock = true', 'set app.toml a 2'],
  ['shared_lock = true', 'migrate'],
])('with %j in the project file, `emend %s` waits', async (setting, line) => {
  const settings = `${setting}\ninclude = ["app.toml"]\n`;
  const box = project({ 'app.toml': 'a = 1\n', 'emend.toml': settings, 'migrations/1.toml': '' });
  const other = await holder(box.path('app.toml'));
  const run = box.emend(line);
  await vi.waitFor(() => expect(box.list()).toContain('.app.toml.emend-lock'), { timeout: 30_000 });
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(box.read('app.toml')).toBe('a = 1\n');
  other.go();
  expect((await run).code).toBe(0);
  expect(box.read('app.toml')).not.toBe('a = 1\n');
});

test('the library, which hooks signals, is loaded only for the option', async () => {
  const { stdout } = await inChild(
    sandbox()('a'),
    `for (const sharedLock of [false, true]) {
       (await emend()).writeFileAtomicSync(file, '', { sharedLock });
       console.log(process.listenerCount('SIGTERM') > 0);
     }`,
  );
  expect(stdout).toBe('false\ntrue\n');
});
