/** The check on printing rests on this: parsing only the entry that differs gives what parsing all gives. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseStrictly } from '../../src/formats/yaml/nodes.js';
import { reparse } from '../../src/formats/yaml/reparse.js';
import { corpus, diceFor } from '../document/corpus.js';
import { runs } from '../document/dice.js';
import { generate } from '../document/generate.js';
import { external, externalData } from '../external.js';
import { seeded } from '../hocon/generate.js';

// prettier-ignore
const PIECES = [
  '', 'x', '1', ' ', '  ', '\n', '\n\n', '\r', '\t', ': ', ':', '- ', '-', '? ', ' # c', '#', '"', "'", '[', ']', '{', '}', ',',
  '|', '|+\n', '>2\n', '&a ', '*a', '!t ', '!e!t ', '\nk: v', '\n  k: v', '\n    k: v', '\n- i', '\n  - i', '\n---\n', '\n...\n',
  '\n: v', '{{ x }}', '@x@', '\\', '\uFEFF', '%',
];

/** Damages a text at random, and returns how often the short way was taken. */
function compareOn(text, { below, pick }, count) {
  const roots = parseStrictly(text, {});
  let taken = 0;
  for (let left = roots ? count : 0; left--;) {
    const at = below(text.length);
    const next = text.slice(0, at) + pick(PIECES) + pick(['', ...PIECES]) + text.slice(at + pick([0, 0, 1, 2, 5, 20]));
    const nodes = reparse({ text, roots }, next, {});
    if (!nodes) continue;
    if (JSON.stringify(nodes) !== JSON.stringify(parseStrictly(next, {})))
      expect(
        nodes,
        JSON.stringify([text.slice(Math.max(0, at - 60), at + 60), next.slice(Math.max(0, at - 60), at + 60)]),
      ).toEqual(parseStrictly(next, {}));
    taken++;
  }
  return taken;
}

test('generated files, damaged at random', () => {
  const { numRuns, seed } = runs(150);
  let taken = 0;
  for (let run = 0; run < numRuns; run++)
    taken += compareOn(generate('yaml', diceFor(`${seed} ${run}`), true), seeded(seed + run), 40);
  expect(taken).toBeGreaterThan(numRuns);
});

test.skipIf(!externalData)('real files and the test suite, damaged at random', () => {
  const { numRuns, seed } = runs(30);
  const suite = external('suites', 'yaml-test-suite');
  const names = readdirSync(suite, { recursive: true }).filter((name) => name.endsWith('in.yaml'));
  const texts = [
    ...corpus('yaml').map(([, text]) => text),
    ...names.map((name) => readFileSync(join(suite, name), 'utf8')),
  ];
  const taken = texts.map((text, index) => compareOn(text.slice(0, 5000), seeded(seed + index), numRuns));
  expect(taken.reduce((sum, count) => sum + count)).toBeGreaterThan(numRuns);
});
