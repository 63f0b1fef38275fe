import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commitFiles } from '../../src/storage/commit.js';
import { writeFileAtomic, writeFileAtomicSync, writeFilesAtomic } from '../../src/storage/index.js';
import { contents, isRoot, modeOf, NOBODY, sandbox } from './helpers.js';

function withModes(modes) {
  const at = sandbox(Object.fromEntries(Object.keys(modes).map((name) => [name, 'old'])));
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
  return at;
}

describe('a new file', () => {
  test.each([
    [{ a: 0o600 }, 0o600],
    [{ a: 0o750, b: 0o644 }, 0o640],
    [{ a: 0o640, b: 0o604 }, 0o600],
  ])('is as private as the files written with it (%o)', async (modes, mode) => {
    const at = withModes(modes);
    await writeFilesAtomic(Object.fromEntries(['sub/new', ...Object.keys(modes)].map((name) => [at(name), 'new'])));
    expect(modeOf(at('sub/new'))).toBe(mode);
    for (const name in modes) expect(modeOf(at(name))).toBe(modes[name]);
  });

  test('has the usual mode beside public files', async () => {
    const at = withModes({ a: 0o777 });
    await writeFileAtomic(at('alone'), 'new');
    await writeFilesAtomic({ [at('a')]: 'new', [at('b')]: 'new' });
    expect(modeOf(at('b'))).toBe(modeOf(at('alone')));
  });

  test('takes the mode and the owner of a private file that it replaces', async () => {
    const at = withModes({ a: 0o640 });
    if (isRoot) fs.chownSync(at('a'), NOBODY, NOBODY);
    const { mode, uid, gid } = fs.statSync(at('a'));
    await commitFiles([
      { file: at('a'), data: null, backup: 'v1' },
      { file: at('b'), data: 'new' },
    ]);
    for (const name of ['b', 'a.v1.bak']) expect(fs.statSync(at(name))).toMatchObject({ mode, uid, gid });
  });

  test('is as private as a source that is not written, and can be written again', async () => {
    const at = withModes({ a: 0o400 });
    await commitFiles([{ file: at('b'), data: 'new', sources: [at('a')] }]);
    expect(modeOf(at('b'))).toBe(0o600);
  });
});

describe.runIf(spawnSync('setfacl', ['--version']).status === 0)('a POSIX ACL', () => {
  const setAcl = (...args) => execFileSync('setfacl', args);
  const aclOf = (file) => execFileSync('getfacl', ['-cnp', file], { encoding: 'utf8' }).trim().split('\n');
  const SHARED = ['user::rw-', 'user:12345:rw-', 'group::---', 'mask::rw-', 'other::---'];

  test.each([writeFileAtomic, writeFileAtomicSync])('stays through %o', async (write) => {
    const at = withModes({ 'a b\nc': 0o600 });
    setAcl('-m', 'u:12345:rw', at('a b\nc'));
    expect(await write(at('a b\nc'), 'new')).toEqual({ changed: true, inPlace: false });
    expect(aclOf(at('a b\nc'))).toEqual(SHARED);
    expect(contents(at())).toEqual({ 'a b\nc': 'new' });
  });

  test('goes to backups and new files, and a companion of several files is private', async () => {
    const at = withModes({ a: 0o600, b: 0o664 });
    setAcl('-m', 'u:12345:rw', at('a'));
    await commitFiles([
      { file: at('a'), data: 'new', backup: 'v1' },
      { file: at('b'), data: 'new' },
      { file: at('c'), data: 'new' },
      { file: at('undo'), data: 'new', companionOf: [at('b'), at('a')] },
    ]);
    for (const name of ['a', 'a.v1.bak', 'c']) expect(aclOf(at(name))).toEqual(SHARED);
    expect([modeOf(at('b')), modeOf(at('undo'))]).toEqual([0o664, 0o600]);
  });

  test('of the folder lets nobody into a file that did not have it', async () => {
    const at = withModes({ a: 0o640 });
    setAcl('-dm', 'u:12345:rw', at());
    await writeFileAtomic(at('a'), 'new');
    expect(aclOf(at('a'))).toEqual(['user::rw-', 'group::r--', 'other::---']);
  });
});

describe('a backup with the same content', () => {
  const save = async (at, data) => (await commitFiles([{ file: at('a'), data, backup: 'v1' }]))[0].backup;

  test('is named, and not made again', async () => {
    const at = sandbox({ a: 'old', 'a.v1.bak': 'odd', 'a.v1.2.bak': 'old' });
    expect(await save(at, 'new')).toBe(at('a.v1.2.bak'));
    expect(contents(at())).toEqual({ a: 'new', 'a.v1.bak': 'odd', 'a.v1.2.bak': 'old' });
  });

  test.each([fs.symlinkSync, fs.linkSync])('does not count if it is a link to the file (%o)', async (link) => {
    const at = sandbox({ a: 'x' });
    link(link === fs.linkSync ? at('a') : 'a', at('a.v1.bak'));
    expect(await save(at, 'new')).toBe(at('a.v1.2.bak'));
  });

  test.runIf(isRoot)("does not count if it is a stranger's", async () => {
    const at = sandbox({ a: 'old', 'a.v1.bak': 'old' });
    fs.chownSync(at('a.v1.bak'), NOBODY, NOBODY);
    expect(await save(at, 'new')).toBe(at('a.v1.2.bak'));
  });
});
