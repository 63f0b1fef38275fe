import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commitFiles } from '../../src/storage/commit.js';
import { readDocument, writeFileAtomic } from '../../src/storage/index.js';
import { readSnapshot } from '../../src/storage/snapshot.js';
import { readSnapshotSync } from '../../src/storage/sync.js';
import { attempt, contents, failure, isRoot, NOBODY, sandbox } from './helpers.js';

const sha = (text) => createHash('sha256').update(text).digest('hex');
const fifo = (path) => execFileSync('mkfifo', [path]);
const giant = (path) => (fs.writeFileSync(path, '{'), fs.truncateSync(path, 2 ** 40));
const STRAYS = [
  ['a pipe', fifo],
  ['a sparse giant', giant],
  ['a link to a device', (path) => fs.symlinkSync('/dev/zero', path)],
  ['a folder', (path) => fs.mkdirSync(path)],
];
const RECORD = 'conf/.a.emend-transaction';

describe.each(STRAYS)('%s', (_, make) => {
  test('is refused as a config', async () => {
    const file = sandbox()('a.toml');
    make(file);
    const code = make === giant ? 'LIMIT_EXCEEDED' : 'NOT_A_FILE';
    expect(await failure(readDocument(file))).toMatchObject({ code, file });
    expect(() => readSnapshotSync(file)).toThrow(expect.objectContaining({ code }));
  });

  test('is refused as a transaction record', async () => {
    const at = sandbox({ 'conf/a': 'old' });
    make(at(RECORD));
    for (const access of [readSnapshot, (file) => writeFileAtomic(file, 'new')]) {
      const error = await failure(access(at('conf/a')));
      expect(error).toMatchObject({ code: 'RECOVERY_FAILED', message: expect.stringContaining(at(RECORD)) });
    }
  });

  test('is passed over as a note in the lock, and as a step of a record', async () => {
    const record = { version: 1, id: 'x-1', members: ['a'], steps: [{ path: 'b', old: sha('1'), new: sha('2') }] };
    const at = sandbox({ 'conf/a': 'old', [RECORD]: JSON.stringify(record) });
    fs.mkdirSync(at('conf/.a.emend-lock'));
    make(at('conf/.a.emend-lock/x-1.temps'));
    make(at('conf/b'));
    expect((await readSnapshot(at('conf/a'))).text).toBe('old');
  });
});

test('a stream that is named on purpose is read, and so is the null device', async () => {
  const at = sandbox();
  const code = `return (await readDocument('/dev/stdin', { format: 'toml' })).toJS()`;
  expect(attempt(at(), code, ['sh', '-c', 'echo "a = 1" | "$@"', 'sh'])).toEqual({ a: 1 });
  fs.symlinkSync('/dev/null', at('a.toml'));
  expect((await readDocument(at('a.toml'))).toJS()).toEqual({});
});

describe('a planted record', () => {
  /** A record that turns `path` from "mine" into "theirs", with its temp files in `folder`. */
  function planted(path, folder = 'conf', files = {}) {
    const name = path.split('/').at(-1);
    const steps = [{ path, old: sha('mine'), new: sha('theirs') }];
    return sandbox({
      'conf/a': 'old',
      'outside/notes': 'mine',
      [RECORD]: JSON.stringify({ version: 1, id: 'x-1', members: ['a', path], steps }),
      [`${folder}/.${name}.emend-x-1-old.tmp`]: '',
      [`${folder}/.${name}.emend-x-1-new.tmp`]: 'theirs',
      ...files,
    });
  }
  const pointer = (leader) => JSON.stringify({ version: 1, id: 'x-1', leader });
  const BESIDE = { 'conf/.notes.emend-transaction': pointer('a') };

  test.each([fs.symlinkSync, fs.linkSync])('does not write through a link (%o)', async (link) => {
    const at = planted('notes', 'conf', BESIDE);
    link(at('outside/notes'), at('conf/notes'));
    if (isRoot) fs.chownSync(at('conf/.notes.emend-x-1-new.tmp'), 0, NOBODY);
    await readSnapshot(at('conf/a'));
    expect(contents(at('outside'))).toEqual({ notes: 'mine' });
  });

  test.each([
    ['has no marker', '../outside/notes', {}],
    ['is reached by a link', 'door/notes', {}],
    ['belongs to another record', '../outside/notes', { 'outside/.notes.emend-transaction': pointer('other') }],
  ])('leaves alone a folder that %s', async (_, path, files) => {
    const at = planted(path, 'outside', files);
    fs.symlinkSync(at('outside'), at('conf/door'));
    const before = contents(at('outside'));
    await readSnapshot(at('conf/a'));
    expect(contents(at('outside'))).toEqual(before);
  });

  test.runIf(isRoot).each([
    [0o644, 'mine'],
    [0o666, 'theirs'],
  ])('writes into a file only if its author could have (mode %i)', async (mode, text) => {
    const at = planted('notes', 'conf', { ...BESIDE, 'conf/notes': 'mine' });
    fs.chmodSync(at('conf/notes'), mode);
    fs.chownSync(at('conf/.notes.emend-x-1-new.tmp'), NOBODY, NOBODY);
    await readSnapshot(at('conf/a'));
    expect(fs.readFileSync(at('conf/notes'), 'utf8')).toBe(text);
  });

  test('cannot make a read wait for its own lock under another name', async () => {
    const record = { version: 1, id: 'x-1', members: ['a', 'self/a'], steps: [] };
    const at = sandbox({ 'conf/a': 'old', [RECORD]: JSON.stringify(record) });
    fs.symlinkSync('.', at('conf/self'));
    expect((await readSnapshot(at('conf/a'))).text).toBe('old');
  });
});

test("a planted note removes no temp file of another folder's or another file's write", async () => {
  const temps = { 'outside/.b.emend-x-1-old.tmp': 'needed', 'conf/.c.emend-x-1-old.tmp': 'needed' };
  const note = { 'conf/.a.emend-lock/x-1.temps': '../outside/b\0c' };
  const at = sandbox({ 'conf/a': 'old', 'conf/.c.emend-transaction': '', ...temps, ...note });
  await readSnapshot(at('conf/a'));
  expect(contents(at())).toEqual({ 'conf/a': 'old', 'conf/.c.emend-transaction': '', ...temps });
});

test("what a link in a companion's place points at is not copied to a backup", async () => {
  const at = sandbox({ 'conf/a': 'old', secret: 'hidden' });
  fs.symlinkSync(at('secret'), at('conf/undo'));
  await commitFiles([{ file: at('conf/undo'), data: 'new', companionOf: at('conf/a'), backup: 'unread' }]);
  expect(contents(at('conf'))).toEqual({ a: 'old', undo: 'new' });
});
