import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, encodeDiff } from '../../src/storage/encoding.js';
import { editFile, readDocument } from '../../src/storage/index.js';
import { snapshotData } from '../../src/storage/parse-snapshot.js';
import { readSnapshot, snapshotOf } from '../../src/storage/snapshot.js';
import { failure, sandbox } from './helpers.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const crlf = (text) => text.replaceAll('\n', '\r\n');

/** One config in each format, with a comment on line 1 and the name on line 2. */
const FORMATS = {
  toml: (comment, name, port) => `# ${comment}\nname = "${name}"\nport = ${port} # ${comment}\n`,
  yaml: (comment, name, port) => `# ${comment}\nname: ${name}\nport: ${port} # ${comment}\n`,
  jsonc: (comment, name, port) => `{ // ${comment}\n  "name": "${name}",\n  "port": ${port} /* ${comment} */\n}\n`,
};

const SAVED_AS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => utf16le(`\uFEFF${crlf(text)}`),
  'UTF-16 BE': (text) => utf16be(`\uFEFF${text}`),
  'UTF-16 LE without a BOM': utf16le,
  'UTF-16 BE without a BOM': utf16be,
  CRLF: (text) => Buffer.from(crlf(text)),
  'mixed line ends': (text) => Buffer.from(text.replace('\n', '\r\n')),
};

describe.each(Object.entries(FORMATS))('a .%s file', (extension, config) => {
  const saved = (bytes, name = `app.${extension}`) => sandbox({ [name]: bytes })(name);
  const setPort = (file, options) => editFile(file, (doc) => doc.set('port', 8080), options);

  test.each(Object.entries(SAVED_AS))(
    'in %s reads like a clean one, and is written back as it came',
    async (_, save) => {
      const file = saved(save(config('größe 😀', 'Zoë', 80)));
      expect((await readDocument(file)).toJS()).toEqual({ name: 'Zoë', port: 80 });
      expect(await snapshotData(await readSnapshot(file))).toEqual({ name: 'Zoë', port: 80 });
      await setPort(file);
      expect(fs.readFileSync(file)).toEqual(save(config('größe 😀', 'Zoë', 8080)));
    },
  );

  test('may have its extension in upper case', async () => {
    const file = saved(config('note', 'Zoe', 80), `APP.${extension.toUpperCase()}`);
    expect((await readDocument(file)).get('port')).toBe(80);
  });

  test('keeps bytes that are not UTF-8 in its comments, beside values that are', async () => {
    const bytes = (port) => latin1(config('gr\xF6\xDFe \x80 \xC3', 'Zo\xC3\xAB', port));
    const file = saved(bytes(80));
    expect(await snapshotData(await readSnapshot(file))).toEqual({ name: 'Zoë', port: 80 });
    const { diff } = await setPort(file);
    expect(fs.readFileSync(file)).toEqual(bytes(8080));
    expect(diff).toContain('gr\uFFFD\uFFFDe');
  });

  test('with such a byte in a value gives its line, and the option to pass', async () => {
    const bytes = latin1(config('gr\xF6\xDFe', 'Zo\xEB', 80));
    const file = saved(bytes);
    for (const access of [readDocument, setPort, async () => snapshotData(await readSnapshot(file))]) {
      const error = await failure(access(file));
      expect(error).toMatchObject({ code: 'ENCODING', file, line: 2 });
      expect(error.reason).toMatch(/0xEB .* encoding: 'windows-1252'/);
    }
    expect(fs.readFileSync(file)).toEqual(bytes);
  });

  test('with such a byte in a key does the same', async () => {
    const file = saved(latin1(config('gr\xF6\xDFe', 'Zoe', 80).replace('port', 'p\xF6rt')));
    expect(await failure(readDocument(file))).toMatchObject({ code: 'ENCODING', line: 3 });
  });

  test.each([
    ['windows-1252', '\x80\xEB', '€ë'],
    ['CP1252', '\x93a\x94', '“a”'],
    ['latin1', '\xA4\xEB', '¤ë'],
    ['iso-8859-15', '\xA4', '€'],
    ['windows-1251', '\xE4\xE0', 'да'],
  ])('is read and written in %s when told so', async (encoding, bytes, name) => {
    const file = saved(latin1(config(bytes, bytes, 80)));
    expect((await readDocument(file, { encoding })).get('name')).toBe(name);
    await editFile(file, (doc) => doc.set('name', name + name), { encoding });
    expect(fs.readFileSync(file)).toEqual(latin1(config(bytes, bytes + bytes, 80)));
  });

  test('refuses a character that its encoding lacks', async () => {
    const file = saved(config('note', 'Zoe', 80));
    const error = await failure(editFile(file, (doc) => doc.set('name', '5 €'), { encoding: 'latin1' }));
    expect(error).toMatchObject({ code: 'ENCODING', line: 2, reason: expect.stringContaining('"€"') });
    expect(fs.readFileSync(file, 'utf8')).toBe(config('note', 'Zoe', 80));
  });
});

