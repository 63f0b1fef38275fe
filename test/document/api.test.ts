import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { editorOf } from '../../src/document/document.js';
import { formats } from './formats.js';

const { toml, yaml, json, hocon } = formats;
const failing = (code, details = {}) => expect.objectContaining({ name: 'EmendError', code, ...details });

describe.each(Object.keys(formats))('in %s', (format) => {
  const { parse, stringify, float, raw } = formats[format];
  const open = (data) => parse(stringify(data));

  test('paths reach keys, items and matches', () => {
    const doc = open({ a: { 'b.c': [{ d: 1 }, { d: 2 }] }, '*': 3 });
    expect(
      ['a."b.c"[0].d', String.raw`a.b\.c[-1].d`, ['a', 'b.c', 1, 'd'], '"*"', ['*']].map((path) => doc.get(path)),
    ).toEqual([1, 2, 2, 3, 3]);
    expect(doc.get('a.*[*].d')).toEqual([1, 2]);
    expect(doc.find('*.*[0]')).toEqual([['a', 'b.c', 0]]);
    expect([doc.get('a.x', 'fallback'), doc.has('a.x'), doc.keys('a'), doc.keys('"*"')]).toEqual([
      'fallback',
      false,
      ['b.c'],
      [],
    ]);
    for (const path of ['', 'a...b', 'a[', 'a[x]', '"a', [1.5]])
      expect(() => doc.get(path)).toThrow(failing('BAD_PATH'));
  });

  test('reads are copies', () => {
    const doc = open({ list: [1] });
    doc.get('list').push(2);
    doc.toJS().list.push(3);
    expect(doc.get('list')).toEqual([1]);
  });

  test('edits count what they changed, and a missing source is none', () => {
    const doc = open({ a: { x: 1 }, b: { x: 2 }, c: { y: 3 } });
    expect([
      doc.rename('*.x', 'z'),
      doc.set('*.z', 2),
      doc.setDefault('*.y', 0),
      doc.update('*.y', (y) => y * 2),
    ]).toEqual([2, 2, 2, 1]);
    expect([
      doc.remove('no'),
      doc.rename('no', 'x'),
      doc.move('no', 'x'),
      doc.commentOut('no'),
      doc.setComment('no', 'x'),
    ]).toEqual([0, 0, 0, 0, 0]);
    expect(doc.move('*.y', 'all.*')).toBe(3);
    expect(parse(doc.toString()).toJS()).toEqual({ a: { z: 2 }, b: { z: 2 }, c: { z: 2 }, all: { a: 0, b: 0, c: 6 } });
  });

  test('a call that fails halfway changes nothing', () => {
    const doc = open({ a: { x: 1 }, b: { x: 2, z: 0 }, c: 1 });
    doc.set('a.x', 5);
    const text = doc.toString();
    expect(() => doc.rename('*.x', 'z')).toThrow(failing('KEY_EXISTS', { path: ['b', 'z'] }));
    expect(() => doc.set('*.new', 1)).toThrow(failing('TYPE_MISMATCH', { path: ['c', 'new'] }));
    expect(() => doc.edit((draft) => Object.assign(draft, { c: 2, d: { e: () => {} } }))).toThrow(
      failing('UNSUPPORTED_VALUE', { path: ['d', 'e'] }),
    );
    expect([doc.toString(), doc.changes.length]).toEqual([text, 1]);
  });

  test('ifExists settles a taken target', () => {
    const after = (ifExists) => {
      const doc = open({ from: { list: [1], same: 0, a: 1 }, to: { list: [2], same: 0, b: 2 } });
      doc.rename('from', 'to', { ifExists });
      return parse(doc.toString()).toJS();
    };
    expect(after('overwrite')).toEqual({ to: { list: [1], same: 0, a: 1 } });
    expect(after('keep')).toEqual({ to: { list: [2], same: 0, b: 2 } });
    expect(after('merge')).toEqual({ to: { list: [2, 1], same: 0, a: 1, b: 2 } });
    expect(() => open({ a: 1, b: 2 }).move('a', 'b', { ifExists: 'merge' })).toThrow(failing('KEY_EXISTS'));
  });

  test('merge is deep, and can leave what is there', () => {
    const doc = open({ a: { x: 1 } });
    expect([doc.merge([], { a: { x: 2, y: 2 } }, { overwrite: false }), doc.merge('a', { x: 3 })]).toEqual([1, 1]);
    expect(doc.toJS()).toEqual({ a: { x: 3, y: 2 } });
  });

  test('numbers keep their kind', () => {
    const doc = open({ whole: float(2), big: 2n ** 60n, small: 5n, own: raw('1e3') });
    expect(doc.toString()).toMatch(/whole\W+2\.0,?\n.*big\W+1152921504606846976,?\n.*small\W+5,?\n.*own\W+1e3\n/);
    expect(doc.toJS()).toEqual({ whole: 2, big: 2n ** 60n, small: 5, own: 1000 });
    for (const text of ['', '1\nb = 2\nb: 2', '[1', ' 1', '1 # x\n'])
      expect(() => doc.set('a', raw(text))).toThrow(failing('UNSUPPORTED_VALUE'));
  });

  test('no key reaches a prototype', () => {
    const doc = open({ a: 1 });
    doc.set('__proto__.polluted', 1);
    doc.merge([], JSON.parse('{ "constructor": { "prototype": { "polluted": 1 } } }'));
    expect([{}.polluted, doc.has('toString'), parse(doc.toString()).keys()]).toEqual([
      undefined,
      false,
      ['a', '__proto__', 'constructor'],
    ]);
  });

  test('a syntax error shows its place', () => {
    const [text, line] = [`${stringify({ a: 1 })}]\n`, stringify({ a: 1 }).split('\n').length];
    expect(() => parse(text, { file: 'app' })).toThrow(
      failing('PARSE_ERROR', { file: 'app', line, column: 1, excerpt: `  ${line} | ]\n    | ^` }),
    );
  });

  test('lines that end in CR alone are edited, or refused where the format has no such line end', () => {
    const text = (value) =>
      `${format === 'json' ? '//' : '#'} Mine\n${stringify({ a: value, b: 2 })}`.replaceAll('\n', '\r');
    if (format === 'toml' || format === 'hocon') return expect(() => parse(text(1))).toThrow(/CR alone/);
    const doc = parse(text(1));
    doc.set('a', 3);
    expect(doc.toString()).toBe(text(3));
  });

  test('limits hold, and can be raised', () => {
    const nested = (depth) =>
      (format === 'json' ? '' : format === 'yaml' ? 'a: ' : 'a = ') + '['.repeat(depth) + ']'.repeat(depth);
    expect(() => parse(nested(100_000))).toThrow(failing('LIMIT_EXCEEDED'));
    expect(() => parse(nested(300))).toThrow(failing('LIMIT_EXCEEDED'));
    expect(parse(nested(300), { limits: { maxDepth: 400 } }).toString()).toBe(nested(300));
    expect(() => parse(stringify({ a: 'é'.repeat(20) }), { limits: { maxBytes: 40 } })).toThrow(
      failing('LIMIT_EXCEEDED'),
    );
    expect(() => parse(' '.repeat(16 * 1024 * 1024 + 1))).toThrow(failing('LIMIT_EXCEEDED'));
    expect(() => open({}).set(Array(300).fill('a'), 1)).toThrow(failing('LIMIT_EXCEEDED'));
  });

  test('printing refuses text with the wrong data', () => {
    const doc = open({ a: 1, b: 2 });
    doc.set('a', 3);
    editorOf(doc).nodeAt(['b']).entry.value = '4';
    expect(() => doc.toString()).toThrow(failing('VERIFY_FAILED', { path: ['b'] }));
  });
});

