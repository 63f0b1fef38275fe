import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { describe, expect, test, vi } from 'vitest';
import { withFileLocks } from '../../src/storage/file-lock.js';
import { openStorage, writeFileAtomic, writeFileAtomicSync } from '../../src/storage/index.js';
import { readSnapshot } from '../../src/storage/snapshot.js';
import { attempt, contents, failure, sandbox, start, systemError } from './helpers.js';

const onLinux = process.platform === 'linux';
const claims = (at) => fs.readdirSync(at('.emend-lock'));
const queued = (at, length) => vi.waitFor(() => expect(claims(at)).toHaveLength(length), { timeout: 60_000 });
const age = (at) => fs.utimesSync(at('.emend-lock', claims(at)[0]), new Date(0), new Date(0));

async function holder(...args) {
  const child = start('hold', ...args);
  expect(await child.line()).toBe('held');
  return child;
}

/** Gives the claim of `at`'s only holder other fields: ticket, mode, host, pid, start time, id. */
function rewriteClaim(at, fields) {
  const [name] = claims(at);
  fs.renameSync(at('.emend-lock', name), at('.emend-lock', Object.assign(name.split('.'), fields).join('.')));
}

describe('8 processes adding to one counter lose no update', () => {
  async function race(argsOf, beforeStart = async () => {}) {
    const children = Array.from({ length: 8 }, (_, index) => start('count', ...argsOf(index)));
    await Promise.all(children.map((child) => child.line()));
    await beforeStart();
    for (const child of children) child.go();
    expect(await Promise.all(children.map((child) => child.ended))).toEqual(Array(8).fill(0));
  }

  test.each([
    ['storage', true],
    ['edit', false],
    ['edit', true],
  ])("through %s (against a killed holder's lock: %s)", async (kind, killed) => {
    const at = sandbox({ 'n.toml': 'count = 0\n' });
    const first = killed && (await (kind === 'edit' ? holder('file', at('n.toml')) : holder('write', at())));
    await race(
      () => [kind, 10, at('n.toml')],
      () => first && first.kill(),
    );
    expect(contents(at())).toEqual({ 'n.toml': 'count = 80\n' });
  });

  test('in two files that they name in opposite orders', async () => {
    const at = sandbox({ a: 'count = 0\n', b: 'count = 0\n' });
    await race((index) => ['files', 5, ...(index % 2 ? [at('a'), at('b')] : [at('b'), at('a')])]);
    expect(contents(at())).toEqual({ a: 'count = 40\n', b: 'count = 40\n' });
  });
});