test('a syntax error beside a stray byte in a comment is still a syntax error', async () => {
  const at = sandbox({ 'a.toml': latin1('# \xF6\na = = 1 # \xF6\n') });
  const error = await failure(readDocument(at('a.toml')));
  expect(error).toMatchObject({ code: 'PARSE_ERROR', line: 2 });
});

test('a byte order mark wins over the option', () => {
  for (const save of [Buffer.from, utf16le, utf16be]) expect(decode(save('\uFEFFé'), 'latin1').text).toBe('\uFEFFé');
});

test("a file's own private-use and replacement characters are not taken for stray bytes", async () => {
  const own = '\u{10FEF6}\uFFFD';
  const bytes = (port) => Buffer.concat([latin1('# \xF6\n'), Buffer.from(`name = "${own}"\nport = ${port}\n`)]);
  const at = sandbox({ 'a.toml': bytes(80) });
  await editFile(at('a.toml'), (doc) => doc.set('port', doc.get('name') === own ? 1 : 0));
  expect(fs.readFileSync(at('a.toml'))).toEqual(bytes(1));
});

test.each([undefined, 'windows-1252', 'latin1', 'iso-8859-7'])('any bytes come back from their text (%s)', (label) => {
  const piece = fc.oneof(
    fc.uint8Array({ min: 1, maxLength: 4 }),
    fc.string({ unit: 'binary' }).map((text) => Buffer.from(text.replaceAll('\0', ''))),
  );
  const roundTrip = fc.property(fc.array(piece), (pieces) => {
    const bytes = Buffer.concat([Buffer.from('#'), ...pieces]);
    const { text, encode } = decode(bytes, label);
    return encode(text).equals(bytes);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});

test.each([
  ['only NUL bytes', Buffer.alloc(100), {}, /only NUL bytes.*backup/],
  ['UTF-32', Buffer.from('fffe000061000000', 'hex'), {}, /UTF-32.*save it as UTF-8/],
  ['UTF-16 that is cut short', utf16le('\uFEFFa = 1').subarray(0, -1), {}, /ends within a character/],
  ['an unknown encoding', 'a = 1', { encoding: 'klingon' }, /"klingon" is not supported/],
  ['an encoding that cannot be written', 'a = 1', { encoding: 'iso-2022-jp' }, /"iso-2022-jp" is not supported/],
])('%s is refused, and left alone', async (_, bytes, options, reason) => {
  const file = sandbox({ 'a.toml': bytes })('a.toml');
  const error = await failure(editFile(file, (doc) => doc.set('a', 2), options));
  expect(error).toMatchObject({ code: 'ENCODING', file, reason: expect.stringMatching(reason) });
  expect(fs.readFileSync(file)).toEqual(Buffer.from(bytes));
});

describe('a diff as bytes', () => {
  const head = '--- é.toml\n+++ é.toml\n';
  const diffOf = ({ text }) => `${head}@@ -1 +0,0 @@\n-${text}`;

  test.each([undefined, 'windows-1252'])("has the file's own bytes in its hunks (%s)", (encoding) => {
    const snapshot = snapshotOf('é.toml', latin1('# \xF6\n'), { encoding });
    const expected = Buffer.concat([Buffer.from(head), latin1('@@ -1 +0,0 @@\n-# \xF6\n')]);
    expect(encodeDiff(snapshot, diffOf(snapshot))).toEqual(expected);
  });

  test('is UTF-8 for a UTF-16 file', () => {
    const snapshot = snapshotOf('é.toml', utf16le('# ö\n'));
    expect(encodeDiff(snapshot, diffOf(snapshot)).toString()).toBe(`${head}@@ -1 +0,0 @@\n-# ö\n`);
  });
});