test('printing refuses text that has lost a comment', () => {
  const doc = toml.parse('a = 1\nb = 2 # mine\n');
  doc.set('a', 3);
  editorOf(doc).nodeAt(['b']).entry.after = '';
  expect(() => doc.diff()).toThrow(/the comment "# mine" would be lost/);
});

test('changes list what was done, and every comment that went', () => {
  const doc = yaml.parse('# Above\na: # beside\n  b: 1 # inside\nc: 2\n---\nd: 1\n');
  doc.remove('a');
  doc.documents[1].rename('d', 'e');
  expect(doc.changes).toEqual([
    { op: 'remove', path: ['a'], droppedComments: ['# Above', '# beside', '# inside'], warnings: [], problems: [] },
    { op: 'rename', path: ['d'], to: ['e'], document: 1, droppedComments: [], warnings: [], problems: [] },
  ]);
});

test('a TOML text with a line break takes lines where its like does', () => {
  const item = (text) => `[[note]]\ntext = """\n${text}\n"""\n`;
  const doc = formats.toml.parse(item('one'));
  doc.append('note', { text: 'two\n' });
  expect(doc.toString()).toBe(`${item('one')}\n${item('two')}`);
});

test('a value that only the branches of a template give is refused with its cause', () => {
  const text = 'port:\n{{- if .a }}\n  1\n{{- else }}\n  2\n{{- end }}\n';
  expect(() => formats.yaml.parse(text, { template: true })).toThrow(/line 5.*each needs the key/);
});

