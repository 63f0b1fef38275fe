import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { editFile, readDocument } from '../../src/storage/index.js';
import { attempt, contents, failure, sandbox, script } from './helpers.js';

const TEXT = '# The port.\nport = 80\n';
const EDITED = '# The port.\nport = 8080\n';
const setPort = (doc) => doc.set('port', 8080);

describe.each([
  ['readDocument', readDocument],
  ['editFile', (file, options) => editFile(file, setPort, options)],
])('%s', (_, access) => {
  test.each([
    ['a missing file', 'x/y/none.toml', 'FILE_NOT_FOUND', /no such file/],
    ['a link to nothing', 'dangling.toml', 'FILE_NOT_FOUND', /no such file/],
    ['a folder', 'folder', 'NOT_A_FILE', /a folder, not a file/],
    ['a path through a file', 'a.toml/b.toml', 'NOT_A_FILE', /where a folder should be/],
    ['an unknown extension', 'folder/a.txt', 'UNKNOWN_FORMAT', /give the format/],
    ['a broken file', 'broken.toml', 'PARSE_ERROR', /TOML/],
  ])('names %s, and leaves nothing behind', async (_, name, code, reason) => {
    const at = sandbox({ 'a.toml': TEXT, 'folder/a.txt': TEXT, 'broken.toml': 'port = \n' });
    fs.symlinkSync('none', at('dangling.toml'));
    const before = fs.readdirSync(at(), { recursive: true });
    expect(await failure(access(at(name)))).toMatchObject({
      code,
      file: at(name),
      reason: expect.stringMatching(reason),
    });
    expect(fs.readdirSync(at(), { recursive: true })).toEqual(before);
  });

  test('refuses a file over the size limit', async () => {
    const at = sandbox({ 'a.toml': TEXT });
    expect((await failure(access(at('a.toml'), { limits: { maxBytes: 10 } }))).code).toBe('LIMIT_EXCEEDED');
  });
});

test('the format is what the option says, or else the name that the caller gave', async () => {
  const at = sandbox({ apprc: TEXT });
  fs.symlinkSync('apprc', at('link.toml'));
  expect((await readDocument(at('apprc'), { format: 'toml' })).get('port')).toBe(80);
  await editFile(at('link.toml'), setPort);
  expect(contents(at())).toEqual({ apprc: EDITED });
});

test('a process that only reads loads nothing that locks or commits', () => {
  const at = sandbox({ 'a.toml': TEXT });
  const { stdout } = spawnSync(process.execPath, [script('list-modules'), at('a.toml')], { encoding: 'utf8' });
  expect(stdout).toContain('storage/snapshot.js');
  expect(stdout).not.toMatch(/iconv-lite|storage\/(lock|file-lock|commit|transaction|write-data|stray-bytes)\.js/);
});

