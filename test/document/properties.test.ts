import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EmendError } from '../../src/document/basics/errors.js';
import { Dice, numbers, runs } from './dice.js';
import { editRandomly } from './edit-randomly.js';
import { formats } from './formats.js';
import { generate } from './generate.js';
import { editAmongInstructions } from './instructions.js';
import { pathsIn } from './random-edits.js';
import { restructureRandomly } from './restructure.js';

const forAll = (usual, check) =>
  fc.assert(
    fc.property(numbers(400), numbers(200), (first, second) => void check(new Dice(first), new Dice(second))),
    runs(usual),
  );

describe.each(Object.keys(formats))('%s', (format) => {
  const { parse, stringify } = formats[format];

  test('a run of edits gives the data of a plain model, and no comment vanishes unreported', () => {
    forAll(250, (file, edits) => editRandomly(format, generate(format, file), edits, 6, false));
  });

  test.runIf(format === 'yaml' || format === 'hocon')('edits hold among anchors and substitutions', () => {
    forAll(200, (file, edits) => editRandomly(format, generate(format, file, true), edits, 4, true));
  });

  test('rearranged values keep their tags, substitutions, spellings and comments, with no warning', () => {
    forAll(150, (dice) => restructureRandomly(format, dice));
  });

  test('under any edits, markers stay paired and directives stay on their entry', () => {
    forAll(150, (file, edits) => editAmongInstructions(format, file, edits));
  });

  test('a rename and its reverse give the original bytes', () => {
    forAll(100, (file, dice) => {
      const text = generate(format, file);
      const doc = parse(text);
      const path = dice.pick(pathsIn(doc.toJS()).filter((one) => typeof one.at(-1) === 'string'));
      const key = dice.pick(['z', 'a much longer key']);
      expect(doc.rename(path, key)).toBe(1);
      expect(doc.toString()).not.toBe(text);
      doc.rename(path.with(-1, key), path.at(-1));
      expect(doc.toString()).toBe(text);
    });
  });

  test.runIf(format === 'yaml' || format === 'json')(
    'with `order`, keys come in the order of the data, and no comment is dropped',
    () => {
      const reversed = (value) =>
        Array.isArray(value)
          ? value.map(reversed)
          : value?.constructor === Object
            ? Object.fromEntries(
                Object.entries(value)
                  .map(([key, child]) => [key, reversed(child)])
                  .reverse(),
              )
            : value;
      forAll(60, (file) => {
        const doc = parse(generate(format, file));
        const wanted = reversed(doc.toJS());
        doc.set([], wanted, { order: true });
        expect(inspect(parse(doc.toString()).toJS(), { depth: null })).toBe(inspect(wanted, { depth: null }));
        expect(doc.changes.flatMap((change) => change.droppedComments)).toEqual([]);
      });
    },
  );

  test('setting every value to itself changes nothing', () => {
    forAll(50, (file) => {
      const text = generate(format, file, true);
      const doc = parse(text);
      for (const path of pathsIn(doc.toJS())) expect(doc.set(path, doc.get(path))).toBe(0);
      expect(doc.toString()).toBe(text);
    });
  });

  test('what stringify writes reads back the same', () => {
    forAll(50, (file) => {
      const data = parse(generate(format, file)).toJS();
      fc.pre(format !== 'hocon' || !JSON.stringify(data, (_, value) => String(value)).includes('${'));
      expect(parse(stringify(data)).toJS()).toEqual(data);
    });
  });

  test('mutated text gives a document that can be edited, or an EmendError', () => {
    forAll(400, (file, dice) => {
      let text = generate(format, file, true);
      for (const at of [0, ...dice.some(2, () => 0)].map(() => dice.below(text.length))) {
        text =
          text.slice(0, at) +
          dice.pick(['', ...'\n \t:,=-#"\'[]{}&*!|>?/\\.$\r\0é']) +
          text.slice(at + dice.pick([0, 1, 1, 5]));
      }
      let doc;
      try {
        doc = parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(EmendError);
        return expect(error.line).toBeGreaterThan(0);
      }
      expect(doc.toString()).toBe(text);
      if (doc.keys().length && !/\r(?!\n)/.test(text)) doc.set('added', 1);
      expect(parse(doc.toString()).toJS()).toEqual(doc.toJS());
    });
  });
});
