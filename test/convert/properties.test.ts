import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FORMAT_NAMES, loadFormat } from '../../src/formats/index.js';
import { Dice, numbers, runs } from '../document/dice.js';
import { formats } from '../document/formats.js';
import { generate } from '../document/generate.js';

const NESTED = ['toml', 'yaml', 'json', 'hocon'];
const optionsFor = (format) => (format === 'json' ? { dialect: 'json5' } : {});
const plain = (data) =>
  JSON.parse(JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? `${value}` : value)));

describe.each(NESTED)('from %s', (from) => {
  test.each(FORMAT_NAMES.filter((to) => to !== from))('to %s, the data agree or a warning says why', async (to) => {
    const { convert } = await loadFormat({ name: to, ...optionsFor(to) });
    const property = fc.property(numbers(400), fc.boolean(), (numbers, linked) => {
      const source = formats[from].parse(generate(from, new Dice(numbers), linked));
      const data = source.toJS();
      fc.pre(source.documents.length === 1 && !!data && typeof data === 'object' && !Array.isArray(data));
      const result = convert(source);
      expect(result.changes.flatMap((change) => change.droppedComments)).toEqual([]);
      const hasDates = /\d\d[-:]\d\d/.test(source.toString());
      if (NESTED.includes(to) && !result.changes.length && !hasDates) expect(plain(result.toJS())).toEqual(plain(data));
    });
    fc.assert(property, runs(20));
  });
});

const key = fc.constantFrom('alpha', 'beta', 'gamma', 'max-size', 'log_level');
const scalar = fc.oneof(fc.nat(99), fc.boolean(), fc.constantFrom('word', '/a/b', 'x:1', 'a#b'));
const { settings } = fc.letrec((tie) => ({
  settings: fc.dictionary(key, tie('value'), { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(scalar, { minLength: 1, maxLength: 3 }),
    tie('settings'),
    fc.array(tie('settings'), { minLength: 1, maxLength: 2 }),
  ),
}));

describe.each(NESTED)('settings that are commented out in %s', (from) => {
  test.each(NESTED.filter((to) => to !== from))('come back at their path when uncommented in %s', (to) => {
    const property = fc.property(settings, settings, (live, asleep) => {
      const data = { outer: { ...live, zeta: asleep }, last: { on: true } };
      const source = formats[from].parse(formats[from].stringify(data), optionsFor(from));
      source.commentOut('outer.zeta');
      const result = formats[to].convert(source, optionsFor(to));
      expect(result.toJS()).toEqual(source.toJS());
      expect(formats[to].parse(result.toString().replace(/^( *)(?:#|\/\/) ?/gm, '$1')).toJS()).toEqual(data);
    });
    fc.assert(property, runs(20));
  });
});