describe('editFile', () => {
  test('tells what the edit warned of and dropped', async () => {
    const at = sandbox({ 'a.yaml': '# Why\na: !secret x\nb: 1\n' });
    expect(await editFile(at('a.yaml'), (doc) => doc.remove('a'))).toMatchObject({
      warnings: [expect.stringContaining('!secret')],
      problems: [{ code: 'MARK_LOST', path: ['a'] }],
      droppedComments: ['# Why'],
    });
  });

  test('writes no file with more entries than it would open', async () => {
    const at = sandbox({ 'a.toml': TEXT });
    const grow = editFile(at('a.toml'), (doc) => doc.set('a', Array(20).fill(0)), { limits: { maxEntries: 10 } });
    await expect(grow).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    expect(contents(at())).toEqual({ 'a.toml': TEXT });
  });

  test('awaits the edit, writes it, and gives the diff', async () => {
    const at = sandbox({ 'a.toml': TEXT });
    const result = await editFile(at('a.toml'), async (doc) => setPort(await Promise.resolve(doc)));
    expect(result).toEqual({
      changed: true,
      inPlace: false,
      warnings: [],
      problems: [],
      droppedComments: [],
      diff: expect.stringContaining('-port = 80\n+port = 8080\n'),
    });
    expect(contents(at())).toEqual({ 'a.toml': EDITED });
  });

  test('fills an empty file', async () => {
    const at = sandbox({ 'a.toml': '' });
    await editFile(at('a.toml'), setPort);
    expect(contents(at())).toEqual({ 'a.toml': 'port = 8080\n' });
  });

  test('writes nothing in a dry run, without a change, or when the edit throws', async () => {
    const at = sandbox({ 'a.toml': TEXT });
    const { ino, mtimeMs } = fs.statSync(at('a.toml'));
    const error = new Error('mine');
    const dry = await editFile(at('a.toml'), setPort, { dryRun: true });
    expect(dry).toMatchObject({ changed: true, diff: expect.stringContaining('+port = 8080') });
    expect(await editFile(at('a.toml'), (doc) => doc.set('port', 80))).toMatchObject({ changed: false, diff: '' });
    expect(await failure(editFile(at('a.toml'), (doc) => setPort(doc) && Promise.reject(error)))).toBe(error);
    expect((await failure(editFile(at('a.toml'), { port: 1 }))).code).toBe('BAD_USAGE');
    expect(contents(at())).toEqual({ 'a.toml': TEXT });
    expect(fs.statSync(at('a.toml'))).toMatchObject({ ino, mtimeMs });
  });

  test('keeps what an editor saved meanwhile, even at the same size and time', async () => {
    const at = sandbox({ 'a.toml': TEXT });
    fs.utimesSync(at('a.toml'), 1, 1);
    const theirs = TEXT.replace('80', '81');
    const edit = (doc) => {
      setPort(doc);
      fs.writeFileSync(at('a.toml'), theirs);
      fs.utimesSync(at('a.toml'), 1, 1);
    };
    expect((await failure(editFile(at('a.toml'), edit))).code).toBe('FILE_CHANGED');
    expect(contents(at())).toEqual({ 'a.toml': theirs });
  });

  test('loses no update among tasks of one process, whatever they call the file', async () => {
    const at = sandbox({ 'a.toml': 'count = 0\n' });
    fs.symlinkSync('a.toml', at('link.toml'));
    const add = (name) => editFile(at(name), (doc) => doc.update('count', (count) => count + 1));
    await Promise.all(Array.from({ length: 20 }, (_, index) => add(index % 2 ? 'a.toml' : 'link.toml')));
    expect(contents(at())).toEqual({ 'a.toml': 'count = 20\n' });
  });

  test('refuses to change a read-only file, even as root, but may look at it', async () => {
    const at = sandbox({ 'a.toml': TEXT });
    fs.chmodSync(at('a.toml'), 0o444);
    expect((await failure(editFile(at('a.toml'), setPort))).code).toBe('READ_ONLY');
    expect((await editFile(at('a.toml'), setPort, { dryRun: true })).changed).toBe(true);
    expect((await editFile(at('a.toml'), () => {})).changed).toBe(false);
    expect(contents(at())).toEqual({ 'a.toml': TEXT });
  });

  test('in a read-only folder fails only for a change, and tells a file that it may not read', () => {
    const at = sandbox({ 'shut/a.toml': TEXT, 'shut/secret.toml': TEXT });
    fs.chmodSync(at('shut/secret.toml'), 0o000);
    fs.chmodSync(at('shut'), 0o555);
    const code = `await dropRoot();
      const set = (name, port) => editFile('shut/' + name, (doc) => doc.set('port', port)).catch((error) => error.code);
      return [await set('a.toml', 80), await set('a.toml', 81), await set('secret.toml', 81)];`;
    const outcomes = attempt(at(), code);
    fs.chmodSync(at('shut'), 0o755);
    expect(outcomes).toMatchObject([{ changed: false }, 'READ_ONLY', 'PERMISSION_DENIED']);
  });
});
