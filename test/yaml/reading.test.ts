import { expect, test, vi } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';
import { read } from '../../src/formats/yaml/read.js';

const parsed = vi.hoisted(() => []);
vi.mock('js-yaml', async (original) => {
  const library = await original();
  return { ...library, parseEvents: (text, options) => (parsed.push(text), library.parseEvents(text, options)) };
});

const OLD = { dialect: '1.1' };
const warningsOf = (doc) => doc.changes.flatMap((change) => change.warnings);

test.each(['a: 1\na: 2\n', 'a:\n  b: [\n  1]\n', 'a: "x\ny"\n'])('the refusal of %j names the dialect', (text) => {
  for (const open of [parse, read]) {
    expect(() => open(text, {})).toThrow(/yaml-1\.1/);
    expect(() => open(text, OLD)).not.toThrow();
  }
});

test.each(['a: [1,\nb: 2\n', 'a: "x\n---\ny"\n', 'a: {{ x\n', 'a: @x\n'])('no dialect accepts %j', (text) => {
  expect(() => parse(text)).toThrow(/^(?!.*yaml-1\.1).*Invalid YAML/);
  expect(() => parse(text, OLD)).toThrow(expect.objectContaining({ code: 'PARSE_ERROR' }));
});

test('an unknown dialect is refused', () => {
  expect(() => parse('', { dialect: 1.1 })).toThrow(expect.objectContaining({ code: 'BAD_USAGE' }));
});

test('the quick reader takes placeholders, a bracket under its key, and dotted keys', () => {
  expect(read('a.b: @v@\na.c: [\n  yes, # x\n]\n', { ...OLD, dottedKeys: true })).toEqual([
    { a: { b: '@v@', c: [true] } },
  ]);
  expect(read('a: [\n  {{ x }} # y\n]\n', {})).toEqual([{ a: ['{{ x }}'] }]);
});

test.each([
  [OLD, {}],
  [{}, OLD],
])('values keep their data from %j to %j', (from, to) => {
  const source = parse('a:\n  b: yes # c\n  m: 0644\n  e: 1e3\n  o: 0o7\n  l: [1_0, 1:30]\n  t: !x on\n', from);
  const target = parse('z: 1\n', to);
  source.copy('a', 'a', { into: target });
  expect(parse(target.toString(), to).get('a')).toEqual(source.get('a'));
  expect(target.toString()).toMatch(/# c[^]*!x on/);
});

test('a tag and a whole float survive being read through an alias into another document', () => {
  const target = parse('z: 1\n');
  parse('f: &f 2.0\ns: &s !env S\na: [*f, *s]\n').copy('a', 'a', { into: target });
  expect(target.toString()).toBe('z: 1\na:\n  - 2.0\n  - !env S\n');
});

test('aliases of one long string count against the limit', () => {
  const limits = { maxExpansion: 100 };
  expect(parse('a: &a x\nb: [*a, *a]\n', { limits }).get('b')).toEqual(['x', 'x']);
  for (const anchored of ['x'.repeat(5000), `{${'x'.repeat(5000)}: 1}`])
    expect(() => parse(`a: &a ${anchored}\nb: [*a, *a]\n`, { limits })).toThrow(/maxExpansion/);
});

test.each([
  ['dev.wait', 'dev was shared through a merge of *b, and is now written out'],
  ['base', 'dev was shared through the alias *b, and is now written out'],
])('removing %s gives one warning', (path, warning) => {
  const doc = parse('base: &b\n  wait: 1\n  port: 2\ndev:\n  <<: *b\n');
  doc.remove(path);
  expect(warningsOf(doc)).toEqual([warning]);
});

test('a plain edit parses the source and the changed entry, and nothing else', () => {
  parsed.length = 0;
  const doc = parse('# a\na:\n  - b: {c: [1]} # d\n    e: 2\n');
  doc.set('a[0].b.c[0]', 2);
  const result = doc.toString();
  expect(parsed).toEqual([result.replace('[2]', '[1]'), '    b: {c: [2]} # d\n']);
});

test.each([
  ['an anchor', (doc, n) => doc.set(`k${n}.x`, 2)],
  ['a key of an anchor', (doc, n) => doc.rename(`k${n}.x`, 'w')],
  ['an alias', (doc, n) => doc.set(`r${n}`, 2)],
  ['a value behind an alias', (doc, n) => doc.set(`r${n}.x`, 2)],
  ['a merged key', (doc, n) => doc.remove(`m${n}.x`)],
  ['a copy of an alias', (doc, n) => doc.copy(`r${n}`, `c${n}`)],
])('the text that edits of %s parse grows as the file does', (_, edit) => {
  const work = (count) => {
    const numbers = Array.from({ length: count }, (_, n) => 100 + n);
    parsed.length = 0;
    const doc = parse(
      numbers.map((n) => `k${n}: &a${n} {x: 1, z: !t v}\nr${n}: *a${n}\nm${n}:\n  <<: *a${n}\n`).join(''),
    );
    for (const n of numbers) edit(doc, n);
    doc.toString();
    return parsed.join('').length;
  };
  expect(work(50) / work(5)).toBeLessThan(11);
});