test('locate follows edits', () => {
  const doc = toml.parse('[a]\n  b.c = [1, 2]\n');
  doc.setComment('a', 'New');
  expect([doc.locate('a.b.c'), doc.locate('a.b.c[1]'), doc.locate('x')]).toEqual([
    { line: 3, column: 5 },
    { line: 3, column: 13 },
    undefined,
  ]);
});

test('an entry moves between formats with its comments', () => {
  const [from, into] = [toml.parse('# Pool\n[db]\nsize = 2.0 # tuned\n'), yaml.parse('name: x\n')];
  from.move('db', 'storage', { into });
  expect([from.toString(), into.toString()]).toEqual(['', 'name: x\n# Pool\nstorage:\n  size: 2.0 # tuned\n']);
  expect(from.changes[0].droppedComments).toEqual([]);
});

test.skipIf(spawnSync('patch', ['--version']).error).each(['a = 1\nb = 2', '\uFEFFa = 1\r\nb = 2\r\n', ''])(
  'patch applies the diff of %j',
  (text) => {
    const cwd = mkdtempSync(join(tmpdir(), 'emend-'));
    const doc = toml.parse(text, { file: 'my app.toml' });
    doc.merge([], { a: 0, c: 3 });
    writeFileSync(join(cwd, 'my app.toml'), text);
    execFileSync('patch', ['--binary', '-p0'], { cwd, input: doc.diff() });
    expect(readFileSync(join(cwd, 'my app.toml'), 'utf8')).toBe(doc.toString());
    rmSync(cwd, { recursive: true });
  },
);

describe('TOML', () => {
  test('dates keep their kind', () => {
    const doc = toml.parse('day = 2020-01-02\ntime = 07:32:00\n');
    doc.set('copy', [doc.get('day'), doc.get('time'), runInNewContext('new Date(0)')]);
    expect(doc.toString()).toContain('copy = [2020-01-02, 07:32:00, 1970-01-01T00:00:00Z]');
  });

  test.each(['a = 2021-02-30', 'a = [1979-:5-27]', 'a = { b = 2021-04-31T00:00:00Z }'])('%s is refused', (text) => {
    expect(() => toml.parse(text)).toThrow(failing('PARSE_ERROR', { line: 1 }));
  });

  test('a key may look like a date that does not exist', () => {
    expect(toml.parse('[2021-02-30]\n 2021-02-31 = 2020-02-29\n').keys('2021-02-30')).toEqual(['2021-02-31']);
  });

  test('long keys count towards the depth', () => {
    expect(() => toml.parse(`${'a.'.repeat(300)}a = 1`)).toThrow(failing('LIMIT_EXCEEDED'));
  });

  test('version 1.1 is written only into a file that has some', () => {
    const value = toml.raw('{ a = 1, }');
    expect(() => toml.parse('a = 1').set('b', value)).toThrow(failing('UNSUPPORTED_VALUE'));
    expect(toml.parse('a = 07:32').set('b', value)).toBe(1);
  });

  test('a long run of CRLF comments before a header is read once', () => {
    const rest = `${'# c\r\n'.repeat(200)}[b]\r\n`;
    const doc = toml.parse(`[a]\r\nk = 1\r\n${rest}`);
    doc.set('a.k', 2);
    expect(doc.toString()).toBe(`[a]\r\nk = 2\r\n${rest}`);
  });
});

