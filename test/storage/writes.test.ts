import fs from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { commitFiles } from '../../src/storage/commit.js';
import { isUnwritable } from '../../src/storage/errors.js';
import { withFileLocks } from '../../src/storage/file-lock.js';
import { writeFileAtomic, writeFileAtomicSync, writeFilesAtomic } from '../../src/storage/index.js';
import { readSnapshot, readSnapshotOrMissing } from '../../src/storage/snapshot.js';
import { commitFileSync } from '../../src/storage/sync.js';
import { attempt, canMount, contents, failure, isRoot, modeOf, NOBODY } from './helpers.js';
import { sandbox, systemError, withMounts } from './helpers.js';

afterEach(() => vi.restoreAllMocks());

/** Makes the next `times` renames onto `target` fail. */
function failRenames(target, code, times = Infinity) {
  const { renameSync } = fs;
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (to === target && times-- > 0) throw systemError(code);
    renameSync(from, to);
  });
}

describe.each([
  ['writeFileAtomic', writeFileAtomic],
  ['writeFileAtomicSync', async (...args) => writeFileAtomicSync(...args)],
])('%s', (_, write) => {
  test('makes missing folders, and takes a name of the greatest length', async () => {
    const at = sandbox();
    const name = `x/y/${'é'.repeat(127)}`;
    expect(await write(at(name), 'größe')).toEqual({ changed: true, inPlace: false });
    expect(contents(at())).toEqual({ [name]: 'größe' });
  });

  test('syncs the file, renames it from beside its target, and syncs the folder', async () => {
    const at = sandbox({ a: 'old' });
    const log = [];
    for (const name of ['fsync', 'fsyncSync', 'renameSync']) {
      const real = fs[name];
      vi.spyOn(fs, name).mockImplementation((first, ...rest) => {
        log.push(name === 'renameSync' ? first : fs.fstatSync(first).isFile() ? 'sync file' : 'sync folder');
        return real(first, ...rest);
      });
    }
    await write(at('a'), Uint8Array.of(1, 2));
    expect(log).toEqual(['sync file', expect.stringContaining(at('.a.emend-')), 'sync folder']);
  });

  test('keeps symlinks, also a chain that ends nowhere yet', async () => {
    const at = sandbox({ 'real/a': 'old' });
    const links = { a: 'real/a', b: 'c', c: 'real/new/b' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    await write(at('a'), 'one');
    await write(at('b'), 'two');
    expect(contents(at())).toEqual({ 'real/a': 'one', 'real/new/b': 'two' });
    for (const [name, target] of Object.entries(links)) expect(fs.readlinkSync(at(name))).toBe(target);
  });

  test.each([0o600, 0o666, 0o2750])('keeps the mode %i and the owner', async (mode) => {
    const at = sandbox({ a: 'old' });
    if (isRoot) fs.chownSync(at('a'), 1234, 5678);
    fs.chmodSync(at('a'), mode);
    const before = fs.statSync(at('a'));
    await write(at('a'), 'new');
    expect(fs.statSync(at('a'))).toMatchObject({ mode: before.mode, uid: before.uid, gid: before.gid });
  });

  test('does not rewrite an unchanged file', async () => {
    const at = sandbox({ a: 'same' });
    const { ino, mtimeMs } = fs.statSync(at('a'));
    expect(await write(at('a'), 'same')).toEqual({ changed: false, inPlace: false });
    expect(fs.statSync(at('a'))).toMatchObject({ ino, mtimeMs });
  });

  test('refuses a read-only file, a folder, a loop of links and bad arguments', async () => {
    const at = sandbox({ a: 'old', 'folder/b': 'old' });
    fs.chmodSync(at('a'), 0o444);
    fs.symlinkSync('loop', at('loop'));
    expect(isUnwritable(await failure(write(at('a'), 'new')))).toBe(true);
    for (const name of ['folder', 'loop', 'a/b']) expect((await failure(write(at(name), ''))).code).toBe('NOT_A_FILE');
    for (const data of [null, undefined, 1, {}]) expect((await failure(write(at('c'), data))).code).toBe('BAD_USAGE');
    for (const file of ['', 'a\0', undefined]) expect((await failure(write(file, ''))).code).toBe('BAD_USAGE');
    expect((await failure(write(at('c'), '', { timeout: '5' }))).code).toBe('BAD_USAGE');
    expect(contents(at())).toEqual({ a: 'old', 'folder/b': 'old' });
  });

  test.each(['EPERM', 'EBUSY'])('retries a passing %s', async (code) => {
    const at = sandbox({ a: 'old' });
    failRenames(at('a'), code, 3);
    expect(await write(at('a'), 'new')).toEqual({ changed: true, inPlace: false });
    expect(contents(at())).toEqual({ a: 'new' });
  });

  test('gives up on a lasting EPERM', async () => {
    const at = sandbox({ a: 'old' });
    failRenames(at('a'), 'EPERM');
    expect((await failure(write(at('a'), 'new'))).code).toBe('READ_ONLY');
    expect(contents(at())).toEqual({ a: 'old' });
  });

  test('on EXDEV backs up, writes in place, and says so', async () => {
    const at = sandbox({ a: 'oldest' });
    fs.chmodSync(at('a'), 0o640);
    failRenames(at('a'), 'EXDEV');
    await write(at('a'), 'older');
    expect(await write(at('a'), 'new')).toEqual({ changed: true, inPlace: true, backup: at('a.previous.bak') });
    expect(contents(at())).toEqual({ a: 'new', 'a.previous.bak': 'older' });
    expect(modeOf(at('a.previous.bak'))).toBe(0o640);
  });

  test('takes back a write in place that fails halfway', async () => {
    const at = sandbox({ a: 'old text' });
    failRenames(at('a'), 'EXDEV');
    const { ftruncateSync } = fs;
    vi.spyOn(fs, 'ftruncateSync').mockImplementation((fd, length) => {
      if (length === 3) throw systemError('ENOSPC');
      ftruncateSync(fd, length);
    });
    expect((await failure(write(at('a'), 'new'))).code).toBe('DISK_FULL');
    expect(contents(at())).toEqual({ a: 'old text' });
  });
});

describe('streams', () => {
  const slowly = (...parts) =>
    Readable.from(parts).map(async (part) => {
      await new Promise(setImmediate);
      if (part instanceof Error) throw part;
      return part;
    });

  test.each([
    ['a Readable', () => Readable.from(['n', Buffer.from('ew')])],
    ['a web stream', () => new Blob(['new']).stream()],
    ['a function that only writes', () => async (out) => void (out.write('n'), out.write('ew'))],
    ['a function that leaves a pipe running', () => async (out) => void slowly('n', 'ew').pipe(out)],
    ['a function that ends the stream', () => (out) => pipeline(Readable.from(['n', 'ew']), out)],
  ])('%s is written, but not a second time', async (_, data) => {
    const at = sandbox({ a: 'old' });
    expect((await writeFileAtomic(at('a'), data())).changed).toBe(true);
    expect((await writeFileAtomic(at('a'), data())).changed).toBe(false);
    expect(contents(at())).toEqual({ a: 'new' });
  });

  const error = systemError('ENOENT');
  test.each([
    [
      'a generator',
      () =>
        (async function* () {
          yield 'n';
          throw error;
        })(),
    ],
    [
      'a function',
      () => async (out) => {
        out.write('n');
        throw error;
      },
    ],
    ['a function that destroys the stream', () => async (out) => void out.destroy(error)],
    ['a pipe that was left running', () => async (out) => void slowly('n', error).pipe(out)],
    ['a stream that has failed already', () => new Readable().destroy(error)],
  ])('the error of %s passes unchanged, and nothing is written', async (_, data) => {
    const at = sandbox({ a: 'old', b: 'old' });
    expect(await failure(writeFilesAtomic({ [at('a')]: 'new', [at('x/b')]: data() }))).toBe(error);
    expect(contents(at())).toEqual({ a: 'old', b: 'old' });
    expect(fs.readdirSync(at())).toEqual(['a', 'b']);
  });
});

test('of many writes at once, the last one called wins', async () => {
  const at = sandbox();
  await Promise.all(Array.from({ length: 50 }, (_, index) => writeFileAtomic(at('a'), String(index))));
  expect(contents(at())).toEqual({ a: '49' });
});

test('a mode counts only for a file that is created', () => {
  const at = sandbox({ a: 'old' });
  fs.chmodSync(at('a'), 0o640);
  for (const name of ['a', 'b']) commitFileSync({ file: at(name), data: 'new', mode: 0o600 });
  expect([modeOf(at('a')), modeOf(at('b'))]).toEqual([0o640, 0o600]);
});

test('two names of one file are refused', async () => {
  const at = sandbox({ a: 'old' });
  fs.symlinkSync('a', at('link'));
  expect((await failure(writeFilesAtomic({ [at('a')]: '1', [at('link')]: '2' }))).code).toBe('BAD_USAGE');
});

test('writing many files never lists their folder, and needs few descriptors', () => {
  const at = sandbox();
  const code = `const { readdirSync } = fs;
    let listed = 0;
    fs.readdirSync = (path) => (path === process.cwd() && listed++, readdirSync(path));
    await writeFilesAtomic(Object.fromEntries(Array.from({ length: 300 }, (_, i) => ['f' + i, 'new'])));
    return { listed, files: readdirSync('.').length };`;
  expect(attempt(at(), code, ['sh', '-c', 'ulimit -n 100; exec "$@"', 'sh'])).toEqual({ listed: 0, files: 300 });
});

describe('a guarded commit', () => {
  test.each([
    ['changed', 'a', (file) => fs.writeFileSync(file, 'own'), { a: 'own' }],
    ['deleted', 'a', (file) => fs.rmSync(file), {}],
    ['created', 'c', (file) => fs.writeFileSync(file, ''), { a: 'old', c: '' }],
  ])('keeps what its owner did when a file is %s at the last moment', async (what, name, act, left) => {
    const at = sandbox({ a: 'old', b: 'old' });
    const expected = await readSnapshotOrMissing(at(name));
    const changes = [
      { file: at('b'), data: 'new', backup: 'v1' },
      { file: at(name), data: async (out) => void (out.write('new'), act(at(name))), expected },
    ];
    const error = await failure(commitFiles(changes));
    expect(error).toMatchObject({ code: 'FILE_CHANGED', file: at(name), reason: expect.stringContaining(what) });
    expect(() => commitFileSync({ file: at(name), data: 'new', expected })).toThrow(what);
    expect(contents(at())).toEqual({ b: 'old', ...left });
  });

  test('finds the change of a synchronous write that passed it in this process', async () => {
    const at = sandbox({ a: 'old' });
    const task = async () => {
      const expected = await readSnapshot(at('a'));
      await commitFiles([{ file: at('a'), expected, data: async () => void writeFileAtomicSync(at('a'), 'sync') }]);
    };
    expect((await failure(withFileLocks(at('a'), task))).code).toBe('FILE_CHANGED');
    expect(contents(at())).toEqual({ a: 'sync' });
  });

  test('works from an exit handler while a write is under way', async () => {
    const at = sandbox({ a: 'old' });
    const code = `process.on('exit', () => console.log(writeFileAtomicSync('a', 'at exit').changed));
      await writeFileAtomic('a', async () => process.exit());`;
    expect(attempt(at(), code)).toBe(true);
    expect((await readSnapshot(at('a'))).text).toBe('at exit');
    expect(contents(at())).toEqual({ a: 'at exit' });
  });
});

describe('backups and companions', () => {
  test('a backup never overwrites another, and is made only for a change', async () => {
    const at = sandbox({ 'a.toml': 'one' });
    const save = async (data) => (await commitFiles([{ file: at('a.toml'), data, backup: 'v2' }]))[0].backup;
    expect([await save('two'), await save('two')]).toEqual([at('a.toml.v2.bak'), undefined]);
    expect(await save('three')).toBe(at('a.toml.v2.2.bak'));
    const [odd] = await commitFiles([{ file: at('a.toml'), data: 'two', backup: '../x' }]);
    expect(odd.backup).toBe(at('a.toml..._x.bak'));
    expect(contents(at())).toMatchObject({ 'a.toml': 'two', 'a.toml.v2.bak': 'one', 'a.toml.v2.2.bak': 'two' });
  });

  test('they are no more readable than any original, even where an older one was', async () => {
    const at = sandbox({ a: 'old', b: 'old', undo: 'old' });
    fs.chmodSync(at('a'), 0o740);
    fs.chmodSync(at('b'), 0o604);
    await commitFiles([
      { file: at('a'), data: 'new', backup: 'v1' },
      { file: at('undo'), data: 'new', companionOf: [at('a'), at('b')] },
    ]);
    expect([modeOf(at('a.v1.bak')), modeOf(at('undo'))]).toEqual([0o640, 0o600]);
  });

  test("a link in a companion's place is replaced, not followed", async () => {
    const at = sandbox({ a: 'old', other: 'keep' });
    if (isRoot) fs.chownSync(at('a'), NOBODY, NOBODY);
    fs.symlinkSync('other', at('undo'));
    await commitFiles([{ file: at('undo'), data: 'new', companionOf: at('a') }]);
    expect(contents(at())).toEqual({ a: 'old', other: 'keep', undo: 'new' });
  });
});

describe('real limits', () => {
  test('without permission, reading and writing each say so, and a read-only folder can be read', () => {
    const at = sandbox({ secret: 'old', 'shut/a': 'old' });
    fs.chmodSync(at('secret'), 0o000);
    fs.chmodSync(at('shut'), 0o555);
    const outcomes = [`readSnapshot('secret')`, `writeFileAtomic('shut/a', 'new')`, `readSnapshot('shut/a')`].map(
      (call) => attempt(at(), `await dropRoot(); return await ${call}`),
    );
    fs.chmodSync(at('shut'), 0o755);
    expect(outcomes).toMatchObject([{ code: 'PERMISSION_DENIED' }, { code: 'READ_ONLY' }, { text: 'old' }]);
  });

  test.runIf(isRoot)("another user's file stays theirs", () => {
    const at = sandbox({ a: 'old' });
    fs.chmodSync(at(), 0o777);
    fs.chownSync(at('a'), 1234, 5678);
    fs.chmodSync(at('a'), 0o660);
    expect(attempt(at(), `await dropRoot(5678); return writeFileAtomic('a', 'new')`)).toMatchObject({ inPlace: true });
    expect(fs.statSync(at('a'))).toMatchObject({ uid: 1234, gid: 5678 });
    expect(fs.statSync(at('a.previous.bak'))).toMatchObject({ gid: 5678, mode: 0o100660 });
  });

  test.runIf(isRoot)('a user clears up after a crash of root in their folder', () => {
    const at = sandbox({ a: 'old' });
    for (const path of [at(), at('a')]) fs.chownSync(path, NOBODY, NOBODY);
    const crash = `process.umask(0o077); await writeFileAtomic('a', async () => process.kill(process.pid, 'SIGKILL'))`;
    expect(() => attempt(at(), crash)).toThrow('ended with null');
    attempt(at(), `await dropRoot(); await writeFileAtomic('a', 'new', { timeout: 0 })`);
    expect(contents(at())).toEqual({ a: 'new' });
  });

  test('a limit on file size is an error, not the end of the process', () => {
    const at = sandbox({ a: 'old' });
    const limited = ['sh', '-c', 'ulimit -f 8; exec "$@"', 'sh'];
    expect(attempt(at(), `await writeFileAtomic('a', Buffer.alloc(1e5))`, limited).code).toBe('DISK_FULL');
    expect(contents(at())).toEqual({ a: 'old' });
  });

  test.runIf(canMount)('a full disk loses nothing', () => {
    const at = sandbox({ 'disk/.keep': '' });
    const code = `const error = await writeFilesAtomic({ 'disk/a': 'new', 'disk/b': Buffer.alloc(1e6) }).catch((e) => e);
      return [error.code, fs.readdirSync('disk'), fs.readFileSync('disk/a', 'utf8')];`;
    const mounts = withMounts('mount -t tmpfs -o size=64k none disk; printf old > disk/a');
    expect(attempt(at(), code, mounts)).toEqual(['DISK_FULL', ['a'], 'old']);
  });

  test.runIf(canMount)('a bind-mounted file is written in place', () => {
    const at = sandbox({ host: 'old text', a: '', b: 'old' });
    const results = attempt(at(), `return writeFilesAtomic({ a: 'new', b: 'new' })`, withMounts('mount --bind host a'));
    expect(results).toMatchObject({ a: { inPlace: true }, b: { inPlace: false } });
    expect(contents(at())).toEqual({ host: 'new', a: '', 'a.previous.bak': 'old text', b: 'new' });
  });

  test.runIf(canMount)('a read-only file system is unwritable', () => {
    const at = sandbox({ 'disk/a': 'old' });
    const mounts = withMounts('mount --bind disk disk; mount -o remount,ro,bind disk');
    expect(attempt(at(), `await writeFileAtomic('disk/a', 'new')`, mounts).code).toBe('READ_ONLY');
  });
});
