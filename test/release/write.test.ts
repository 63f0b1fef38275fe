import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { migrateText, parseMigration, writeMigration } from '../../src/text.js';
import { Dice, numbers, runs } from '../document/dice.js';
import { editRandomly } from '../document/edit-randomly.js';
import { formats } from '../document/formats.js';
import { generate } from '../document/generate.js';
import { ONE, TWO } from './files.js';
import { migrated } from './round-trip.js';

describe.each(Object.keys(formats))('%s', (format) => {
  const { parse } = formats[format];
  const dataOf = (text) => parse(text).documents.map((doc) => doc.toJS());

  async function holds(old, next) {
    const { text, written } = await migrated(old, next, old, { format });
    // No operation adds a document to a stream.
    const wanted = dataOf(next).slice(0, dataOf(old).length);
    expect(dataOf(text), `${old}\n=====\n${next}\n=====\n${written.text}`).toEqual(wanted);
  }

  const forAll = (usual, check) =>
    fc.assert(
      fc.asyncProperty(numbers(400), numbers(400), (a, b) => check(new Dice(a), new Dice(b))),
      // Shrinking would write hundreds of migrations.
      { ...runs(usual), endOnFailure: true },
    );

  test('the migration turns a file into the data of its edited copy', () =>
    forAll(40, (file, edits) => {
      const old = generate(format, file);
      return holds(old, editRandomly(format, old, edits, 4, false).toString());
    }));

  test('and into the data of an unrelated file', () =>
    forAll(25, (one, other) => holds(generate(format, one), generate(format, other))));
});

describe("on an owner's file", () => {
  test.for([
    [
      'a changed default is set where the old one stands',
      'a: 1\nb: 1\nc: 1\n',
      'a: 2\nb: 2\nc: 2\n',
      'a: 1\nb: 7\n',
      'a: 2\nb: 7\n',
    ],
    [
      'a new setting brings its comments, to its place',
      'a: 1\nc: 1\n',
      'a: 1\n# Bee\nb: 2 # units\nc: 1\n',
      'a: 5\nc: 5\n',
      'a: 5\n# Bee\nb: 2 # units\nc: 5\n',
    ],
    [
      'so do the keys of a new table',
      'a: 1\n',
      'a: 1\nt:\n  # Ex\n  x: 1.0\n',
      'a: 5\n',
      'a: 5\nt:\n  # Ex\n  x: 1.0\n',
    ],
    ['a table that they deleted stays away', 't: {a: 1}\nb: 1\n', 't: {a: 1, c: 1}\nb: 1\n', 'b: 1\n', 'b: 1\n'],
    [
      'a rename reaches what they commented out',
      'max_size: 1\n',
      'maxSize: 1\n',
      'a: 1\n# max_size: 5\n',
      'a: 1\n# maxSize: 5\n',
    ],
    [
      'and what they uncommented',
      'a: 1\n# max_size: 1\n',
      'a: 1\n# maxSize: 1\n',
      'a: 1\nmax_size: 5\n',
      'a: 1\nmaxSize: 5\n',
    ],
    [
      'a new name that they have already wins',
      'max_size: 1\n',
      'maxSize: 1\n',
      'max_size: 1\nmaxSize: 5\n',
      'maxSize: 5\n',
    ],
    [
      'a rename in the items holds for theirs',
      'l: [{id: a, max_size: 1}]\n',
      'l: [{id: a, maxSize: 1}]\n',
      'l: [{id: z, max_size: 9}]\n',
      'l: [{id: z, maxSize: 9}]\n',
    ],
    [
      'an item is found by its name',
      'l: [{id: a, v: 1}]\n',
      'l: [{id: a, v: 2}]\n',
      'l: [{id: z, v: 1}, {id: a, v: 1}]\n',
      'l: [{id: z, v: 1}, {id: a, v: 2}]\n',
    ],
    [
      'their value gets the new unit',
      '# Wait this long.\nwait: 5\n',
      '# Wait this long.\nwait_ms: 5000\n',
      'wait: 7\n',
      'wait_ms: 7000\n',
    ],
    ['and the new sense', 'disable_tls: false\n', 'tls: true\n', 'disable_tls: true\n', 'tls: false\n'],
    [
      'a value that is a table already is not wrapped',
      'log: a.log\n',
      'log: {file: a.log}\n',
      'log: {file: b}\n',
      'log: {file: b}\n',
    ],
  ])('%s', async ([, old, next, own, wanted]) => {
    for (const type of ['toml', 'yaml'])
      expect((await migrated(old, next, own, undefined, { type })).text).toBe(wanted);
  });

  test('a removed setting that they changed is kept, and reported', async () => {
    const { text, warnings } = await migrated('a: 1\nb: 1\nc: 1\n', 'a: 1\n', 'a: 1\nb: 1\nc: 2\n');
    expect(text).toBe('a: 1\nc: 2\n');
    expect(warnings).toEqual(['line 3:1: c is no longer a setting; your value is kept']);
  });
});

