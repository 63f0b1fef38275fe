import { expect, test } from 'vitest';
import { AWKWARD, DIALECTS, fileOf, tryParse } from './dialects.js';
import { editAgainstModel } from './model.js';
import { randomOf, rounds } from './random.js';

const DEPTHS = {
  env: [1],
  properties: [1, 2, 2, 3],
  ini: [1, 2, 2],
  python: [1, 2, 2],
  pylint: [1, 2, 2],
  postgresql: [1, 2, 2, 3],
  git: [2, 2, 3],
  systemd: [1, 2, 2],
};

test.each(Object.keys(DIALECTS))('%s: random edits agree with a plain model', (name) => {
  const dialect = DIALECTS[name];
  let made = 0;
  for (let seed = 0; seed < rounds(300); seed++) {
    const random = randomOf(seed);
    const doc = tryParse(dialect, fileOf(dialect, random));
    // Only this section may be there twice for Python, so it cannot be given another name.
    if (!doc || doc.toString().split('[DEFAULT]').length > 2) continue;
    made += editAgainstModel(doc, dialect.parse, random, {
      depths: DEPTHS[name] ?? DEPTHS.ini,
      hasLists: ['ini', 'git', 'systemd', 'php', 'mysql', 'npm', 'samba'].includes(name),
      value: () => (random.below(3) ? `v${random.below(100)}` : random.text(3, AWKWARD)),
      refusals: ['UNSUPPORTED_VALUE'],
      dataBefore: JSON.stringify(doc.toJS()),
    });
  }
  expect(made).toBeGreaterThan(rounds(300));
});
