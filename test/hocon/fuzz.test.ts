import { expect, test } from 'vitest';
import { editorOf } from '../../src/document/document.js';
import { walk } from '../../src/document/tree/walk.js';
import { EmendError, parse } from '../../src/formats/hocon/index.js';
import { mutate, seeded, substitutionSample, syntaxSample } from './generate.js';

test('any text comes back from the whole tree byte for byte, or gets a coded error', () => {
  const outcomes = { printed: 0, refused: 0 };
  for (let seed = 0; seed < 2000; seed++) {
    const dice = seeded(seed * 7919);
    const text = mutate((seed % 2 ? syntaxSample : substitutionSample)(dice), dice);
    let editor;
    try {
      editor = editorOf(parse(text));
    } catch (error) {
      expect(error, text).toBeInstanceOf(EmendError);
      expect(error, text).toMatchObject({ code: 'PARSE_ERROR', line: expect.any(Number) });
      outcomes.refused++;
      continue;
    }
    // An untouched document prints its source, so every collection is opened and the tree itself is printed.
    expect([...walk(editor.root.entry, /^/)].length).toBeGreaterThan(0);
    expect(editor.file.print()).toBe(text);
    outcomes.printed++;
  }
  expect(Math.min(outcomes.printed, outcomes.refused)).toBeGreaterThan(300);
}, 30_000);
