import { expect, test } from 'vitest';
import { editAgainstModel } from '../lines/model.js';
import { randomOf, rounds } from '../lines/random.js';
import { formats } from './formats.js';

const KEYS = ['a', 'b', 'c', 'a.b', 'a.c', 'b.a', 'a.b.c', 'c.d'];

/** Keys that overlap at their dots, in maps that nest too. */
function dataOf(random, depth = 0) {
  const valueOf = () =>
    depth < 2 && !random.below(3) ? dataOf(random, depth + 1) : random.pick(['v', 1, true, ['i', 'j']]);
  return Object.fromEntries([[random.pick(KEYS), valueOf()], ...random.some(3, () => [random.pick(KEYS), valueOf()])]);
}

test.each(['yaml', 'json'])('%s: random edits of dotted keys agree with a plain model', (name) => {
  const parse = (text) => formats[name].parse(text, { dottedKeys: true, ...(name === 'json' && { dialect: 'jsonc' }) });
  let [made, withOwnValues] = [0, 0];
  for (let seed = 0; seed < rounds(300); seed++) {
    const random = randomOf(seed);
    const doc = parse(formats[name].stringify(dataOf(random)));
    const dataBefore = JSON.stringify(doc.toJS());
    if (dataBefore.includes('"":')) withOwnValues++;
    const value = () => `v${random.below(100)}`;
    made += editAgainstModel(doc, parse, random, { depths: [1, 2, 2, 3], value, refusals: [], dataBefore });
  }
  expect(made).toBeGreaterThan(rounds(300));
  expect(withOwnValues).toBeGreaterThan(rounds(300) / 10);
});
