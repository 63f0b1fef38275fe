import { expect, test } from 'vitest';
import { formatOf, loadFormat, readData } from '../../src/formats/index.js';
import { parse as parseToml } from '../../src/formats/toml/index.js';

const escapes = () => `"${'a\\"'.repeat(3e6)}"`;
const comments = (marker) => `${marker} note\n`.repeat(30_000);
const spaces = () => ' '.repeat(300_000);

test.each([
  ['json', 'escapes', () => `{ "a": ${escapes()}, "b": 1 } // c\n`],
  ['toml', 'escapes', () => `a = ${escapes()}\nb = 1 # c\n`],
  ['toml', 'escapes in a string of several lines', () => `a = ""${escapes()}""\nb = 1 # c\n`],
  ['hocon', 'escapes', () => `a = ${escapes()}\nb = 1 # c\nc = \${b}\n`],
  ['json', 'comment lines', () => `${comments('//')}{\n"a": 1,\n${comments('//')}"b": 1\n}\n`],
  ['json', 'stars in a comment', () => `{ /*${' *'.repeat(4e6)}*/ "b": 1 }\n`],
  ['toml', 'comment lines', () => `${comments('#')}a = [\n${comments('#')}]\nb = 1\n[t]\n${comments('#')}c = 1\n`],
  ['hocon', 'comment lines', () => `a {\n${comments('#')}}\n${comments('//')}b = 1\n`],
  ['json', 'spaces', () => `{${spaces()}"a": 1,${spaces()}"b"${spaces()}:${spaces()}1${spaces()}}\n`],
  [
    'toml',
    'spaces',
    () => `a = 1${spaces()}\n${spaces()}b${spaces()}=${spaces()}1${spaces()}\n[t]\n${spaces()}\nc = 1\n`,
  ],
  ['hocon', 'spaces', () => `a = \${b}${spaces()}\n${spaces()}b${spaces()}=${spaces()}1${spaces()}\n`],
])(
  '%s with a long run of %s is read and edited',
  async (name, _what, make) => {
    const [format, text] = [formatOf(undefined, { format: name }), make()];
    expect((await readData(format, text)).b).toBe(1);
    const doc = (await loadFormat(format)).parse(text);
    doc.set('b', 7);
    expect(doc.toString().replace('7', '1') === text).toBe(true);
    expect(doc.get('b')).toBe(7);
  },
  30_000,
);

test("JSON's quick reader nests dotted keys when asked to", async () => {
  const text = '{ "a.b": 1, "a": { "c": 2 }, /* note */ }';
  expect(await readData(formatOf('a.json', { dottedKeys: true }), text)).toEqual({ a: { b: 1, c: 2 } });
  expect(await readData(formatOf('a.json'), text)).toEqual({ 'a.b': 1, a: { c: 2 } });
});

test.each(['[,]', '[ /* a */ , ]', '{,}', '[1,,]', '[1/**/2]', '{"a":,}', '[1] /', '[1] /* a'])(
  'taking comments and last commas out does not make %s valid',
  (text) => expect(readData(formatOf('a.json'), text)).rejects.toMatchObject({ code: 'PARSE_ERROR' }),
);

test('a file so large that printing lets go of its tree can still be edited', () => {
  const filler = `# ${'x'.repeat(9 << 20)}\n\n`;
  const doc = parseToml(`${filler}a = 1\n`);
  doc.rename('a', 'b');
  doc.toString();
  expect(doc.locate('b')).toEqual({ line: 3, column: 1 });
  doc.set('c', 2);
  expect(doc.toString().slice(filler.length)).toBe('b = 1\nc = 2\n');
});
