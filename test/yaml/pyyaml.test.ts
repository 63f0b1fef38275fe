/** The dialect 1.1 beside PyYAML itself. */
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';
import { read } from '../../src/formats/yaml/read.js';

const OLD = { dialect: '1.1' };
const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import yaml']).status === 0);

const SCRIPT = `
import sys, json, yaml, datetime as dt
def plain(value):
    if not isinstance(value, dt.datetime): value = dt.datetime(value.year, value.month, value.day)
    return {'date': round((value if value.tzinfo else value.replace(tzinfo=dt.timezone.utc)).timestamp() * 1000)}
print(json.dumps([yaml.safe_load(text) for text in json.load(sys.stdin)], default=plain))
`;

function pyyaml(texts) {
  const run = spawnSync(python, ['-c', SCRIPT], { input: JSON.stringify(texts), encoding: 'utf8' });
  expect(run.stderr).toBe('');
  return JSON.parse(run.stdout, (_, value) => (value?.date === undefined ? value : new Date(value.date)));
}

const SCALARS = [
  ...'yes No ON off y n yEs true ~ null 0 00 -0 007 0644 089 0o17 0x1F -0x1f 0b101 1_000 +1_0 0_7 _1'.split(' '),
  ...'1e3 1.0e3 1.0e+3 1.5E-3 1. .5 -.5 1_0.2_5 1:30 -1:30 0:30 1:60 190:20:30.5 1.2.3 2020-01-02 2020-1-2'.split(' '),
  ...['2001-12-14t21:59:43.10-05:00', '2001-12-14 21:59:43 -5', '2001-1-4 1:59:43', '2001-12-15T02:59:43.1Z'],
  ...['!!int "0644"', '!!float 1e3', '!!float 1', '!!bool "no"', '!!str yes', '!!timestamp "2020-01-02"'],
];

const FILES = [
  'a: 1\nb: 2\na: 3\n',
  'a: {x: 1}\na: {z: 2}\n',
  'a:\n  b: [\n  1, # c\n  two\n  words,\n{c: 3}\n  ]\n  d: 4\n',
  "a:\n  - \"one\ntwo\\\nthree\n\nfour\"\n  - 'it''s\r\nso'\n",
  'a: |\n  "open [\nb: plain\n  "open [\nc: [1,\n2]\n',
  'a: &a {x: 1, z: 1}\nb: &b {x: 2}\nc:\n  <<: *a\n  <<: *b\nd:\n  <<: [*a, *b]\n',
];

describe.skipIf(!python)('PyYAML (apt-get install python3-yaml)', () => {
  test('reads what the editor and the quick reader read', () => {
    const texts = [...SCALARS.map((scalar) => `a: ${scalar}\n`), ...FILES];
    const expected = pyyaml(texts);
    expect(texts.map((text) => parse(text, OLD).toJS())).toEqual(expected);
    expect(texts.map((text) => read(text, OLD)[0])).toEqual(expected);
  });

  test('reads any value that was written in place of any other', () => {
    const values = [true, false, null, 0, 8, -9, 420, 3725, 0.5, -2.5, 1e21, 1e-7, new Date(0), new Date(1e12 + 5)];
    const pairs = SCALARS.flatMap((old) =>
      [...values, 'no', '010', '1e3', '2020-01-02', '='].map((value) => [old, value]),
    );
    const doc = parse(pairs.map(([old]) => `- ${old}\n`).join(''), OLD);
    pairs.forEach(([, value], index) => doc.set([index], value));
    expect(pyyaml([doc.toString()])[0]).toEqual(pairs.map(([, value]) => value));
  });

  test('agrees on the numbers that YAML 1.2 writes in place of those that it agreed on', () => {
    const values = [7, 10, -10, 2000, 0.25, 1e21, 1e-7];
    const pairs = ['1', '005', '00', '+3', '0x1F', '.5', '1.', '1.5e-3', '2.0E+3', 'text'].flatMap((old) =>
      values.map((value) => [old, value]),
    );
    const doc = parse(pairs.map(([old]) => `- ${old}\n`).join(''));
    pairs.forEach(([, value], index) => doc.set([index], value));
    expect(pyyaml([doc.toString()])[0]).toEqual(pairs.map(([, value]) => value));
  });
});
