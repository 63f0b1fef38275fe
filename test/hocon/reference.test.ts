import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { external, externalData } from '../external.js';
import { EXAMPLES, FAULTS } from './examples.js';
import { seeded, substitutionSample, syntaxSample } from './generate.js';
import { data, missingIn } from './helpers.js';
import { hasReference, readWithReference } from './reference.js';

describe.skipIf(!hasReference)('the reference implementation', () => {
  test('agrees with the examples and the faults', () => {
    const results = readWithReference([...EXAMPLES.map(([, text]) => text), ...FAULTS.map(([text]) => text)]);
    EXAMPLES.forEach(([name, , expected], index) => expect.soft(results[index], name).toEqual({ data: expected }));
    FAULTS.forEach(([text], index) => expect.soft(results[EXAMPLES.length + index], text).toHaveProperty('error'));
  });

  test('differs where it departs from the specification', () => {
    const cases = [
      // A self-reference means the value that it overrides.
      ['a.l = [1], b = ${a}, b.l += 2', { l: [1, 2] }, { l: [2] }],
      // A substitution means the latest value of its path.
      ['b { n = 0, m = ${b.n} }, b = ${b} { n = 1 }', { n: 1, m: 1 }, { n: 1, m: 0 }],
    ];
    const results = readWithReference(cases.map(([text]) => text));
    cases.forEach(([text, ours, theirs], index) =>
      expect([data(text).b, results[index].data.b]).toEqual([ours, theirs]),
    );
  });

  test.each([syntaxSample, substitutionSample])('agrees on generated documents (%#)', (sample) => {
    const random = seeded(1);
    const texts = Array.from({ length: 1000 }, () => sample(random));
    // It crashes on some valid texts, with an exception of that name.
    const judged = readWithReference(texts)
      .map((result, index) => ({ ...result, text: texts[index] }))
      .filter(({ error }) => error !== 'BugOrBroken');
    for (const { text, error, data: expected } of judged) {
      if (error) expect(() => data(text), text).toThrow();
      else expect(data(text), text).toEqual(expected);
    }
    expect(judged.filter(({ error }) => !error).length).toBeGreaterThan(800);
  });

  test.skipIf(!externalData)('agrees on real files', () => {
    const folder = external('corpus', 'hocon');
    const names = readdirSync(folder).filter((name) => name.endsWith('.conf'));
    const originals = names.map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
    // The reference gives no data while a substitution is undefined, so those that we report are supplied to both.
    const supply = (text) => [text, ...missingIn(data(text)).map((path) => `${path} = supplied`)].join('\n');
    const texts = originals.map(supply);
    const results = readWithReference([...texts, ...originals]);
    names.forEach((name, index) => {
      expect({ data: data(texts[index]) }, name).toEqual(results[index]);
      const error = texts[index] === originals[index] ? undefined : 'UnresolvedSubstitution';
      expect(results[names.length + index].error, name).toBe(error);
    });
    expect(names.length).toBeGreaterThan(0);
  });
});