describe('across processes', () => {
  test('readers share, and keep a writer out', async () => {
    const at = sandbox();
    await Promise.all([holder('read', at()), holder('read', at())]);
    const { lock } = openStorage(at());
    expect(await lock.tryRead(() => 7)).toEqual({ acquired: true, value: 7 });
    expect(await lock.tryWrite(() => expect.unreachable())).toEqual({ acquired: false });
  });

  test('a writer keeps all out, until a timeout or a signal', async () => {
    const at = sandbox();
    const { child } = await holder('write', at());
    const { lock } = openStorage(at());
    expect(await lock.tryRead(() => {})).toEqual({ acquired: false });
    const timedOut = await failure(lock.write(() => {}, { timeout: 30 }));
    expect(timedOut).toMatchObject({ code: 'LOCK_TIMEOUT', message: expect.stringContaining(`process ${child.pid}`) });
    const aborted = await failure(lock.read(() => {}, { signal: AbortSignal.timeout(30), timeout: Infinity }));
    expect(aborted.code).toBe('ABORTED');
    expect(claims(at)).toHaveLength(1);
  });

  test('a waiting writer goes before later readers', async () => {
    const at = sandbox();
    const reader = await holder('read', at());
    const writer = start('hold', 'write', at());
    await queued(at, 2);
    const { lock } = openStorage(at());
    expect(await lock.tryRead(() => {})).toEqual({ acquired: false });
    reader.go();
    expect(await writer.line()).toBe('held');
  });

  test('a dead holder is replaced with no wait', async () => {
    const at = sandbox();
    await (await holder('write', at())).kill();
    expect(claims(at)).toHaveLength(1);
    expect(await openStorage(at()).lock.tryWrite(() => {})).toMatchObject({ acquired: true });
    expect(contents(at())).toEqual({});
  });

  test.runIf(onLinux)('so is one whose process id is in use again', async () => {
    const at = sandbox();
    await (await holder('write', at())).kill();
    rewriteClaim(at, { 3: process.ppid });
    expect(await openStorage(at()).lock.tryWrite(() => {})).toMatchObject({ acquired: true });
  });

  test.runIf(onLinux)('and a terminated worker thread', async () => {
    const at = sandbox();
    const worker = new Worker(new URL('children/hold-in-worker.mjs', import.meta.url), { workerData: at() });
    await once(worker, 'message');
    const { lock } = openStorage(at());
    expect(await lock.tryWrite(() => {})).toEqual({ acquired: false });
    await worker.terminate();
    expect(await lock.write(() => 'mine')).toBe('mine');
  });

  test.each(['blocked', 'suspended'])('a %s holder is not displaced, however old its heartbeat', async (state) => {
    const at = sandbox();
    const slow = await holder('write', at(), 'blocked');
    if (state === 'suspended') slow.child.kill('SIGSTOP');
    if (onLinux) age(at);
    expect((await failure(openStorage(at()).lock.write(() => {}, { timeout: 50 }))).code).toBe('LOCK_TIMEOUT');
    slow.child.kill('SIGCONT');
    slow.go();
    expect(await slow.ended).toBe(0);
  });

  test('a holder on another host is judged by its heartbeat', async () => {
    const at = sandbox();
    await (await holder('write', at())).kill();
    rewriteClaim(at, { 2: 'elsewhere' });
    const { lock } = openStorage(at());
    expect(await lock.tryWrite(() => {})).toEqual({ acquired: false });
    age(at);
    expect(await lock.tryWrite(() => {})).toMatchObject({ acquired: true });
  });

  test("another host is judged by the file system's clock, not by its own or ours", async () => {
    const at = sandbox();
    await (await holder('write', at())).kill();
    rewriteClaim(at, { 2: 'elsewhere' });
    const { lock } = openStorage(at());
    const ahead = Date.now() + 3_600_000;
    const clock = vi.spyOn(Date, 'now').mockReturnValue(ahead);
    expect(await lock.tryWrite(() => {}).finally(() => clock.mockRestore())).toEqual({ acquired: false });

    const claim = at('.emend-lock', claims(at)[0]);
    const stats = { mtimeMs: ahead, ctimeMs: Date.now() - 60_000 };
    const { statSync } = fs;
    const stat = vi
      .spyOn(fs, 'statSync')
      .mockImplementation((...args) => (args[0] === claim ? stats : statSync(...args)));
    expect(await lock.tryWrite(() => {}).finally(() => stat.mockRestore())).toMatchObject({ acquired: true });
  });

  test('a holder keeps its heartbeat going', async () => {
    const at = sandbox();
    await holder('write', at());
    const beat = () => fs.statSync(at('.emend-lock', claims(at)[0])).mtimeMs;
    const first = beat();
    await vi.waitFor(() => expect(beat()).toBeGreaterThan(first), { timeout: 60_000 });
  });

  test.each(['SIGINT', 'SIGTERM'])('%s ends a blocked holder, and the next read clears its lock', async (signal) => {
    const at = sandbox({ a: 'old' });
    expect(await (await holder('file', at('a'), 'blocked')).kill(signal)).toBe(signal);
    await readSnapshot(at('a'));
    expect(contents(at())).toEqual({ a: 'old' });
  });

  test('a holder that exits leaves nothing', () => {
    const at = sandbox();
    attempt(at(), `await openStorage('.').lock.write(() => (console.log(1), process.exit()))`);
    expect(contents(at())).toEqual({});
  });

  test("a write leaves the process's listeners as they were, and hooks no signal meanwhile", () => {
    const code = `const hooks = () => process.eventNames().map((name) => [String(name), process.listenerCount(name)]);
      const before = hooks();
      const during = await openStorage('.').lock.write(async () => (await writeFileAtomic('a', 'new'), hooks()));
      return { before, during, after: hooks(), patched: Object.hasOwn(process, 'emit') };`;
    const { before, during, after, patched } = attempt(sandbox()(), code);
    expect({ after, patched }).toEqual({ after: before, patched: false });
    expect(during.filter(([name]) => name.startsWith('SIG'))).toEqual([]);
  });

  test('a synchronous write respects the lock of another process', async () => {
    const at = sandbox({ a: 'old' });
    await holder('file', at('a'));
    expect(() => writeFileAtomicSync(at('a'), 'new', { timeout: 20 })).toThrow(/waiting for the lock/);
    expect(fs.readFileSync(at('a'), 'utf8')).toBe('old');
  });
});