describe('YAML', () => {
  test('aliases cannot expand without bound', () => {
    const laughs = Array.from(
      { length: 30 },
      (_, level) => `l${level + 1}: &l${level + 1} [*l${level}, *l${level}, *l${level}]`,
    );
    expect(() => yaml.parse(['l0: &l0 ha', ...laughs].join('\n'))).toThrow(failing('LIMIT_EXCEEDED'));
    expect(() => yaml.parse('a: &a [*a]')).toThrow(failing('LIMIT_EXCEEDED'));
  });

  test('writing out a shared value gives a warning', () => {
    const doc = yaml.parse('a: &a [1]\nb: *a\n');
    doc.append('b', 2);
    expect([doc.toString(), doc.changes[0].warnings]).toEqual([
      'a: &a [1]\nb: [1, 2]\n',
      [expect.stringContaining('written out')],
    ]);
  });

  test('a bracket under its key is accepted', () => {
    const doc = yaml.parse('a: [\n  1,\n]\n');
    doc.append('a', 2);
    expect(doc.toString()).toBe('a: [\n  1,\n  2,\n]\n');
  });

  test('a key is its text', () => {
    expect(yaml.parse('3.10: a\n3.1: b\n20: c\n~: d\n').keys()).toEqual(['3.10', '3.1', '20', '~']);
  });
});

describe('JSON', () => {
  test('a strict file gets no comment, unless its name or dialect allows them', () => {
    const commented = (options) => {
      const doc = json.parse('{\n  "a": 1\n}\n', options);
      doc.setComment('a', 'Why');
      return [doc.toString().includes('// Why'), doc.changes[0].warnings.length];
    };
    expect([{}, { file: 'a.JSONC' }, { dialect: 'json5' }].map(commented)).toEqual([
      [false, 1],
      [true, 0],
      [true, 0],
    ]);
    expect(() => json.parse('{}').set('a', NaN)).toThrow(failing('UNSUPPORTED_VALUE'));
  });

  test.each(['{"a": "\\', '{"a": "x\ny"}', '{} /* open', '{} /'])('%j is refused', (text) => {
    expect(() => json.parse(text)).toThrow(failing('PARSE_ERROR', { line: 1 }));
  });

  test('stringify writes what JSON.stringify does', () => {
    const data = { a: [1, { b: [] }], c: { d: null } };
    expect(json.stringify(data)).toBe(`${JSON.stringify(data, null, 2)}\n`);
  });
});

describe('HOCON', () => {
  test('a value that is defined elsewhere is marked, and the file still edits', () => {
    const doc = hocon.parse('url = ${host}"/x"\n');
    doc.move('url', 'http.url');
    expect(doc.get('http.url')).toEqual(new hocon.Unresolved('${host}"/x"', ['host']));
  });

  test('the environment is never written', () => {
    const doc = hocon.parse('base = [${SECRET}]\nlist = ${base} [2]\n', { env: { SECRET: 'hidden' } });
    doc.append('list', 3);
    doc.remove('list[1]');
    expect([doc.get('list'), doc.toString()]).toEqual([['hidden', 3], 'base = [${SECRET}]\nlist = ${base} [3]\n']);
    doc.move('list[0]', 'first');
    expect(doc.get('first')).toBe('hidden');
    expect(doc.toString()).not.toContain('hidden');
  });

  test('a value from an included file is overridden, and cannot be removed', () => {
    const doc = hocon.parse('a = 1\ninclude "b.conf"\n', { include: () => ({ text: 'a = 2, b = 2', file: 'b.conf' }) });
    doc.set('a', 3);
    expect(() => doc.remove('b')).toThrow(failing('UNSUPPORTED_VALUE'));
    expect([doc.get('a'), doc.toString()]).toEqual([3, 'a = 3\ninclude "b.conf"\na = 3\n']);
  });

  test('a removed value stays with those that used it', () => {
    const doc = hocon.parse('port = 80\nurl = "h:"${port}\nsame = ${port}\n');
    doc.remove('port');
    expect(doc.toString()).toBe('url = "h:""80"\nsame = 80\n');
  });
});
