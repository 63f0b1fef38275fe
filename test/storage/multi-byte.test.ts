import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, encodeDiff } from '../../src/storage/encoding.js';
import { editFile, readDocument } from '../../src/storage/index.js';
import { attempt, failure, sandbox } from './helpers.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const saved = (text) => sandbox({ 'a.toml': bytes(text) })('a.toml');

// The first three end in the byte of a backslash, and the last in that of a letter.
describe.each([
  ['Shift_JIS', '\xB1\x95\x5C', 'ｱ表'],
  ['cp936', '\xD6\xD0\x81\x5C', '中乗'],
  ['big5', '\x88\x62\xB3\x5C', 'Ê\u0304許'],
  ['euc-kr', '\xC7\xD1\x81\x41', '한갂'],
  ['euc-jp', '\x8F\xB0\xA1\xC9\xBD', '丂表'],
  ['gb18030', '\x94\x39\xFC\x36', '😀'],
])('%s', (encoding, raw, name) => {
  test('is read, and written back', async () => {
    const file = saved(`# ${raw} \xFF\r\nname = "${raw}"\r\n`);
    expect((await readDocument(file, { encoding })).get('name')).toBe(name);
    await editFile(file, (doc) => doc.set('other', name), { encoding });
    expect(fs.readFileSync(file, 'latin1')).toBe(`# ${raw} \xFF\r\nname = "${raw}"\r\nother = "${raw}"\r\n`);
  });

  test('is suggested when it is not given', async () => {
    const error = await failure(readDocument(saved(`a = 1\nname = "${raw}"\n`)));
    expect(error).toMatchObject({ code: 'ENCODING', line: 2, reason: expect.stringContaining('shift_jis') });
  });

  test('gives any bytes back from their text', () => {
    const roundTrip = fc.property(fc.uint8Array({ min: 1, maxLength: 400, size: 'max' }), (random) => {
      const original = Buffer.concat([Buffer.from('#'), random]);
      const { text, encode } = decode(original, encoding);
      return encode(text).equals(original);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 40 });
  });
});

describe('a character with two codes', () => {
  const [NEC, JIS] = ['\x87\x90', '\x81\xE0'];
  const encoding = 'shift_jis';

  test('is written as the file writes it', async () => {
    const file = saved(`a = "${NEC}"\n`);
    await editFile(file, (doc) => doc.set('b', '≒'), { encoding });
    expect(fs.readFileSync(file, 'latin1')).toBe(`a = "${NEC}"\nb = "${NEC}"\n`);
  });

  test('keeps each of them where a file has both, through removal, renaming and moving', async () => {
    const file = saved(`a = "${JIS}1"\nb = "${NEC}2" # ${JIS}${NEC}\nc = "${JIS}3"\n\n[t]\nd = "${NEC}4"\n`);
    await editFile(file, (doc) => [doc.remove('a'), doc.rename('b', 'bee'), doc.move('c', 't.c')], { encoding });
    expect(fs.readFileSync(file, 'latin1')).toBe(
      `bee = "${NEC}2" # ${JIS}${NEC}\n\n[t]\nd = "${NEC}4"\nc = "${JIS}3"\n`,
    );
  });

  test('has its own bytes on both sides of a diff', () => {
    const decoded = decode(bytes(`a = "${JIS}"\nb = 1 # ${NEC} one\n`), encoding);
    const diff = (character) => `@@ -2 +2 @@\n-b = 1 # ${character} one\n+b = 2 # ${character} one\n`;
    expect(encodeDiff(decoded, diff('≒')).toString('latin1')).toBe(diff(NEC));
  });
});

test.each(['한', '¥'])('%s, which Shift JIS lacks or would turn into a backslash, is refused', async (character) => {
  const file = saved('a = 1\n');
  const error = await failure(editFile(file, (doc) => doc.set('b', character), { encoding: 'sjis' }));
  expect(error).toMatchObject({ code: 'ENCODING', line: 2, reason: expect.stringContaining(character) });
});

test('a file that has been converted to UTF-8 is not misread', async () => {
  const file = sandbox({ 'a.toml': 'name = "表示ソ"\n' })('a.toml');
  const error = await failure(readDocument(file, { encoding: 'shift_jis' }));
  expect(error).toMatchObject({ code: 'ENCODING', reason: expect.stringContaining('is UTF-8') });
});

test('a synchronous read loads the encoding by itself', () => {
  const at = sandbox({ a: bytes('\x95\x5C') });
  expect(attempt(at(), `return readSnapshotSync('a', { encoding: 'shift_jis' }).text`)).toBe('表');
});

test('a bundle carries the encodings, also for a live config', async () => {
  const at = sandbox({ 'a.toml': bytes('name = "\x95\x5C"\n') });
  const contents = `import { openConfig } from './dist/index.js';
    openConfig('a.toml', { encoding: 'shift_jis' }).then((config) => (config.set('name', config.get('name') + '示'), config.close()));`;
  const stdin = { contents, resolveDir: fileURLToPath(new URL('../..', import.meta.url)) };
  await build({ stdin, bundle: true, platform: 'node', logLevel: 'silent', outfile: at('app.cjs') });
  execFileSync(process.execPath, ['app.cjs'], { cwd: at() });
  expect(fs.readFileSync(at('a.toml'), 'latin1')).toBe('name = "\x95\x5C\x8E\xA6"\n');
});