describe('within a process', () => {
  test('unrelated tasks exclude each other, in order, also through two storages', async () => {
    const at = sandbox();
    const log = [];
    const task = (name) => async () => void (log.push(name), await sleep(2), log.push(name));
    const modes = ['read', 'read', 'write', 'write', 'read'];
    await Promise.all(modes.map((mode, index) => openStorage(at()).lock[mode](task(index))));
    expect(log).toEqual([0, 1, 0, 1, 2, 2, 3, 3, 4, 4]);
  });

  test('a waiter can time out, abort or try', async () => {
    const { lock } = openStorage(sandbox()());
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    const held = lock.write(() => gate);
    expect(await lock.tryWrite(() => {})).toEqual({ acquired: false });
    expect((await failure(lock.read(() => {}, { timeout: 5 }))).code).toBe('LOCK_TIMEOUT');
    expect((await failure(lock.read(() => {}, { signal: AbortSignal.timeout(5) }))).code).toBe('ABORTED');
    release();
    await held;
    expect((await failure(lock.read(() => {}, { signal: AbortSignal.abort() }))).code).toBe('ABORTED');
    expect((await failure(lock.read(() => {}, { timeout: NaN }))).code).toBe('BAD_USAGE');
  });

  test('a chain may re-enter, and go from write to read, but not from read to write', async () => {
    const { lock } = openStorage(sandbox()());
    expect(await lock.write(() => lock.write(() => lock.read(() => lock.read(() => 'in'))))).toBe('in');
    expect((await failure(lock.read(() => lock.write(() => {})))).code).toBe('BAD_USAGE');
  });

  test('calls that re-enter side by side take turns', async () => {
    const { lock } = openStorage(sandbox()());
    let count = 0;
    const add = () => lock.write(async () => void (count = 1 + (await sleep(1, count))));
    await lock.write(() => Promise.all([add(), add(), add()]));
    expect(count).toBe(3);
  });

  test('a callback that outlives its holder has to wait like anyone else', async () => {
    const { lock } = openStorage(sandbox()());
    let open, late;
    await lock.write(
      () => void (late = new Promise((resolve) => (open = resolve)).then(() => lock.tryWrite(() => {}))),
    );
    expect(await lock.write(() => (open(), late))).toEqual({ acquired: false });
  });

  test("a task's error passes through and frees the lock, even that of a try", async () => {
    const at = sandbox();
    const error = new Error('mine');
    expect(await failure(openStorage(at()).lock.tryWrite(() => Promise.reject(error)))).toBe(error);
    expect(contents(at())).toEqual({});
  });

  test('a lost lock is an error before the write, and never an uncaught one', async () => {
    const at = sandbox({ a: 'old' });
    const task = async () => {
      fs.rmSync(at('.emend-lock'), { recursive: true });
      // Past the heartbeat, which finds no claim to refresh.
      await sleep(2200);
      expect((await failure(writeFileAtomic(at('a'), 'new'))).code).toBe('LOCK_LOST');
      expect(() => writeFileAtomicSync(at('a'), 'new')).toThrow(/lock was removed/);
    };
    expect((await failure(openStorage(at()).lock.write(task))).code).toBe('LOCK_LOST');
    expect(contents(at())).toEqual({ a: 'old' });
  });

  test('a lock lost while the data is written stops the rename', async () => {
    const at = sandbox({ a: 'old' });
    const data = async () => fs.rmSync(at('.a.emend-lock'), { recursive: true });
    expect((await failure(writeFileAtomic(at('a'), data))).code).toBe('LOCK_LOST');
    expect(contents(at())).toEqual({ a: 'old' });
  });

  test('a claim that cannot be removed at once is removed later', async () => {
    const at = sandbox();
    const rmdir = vi.spyOn(fs, 'rmdirSync').mockImplementation(() => {
      throw systemError('EBUSY');
    });
    await openStorage(at())
      .lock.write(() => {})
      .finally(() => rmdir.mockRestore());
    expect(claims(at)).toHaveLength(1);
    await queued(at, 0);
  });

  test('locking a missing file leaves no folder', async () => {
    const at = sandbox();
    await withFileLocks([at('x/y/a'), at('x/y/b'), at('x/z/c')], () => {});
    expect(fs.readdirSync(at())).toEqual([]);
  });
});

