/** Python's tomllib knows TOML 1.0 only, and reads CRLF within a string as LF. An edit must leave a file that it reads as meant. */
import { execFileSync, spawnSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { parse as parseKeepingCr } from 'smol-toml';
import { describe, expect, test } from 'vitest';
import { convert, parse, stringify } from '../../src/formats/toml/index.js';
import { parse as parseYaml } from '../../src/formats/yaml/index.js';

const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import tomllib']).status === 0);

const SCRIPT = `
import json, sys, tomllib
def read(text):
    try: return tomllib.loads(text)
    except tomllib.TOMLDecodeError as refusal: return f'refused: {refusal}'
print(json.dumps([read(text) for text in json.load(sys.stdin.buffer)]))
`;

function misread(docs) {
  const input = JSON.stringify(docs.map(String));
  const results = JSON.parse(execFileSync(python, ['-c', SCRIPT], { input, encoding: 'utf8' }));
  return docs.flatMap((doc, at) =>
    isDeepStrictEqual(results[at], doc.toJS()) ? [] : { text: String(doc), got: results[at] },
  );
}

const TEXTS = [
  '',
  'a\nb',
  '\na\n',
  'a\r\nb',
  'a\rb',
  "a'",
  "'''",
  'a\n"',
  '"""\n',
  'a\\\nb',
  'a\u001B',
  'a\u007F',
  '\0',
  'é',
  'a.b',
];

describe.skipIf(!python).each(['\n', '\r\n'])('tomllib (Python 3.11), with line ends %j', (eol) => {
  const edited = (text, edit) => {
    const doc = parse(text.replaceAll('\n', eol));
    edit(doc);
    return doc;
  };

  test('reads any text in place of any kind of string, and as a key', () => {
    const olds = ['"x"', "'x'", '"""\nx\nz\n"""', "'''\nx\nz'''", '"""x \\\n  z"""'];
    const docs = TEXTS.flatMap((text) => [
      ...olds.map((old) => edited(`a = ${old}\n`, (doc) => doc.set('a', text))),
      edited('a = { x = 1 }\n', (doc) => doc.set(['a', text], text)),
      edited('[a]\nx = 1\n', (doc) => doc.rename('a', text)),
    ]);
    expect(misread(docs)).toEqual([]);
  });

  test('reads a text with line breaks as a reader does that keeps CRLF', () => {
    const long = `${'word '.repeat(14)}\n  indented\\\n\n\t"quoted"\n`;
    const docs = [...TEXTS, long, 'x\nz\nmore\n'].flatMap((text) => [
      ...['1', "'x'", '"""x"""', '"""\nx\nz\n"""', "'''\nx\nz'''"].map((old) =>
        edited(`a = ${old}\n`, (doc) => doc.set('a', text)),
      ),
      edited('b = 1\n', (doc) => doc.set('a', [text])),
      edited('b = 1\n', (doc) => parse(stringify({ a: text })).move('a', 'a', { into: doc })),
      convert(parseYaml(`a: ${JSON.stringify(text)}${eol}`)),
    ]);
    docs.push(edited('b = 1\n', (doc) => parse('a = """\nx\nz"""\n').move('a', 'a', { into: doc })));
    expect(misread(docs)).toEqual([]);
    expect(docs.map((doc) => ({ ...parseKeepingCr(String(doc)) }))).toEqual(docs.map((doc) => doc.toJS()));
    expect(docs.map(String).filter((text) => text.replaceAll(eol, '').includes('\n'))).toEqual([]);
  });

  test('reads what moves and changes of shape leave', () => {
    const text = `point = { x = 1 }
rows = [
  { name = "a" }, # first
]
dotted.a.x = 1
# Flags
flags = [
  "A=1", # one
  "B=2",
]
note = """
two
lines"""

[table.a] # head
# Why
x = 1 # one

[[jobs]]
name = "a"
[jobs.env]
x = 1
`;
    const keys = parse(text).keys();
    const docs = [
      ...keys.flatMap((from) =>
        ['point', 'rows[0]', 'dotted.a', 'table', 'jobs[0].env']
          .filter((to) => !to.startsWith(from))
          .flatMap((to) => ['move', 'copy'].map((method) => (doc) => doc[method](from, `${to}.new`))),
      ),
      ...['rows', 'jobs'].map((path) => (doc) => doc.toMap(path, { keyField: 'name' })),
      ...['dotted', 'table'].map((path) => (doc) => doc.toList(path, { keyField: 'name' })),
      (doc) => doc.toMap('flags', { split: '=' }),
      (doc) => (doc.move('flags', 'point.flags'), doc.toMap('point.flags', { split: '=' })),
      (doc) => doc.split('note', 'lines'),
      (doc) => doc.set('point.y', 2, { comment: 'Why' }),
      (doc) => doc.setComment('rows[0].name', 'Why', 'inline'),
    ].map((edit) => edited(text, edit));
    expect(misread(docs)).toEqual([]);
  });
});