describe('a guess', () => {
  const pair = ['a: 1\nwait: 5\n', 'a: 1\ntimeout: 5\n', 'a: 1\nwait: 7\n', undefined];

  test('is marked', async () => {
    const { written } = await migrated(...pair);
    expect(written.guesses).toEqual(['wait became timeout, going by its value and place']);
    expect(written.text).toMatch(/^# Guess: wait became timeout.*\n#.*\n\[\[operations]]\nop = "rename_field"/m);
  });

  test.for([
    [true, 'a: 1\ntimeout: 7\n'],
    [false, 'a: 1\nwait: 7\ntimeout: 5\n'],
  ])('is asked: %s', async ([answer, wanted]) => {
    const { text, written } = await migrated(...pair, { confirm: () => answer });
    expect([text, written.guesses]).toEqual([wanted, []]);
  });
});

test('the version is left to Emend', async () => {
  const { text } = await writeMigration(
    { text: ONE, format: 'yaml' },
    { text: TWO, format: 'yaml' },
    { description: 'Two' },
  );
  expect(text).toMatch(/^description = "Two"\n/);
  expect(text).not.toContain('path = "version"');
});

test('a null makes the migration YAML', async () => {
  expect((await migrated('a: 1\n', 'a: null\n')).written.type).toBe('yaml');
});

test('another format makes it convert', async () => {
  const { text } = await writeMigration({ text: 'a: 1\n', format: 'yaml' }, { text: 'a = 2\n', format: 'toml' });
  const migrations = [parseMigration(text, { name: '1.toml' })];
  expect((await migrateText('a: 1\n', { format: 'yaml', migrations, versionKey: null })).text).toBe('a = 2\n');
});

test('what no operation can do is listed', async () => {
  const { written } = await migrated('a: db\n', 'a: !secret db\n');
  expect(written.remaining).toMatchObject([{ path: ['a'] }]);
  expect(written.text).toContain('# To do by hand: a has the tag !secret in the new file');
});

test.for([
  ['env', 'DB_HOST=db.example.org\nOLD=1\n', 'DATABASE_HOST=db.example.org\n# New\nLEVEL=info\n'],
  ['properties', 'a.max_size=1\na.b=2\n', 'a.maxSize=1\na.b=3\n'],
  ['ini', '[a]\nx = 1\n', '[a]\nx = 2\n\n[b]\n; Why\ny = 1\n'],
])('%s', async ([format, old, next]) => {
  expect((await migrated(old, next, old, { format })).text).toBe(next);
});

describe('where all values are text', () => {
  test.for([
    ['env', 'A=1\nTIMEOUT=30\n', 'A=1\nTIMEOUT_MS=30000\n', 'TIMEOUT=1.5\n', 'TIMEOUT_MS=1500\n'],
    ['env', 'A=1\nTIMEOUT=30\n', 'A=1\nTIMEOUT_MS=30000\n', 'TIMEOUT=never\n', 'TIMEOUT_MS=never\n'],
    ['properties', 'cache.disabled=false\n', 'cache.enabled=true\n', 'cache.disabled=Yes\n', 'cache.enabled=false\n'],
    ['ini', '[a]\nno_tls = yes\n', '[a]\ntls = no\n', '[a]\nno_tls = no\n', '[a]\ntls = yes\n'],
  ])('%s: %j to %j converts %j', async ([format, old, next, own, wanted]) => {
    expect((await migrated(old, next, own, { format })).text).toBe(wanted);
  });
});

test('a name that is spelled out is a clue', async () => {
  const { text } = await migrated('repo: a\nb: 1\n', 'repository: c\nb: 1\n', 'repo: mine\n');
  expect(text).toBe('repository: mine\n');
});

test('a new setting brings the paragraph above it, unless the old file has that', async () => {
  const old = 'a = 1\n\n## About b\n\nb = 1\n';
  const next = 'a = 1\n\n## About b\n\nb0 = 0\nb = 1\n\n## About c\n\nc = 1\n';
  const { text } = await migrated(old, next, old, { format: 'toml' });
  expect(text.match(/About \w/g)).toEqual(['About b', 'About c']);
});