describe('a storage folder', () => {
  test('has an absolute, normalised path, which cannot change while it is locked', async () => {
    const at = sandbox();
    expect(openStorage('x/../y/').dir).toBe(`${process.cwd()}/y`);
    const storage = openStorage(at('one'));
    await storage.lock.read(() => expect(() => storage.setDir(at('two'))).toThrow(/while it is locked/));
    storage.setDir(`${at()}/./two/`);
    expect(storage.dir).toBe(at('two'));
    await storage.lock.write(() => {});
    expect(fs.readdirSync(at())).toEqual(['one', 'two']);
    expect(() => openStorage('')).toThrow(/not empty/);
  });

  function linked() {
    const at = sandbox({ 'store/a': '1', 'store/.b/c': '2', 'outside/keep': '3' });
    fs.symlinkSync(at('outside'), at('store/folder-link'));
    fs.symlinkSync(at('outside/keep'), at('store/.b/file-link'));
    return [at, openStorage(at('store'))];
  }

  test('clear empties all but the lock, and follows no link', async () => {
    const [at, storage] = linked();
    await storage.lock.write(async () => {
      await storage.clear();
      expect(fs.readdirSync(storage.dir)).toEqual(['.emend-lock']);
    });
    expect(fs.readdirSync(storage.dir)).toEqual([]);
    expect(contents(at())).toEqual({ 'outside/keep': '3' });
  });

  test.each([false, true])('delete removes all, and follows no link (within the lock: %s)', async (within) => {
    const [at, storage] = linked();
    await (within ? storage.lock.write(() => storage.delete()) : storage.delete());
    await storage.delete();
    expect(fs.readdirSync(at(), { recursive: true })).toEqual(['outside', 'outside/keep']);
  });

  test('clear and delete wait for a reader', async () => {
    const [, storage] = linked();
    await holder('read', storage.dir);
    expect((await failure(storage.clear({ timeout: 10 }))).code).toBe('LOCK_TIMEOUT');
    expect((await failure(storage.delete({ timeout: 10 }))).code).toBe('LOCK_TIMEOUT');
    expect(fs.readdirSync(storage.dir)).toContain('a');
  });

  test('a link in the place of the lock is not followed', async () => {
    const [at, storage] = linked();
    fs.symlinkSync(at('outside'), at('store/.emend-lock'));
    expect((await failure(storage.clear())).code).toBe('IO_ERROR');
    expect(fs.readdirSync(at('outside'))).toEqual(['keep']);
  });
});
