import { describe, expect, test } from 'vitest';
import { parse } from '../../src/formats/hocon/index.js';
import { corpus, diceFor } from '../document/corpus.js';
import { editRandomly } from '../document/edit-randomly.js';
import { generate } from '../document/generate.js';
import { externalData } from '../external.js';
import { missingIn } from './helpers.js';
import { hasReference, readWithReference } from './reference.js';

/** The reference gives no data while a substitution is undefined, so those are supplied. */
const completed = (text) =>
  [text, ...new Set(missingIn(parse(text).toJS()).map((path) => `${path} = supplied`))].join('\n');

function expectAgreement(texts) {
  const results = readWithReference(texts);
  // It crashes on some valid texts, with an exception of that name.
  const judged = texts.map((text, index) => [text, results[index]]).filter(([, { error }]) => error !== 'BugOrBroken');
  for (const [text, result] of judged) expect.soft(result, text.slice(0, 1500)).toEqual({ data: parse(text).toJS() });
  expect(judged.length).toBeGreaterThan(texts.length * 0.9);
}

describe.skipIf(!hasReference)('the reference implementation reads what we do after edits of every kind', () => {
  const edited = (text, seed) => editRandomly('hocon', text, diceFor(seed), 4, text.includes('${'));

  test('to generated files', () => {
    const texts = Array.from({ length: 150 }, (_, seed) => generate('hocon', diceFor(`file ${seed}`), seed % 2 > 0));
    const results = readWithReference(texts);
    expectAgreement(texts.flatMap((text, seed) => (results[seed].error ? [] : [edited(text, seed)])));
  });

  test.skipIf(!externalData)('to real files', () => {
    expectAgreement(
      corpus('hocon').flatMap(([name, text]) =>
        [1, 2, 3, 4, 5, 6].map((round) => edited(completed(text), name + round)),
      ),
    );
  });
});
