import { describe, expect, test } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';
import { diffConfigs } from '../../src/text.js';
import { ONE, TWO } from './files.js';

const yaml = (text) => (typeof text === 'string' ? { text, format: 'yaml' } : text);
const diff = (old, next, options) => diffConfigs(yaml(old), yaml(next), options);

/** A guess ends in a question mark. */
async function lines(old, next, options) {
  return (await diff(old, next, options)).map(({ kind, path, to, isSure, commented }) =>
    [kind, path.join('.'), to?.join('.'), commented && `(${commented})`, isSure === false && '?']
      .filter(Boolean)
      .join(' '),
  );
}

test('changes come by path, in the order of the new file', async () => {
  expect(await lines(ONE, TWO)).toEqual([
    'removed beep',
    'changed version',
    'moved host server.host',
    'moved port server.port',
    'changed wait',
    'moved log.level log.threshold',
    'added vsync',
  ]);
});

test('a change has its values, and a change inside a move has both paths', async () => {
  expect(await diff('a: 1\nmax_size: 2\n', 'a: [1]\nmaxSize: 3\n')).toEqual([
    { kind: 'changed', path: ['a'], old: 1, value: [1] },
    { kind: 'moved', path: ['max_size'], to: ['maxSize'], isSure: true, clues: ['name', 'place'] },
    { kind: 'changed', path: ['max_size'], to: ['maxSize'], old: 2, value: 3 },
  ]);
});

test.for([
  ['quotes, order and brackets', 'a: {b: 0x10}\nc: "x"\n', 'c: x\na:\n  b: 16\n'],
  ['an alias', 'a: &x [1]\nb: *x\n', 'a: [1]\nb: [1]\n'],
  ['a comment', '# One\na: 1\n', '# Two\na: 1\n# b: 2\n'],
  ['TOML', 'a: {b: 1}\nd: "2020-01-02"\n', { text: 'd = 2020-01-02\n[a]\nb = 1\n', file: 'b.toml' }],
  ['a format that has only text', 'PORT: 80\nON: true\n', { text: 'PORT=80\nON=true\n', format: 'env' }],
])('%s: no difference', async ([, old, next]) => {
  expect(await diff(old, next)).toEqual([]);
});

test('a type or a tag is a part of the value', async () => {
  expect(await diff('a: 1\nb: db\n', 'a: "1"\nb: !secret db\n')).toMatchObject([
    { path: ['a'], old: 1, value: '1' },
    { path: ['b'], tags: ['', '!secret'] },
  ]);
});

describe('a move is found', () => {
  test.for([
    [
      'by value',
      'a: {x: 1, dsn: "pg://db/shop1"}\nb: {y: 1}\n',
      'a: {x: 1}\nb: {y: 1, at: "pg://db/shop1"}\n',
      'a.dsn b.at ?',
    ],
    [
      'by comment',
      '# Ring on each error.\nbeep: true\nx: 1\n',
      'x: 1\n# Ring on each error.\nbell: true\n',
      'beep bell ?',
    ],
    ['by place and value', 'a: 1\nwait: 5\nb: 1\n', 'a: 1\ntimeout: 5\nb: 1\n', 'wait timeout ?'],
    ['by name', 'log_json: false\n', 'log:\n  json: false\n', 'log_json log.json'],
    ['down into its own place', 'log: app.log\n', 'log:\n  file: app.log\n', 'log log.file'],
    ['of a whole table', 'db: {host: h.example, port: 5432}\n', 'store: {host: h.example, port: 5432}\n', 'db store'],
    ['within an item', '- {id: a, src: /srv/a}\n', '- {id: a, source: /srv/a}\n', '0.src 0.source ?'],
  ])('%s', async ([, old, next, move]) => {
    expect(await lines(old, next)).toEqual([`moved ${move}`]);
  });
});

test.for([
  ['both true', 'a: 1\nbeep: true\nb: 1\n', 'a: 1\nvsync: true\nb: 1\n'],
  ['both true, with a word in common', 'show_clock: true\n', 'show_battery: true\n'],
  ['both switches of a table', 'tls: {enabled: true}\n', 'cache: {enabled: true}\n'],
  ['equal by chance', '# Tries\nretries: 30\na: 1\n', 'a: 1\n# Lines to keep\nhistory: 30\n'],
  [
    'two of one sort',
    'a: {host: x.org, port: 1}\nb: {host: y.org, port: 2}\n',
    'a: {host: x.org, port: 1}\nc: {host: z.org, port: 3}\n',
  ],
])('two settings that are %s are no rename', async ([, old, next]) => {
  expect((await diff(old, next)).map(({ kind }) => kind)).toEqual(['removed', 'added']);
});

test('items are paired as the matcher pairs them', async () => {
  const old = 'l: [{name: a, v: 1}, {name: b, v: 1}, {name: c, v: 1}, {name: gone, w: 9}]\n';
  const next = 'l: [{name: c, v: 1}, {name: a, v: 2}, {name: b, v: 1}]\n';
  expect(await lines(old, next)).toEqual(['removed l.3', 'moved l.2 l.0', 'changed l.0.v l.1.v']);
});

test('the documents of a stream are paired too', async () => {
  expect(
    await diff('name: a\n---\nname: b\nv: 1\n', 'name: c\nx: [1]\n---\nname: a\n---\nname: b\nv: 2\n'),
  ).toMatchObject([
    { kind: 'added', path: [] },
    { kind: 'changed', path: ['v'], document: 1 },
  ]);
});

test('with comments: remarks, headings and commented-out settings', async () => {
  const old =
    '# == Net ==\n\n# How long\n# to wait.\na: 1 # s\n\n# Where the log goes.\n# path: x.log\n\n# size: 1\n\n# on: 1\n';
  const next =
    '# == Network ==\n\n# How long to wait.\na: 1 # ms\n\n# Where the log goes.\n# file: x.log\n\n# size: 2\n\non: 1\n';
  expect(await lines(old, next, { comments: true })).toEqual([
    'comment a',
    'moved path file (both)',
    'changed size (both)',
    'added on (old)',
    'comment',
  ]);
});

test('documents are compared as they are after their edits', async () => {
  const doc = parse('a: 1\n');
  doc.set('a', 2);
  expect(await diffConfigs(parse('a: 1\n'), doc)).toEqual([{ kind: 'changed', path: ['a'], old: 1, value: 2 }]);
});

test('bad input has a code', async () => {
  await expect(diffConfigs('a: 1', 'a: 2')).rejects.toMatchObject({ code: 'BAD_USAGE' });
  await expect(diff('a: 1', 'a: [')).rejects.toMatchObject({ code: 'PARSE_ERROR' });
  await expect(diff('a: 1', 'a: 1', { comment: true })).rejects.toThrow(/comments/);
});
