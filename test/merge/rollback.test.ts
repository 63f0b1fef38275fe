/** Each change of shape and its kin is taken back, with what the owner has typed since. */
import { describe, expect, test } from 'vitest';
import { parse as parseToml } from '../../src/formats/toml/index.js';
import { rollback } from '../migrate/typed-rollback.js';

const commented = true;
const toMap = (doc) => doc.toMap('env', { split: '=', commented });
const byName = (doc) => doc.toMap('jobs', { keyField: 'name' });
const toList = (doc) => doc.toList('jobs', { keyField: 'name' });
const swap = (doc) => doc.renameKeys([], { a: 'b', b: 'a' });
const replace = (doc) => doc.replace('*', 'old', 'new', { commented });
const uncomment = (doc) => doc.uncomment('a');

/** In each text, `inside` is a value that the step reaches, and `outside` one that it does not. */
const STEPS = [
  ['toMap', 'yaml', 'top: outside\nenv:\n  # Why\n  - A=inside # one\n  # - C=3\n  - "B=2"\n', toMap],
  ['toMap', 'toml', 'top = "outside"\nenv = [\n  # Why\n  "A=inside", # one\n  \'B=2\',\n]\n', toMap],
  ['toMap', 'jsonc', '{\n  "top": "outside",\n  "env": [\n    // Why\n    "A=inside",\n    "B=2"\n  ]\n}\n', toMap],
  ['toMap', 'hocon', 'top = outside\nenv = [\n  # Why\n  "A=inside"\n  "B=2"\n]\n', toMap],
  ['toMap by a field', 'yaml', 'top: outside\njobs:\n  # Why\n  - name: a\n    run: inside\n    mode: 0644\n', byName],
  [
    'toMap by a field',
    'toml',
    'top = "outside"\n\n# Why\n[[jobs]]\nname = "a"\nrun = "inside"\nmode = 0o644\n',
    byName,
  ],
  ['toList', 'yaml', 'top: outside\njobs:\n  # Why\n  a:\n    run: inside\n    mode: 0644\n', toList],
  ['toList', 'toml', 'top = "outside"\n\n# Why\n[jobs.a]\nrun = "inside"\nmode = 0o644\n', toList],
  ['split', 'yaml', 'top: outside\n# Why\ntags: a, inside # two\n', (doc) => doc.split('tags', ',')],
  [
    'within',
    'yaml',
    'top: outside\nfile: |\n  # Why\n  a = 1\n\n  c = "inside"\n',
    (doc) => doc.within('file', parseToml, (inner) => inner.rename('a', 'b')),
  ],
  [
    'removeDocument',
    'yaml',
    'top: outside\n# Why\na: inside\n---\n# Gone\nb: 1\n',
    (doc) => doc.documents[1]?.removeDocument(),
  ],
  ...Object.entries({
    yaml: 'K: V',
    toml: 'K = "V"',
    hocon: 'K = V',
    env: 'K=V',
    properties: 'K=V',
    ini: 'K = V',
  }).flatMap(([format, pattern]) => {
    const line = (key, value) => `${pattern.replace('K', key).replace('V', value)}\n`;
    const top = `${line('top', 'outside')}# Why\n`;
    return [
      ['renameKeys', format, top + line('a', 'inside') + line('b', 'other'), swap],
      ['replace', format, `${top}${line('a', 'old-inside')}# ${line('b', 'old')}`, replace],
      ['uncomment', format, `${top}# ${line('a', 'inside')}`, uncomment],
    ];
  }),
];

describe.each(STEPS)('%s in %s', (_, extension, text, step) => {
  test('keeps an edit of a value elsewhere', async () => {
    expect(await rollback(extension, text, step, ['outside', 'mine'])).toBe(text.replace('outside', 'mine'));
  });

  test.each([['a value that it reached', 'inside', 'mine']])(
    'keeps an edit of %s, or is blocked',
    async (_, from, to) => {
      const outcome = await rollback(extension, text, step, [from, to]).catch((error) => error.code);
      expect([text.replace(from, to), 'ROLLBACK_BLOCKED']).toContain(outcome);
    },
  );
});
