/** Awkward texts, written in every kind of place, as PyYAML and SnakeYAML read them. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';

const TEXTS = [
  ...'y No oFF ~ Null = << 0o7 0b1 1_0 0_8 1:30 1e3 1e+3 .5 1. ._1 +.inf .NaN 0x_ 2020-01-02 2020-1-2T1:02:03'.split(
    ' ',
  ),
  ...'? ?a a? a?b :a a: a:b - -a --- ... a,b a] {a} a#b #a %a @a `a !a &a *a |a >a \'a "a a\\'.split(' '),
  ...[
    '',
    ' a',
    'a ',
    'a: b',
    'a #b',
    '- a',
    '? a',
    'a\tb',
    '\ta',
    'a\n',
    '\na',
    ' a\nb',
    '\ta\nb',
    'a \n\n',
    'a\r\nb',
    '\n',
  ],
  ...[
    'a\u0085b',
    'a\u2028b',
    'a\n\u2029b',
    '\uFEFFa',
    'a\u00A0',
    'a\u007F',
    'a\u009F',
    'a\u001B',
    'a\uFFFE',
    'a😀',
    'a\n---\nb',
  ],
];

/** A file, and what writes a text into it. */
const PLACES = [
  ...['x', "'x'", '"x"', '|\n  x', '>-\n  x\n  z', 'x\n  z'].map((old) => [
    `a: ${old}\nb: 1\n`,
    (doc, text) => doc.set('a', text),
  ]),
  ['a: x\r\nb: 1\r\n', (doc, text) => doc.set('a', text)],
  ['a:\n- x\n', (doc, text) => doc.append('a', { k: text })],
  ['a: [x]\n', (doc, text) => doc.append('a', text)],
  ['a: {x: }\n', (doc, text) => doc.set(['a', text], text)],
  ['a: 1\n', (doc, text) => doc.rename('a', text)],
  ['a: {x: 1}\n', (doc, text) => (doc.set([text], text), doc.move([text], ['a', text]))],
  ['a:\n  - x\n', (doc, text) => doc.toMap('a', { entry: () => [text, text] })],
  ['a: [x]\n', (doc, text) => doc.toMap('a', { entry: () => [text, null] })],
  ['a: 1\nb: 2\n', (doc, text) => doc.setComment('b', text)],
];

function misreadBy(read) {
  const docs = PLACES.flatMap(([before, write]) =>
    TEXTS.flatMap((text) => {
      const doc = parse(before);
      try {
        write(doc, text);
      } catch (error) {
        if (error.code === 'UNSUPPORTED_VALUE') return [];
        throw error;
      }
      return { text: doc.toString(), meant: doc.toJS() };
    }),
  );
  expect(docs.length).toBeGreaterThan(0.95 * PLACES.length * TEXTS.length);
  const input = docs.map(({ text }) => `${Buffer.from(text).toString('base64')}\n`).join('');
  const rows = read(input).trim().split('\n');
  return docs
    .map((one, at) => ({ ...one, got: JSON.parse(rows[at]) }))
    .filter(({ meant, got }) => !isDeepStrictEqual(got, meant));
}

const PYYAML = `
import base64, json, sys, yaml
for line in sys.stdin:
    try: print(json.dumps(yaml.safe_load(base64.b64decode(line)), default=repr))
    except (yaml.YAMLError, ValueError) as refusal: print(json.dumps(f'refused: {refusal}'))
`;
const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import yaml']).status === 0);
const JAR = '/usr/share/java/snakeyaml.jar';
const running = (program, args) => (input) =>
  execFileSync(program, args, { input, encoding: 'utf8', maxBuffer: 1 << 26 });

test.skipIf(!python)('PyYAML (apt-get install python3-yaml)', () => {
  expect(misreadBy(running(python, ['-c', PYYAML]))).toEqual([]);
});

test.skipIf(!existsSync(JAR) || spawnSync('javac', ['--version']).status !== 0)(
  'SnakeYAML (apt-get install libyaml-snake-java default-jdk-headless)',
  () => {
    const source = fileURLToPath(new URL('Read.java', import.meta.url));
    expect(misreadBy(running('java', ['-cp', JAR, source]))).toEqual([]);
  },
);
