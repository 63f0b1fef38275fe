import { expect, test } from 'vitest';
import * as ini from '../../src/formats/ini/index.js';
import * as properties from '../../src/formats/properties/index.js';
import { formats } from '../document/formats.js';

const { toml, yaml, json, hocon } = formats;
const warningsOf = (doc) => doc.changes.flatMap((change) => change.warnings);

test('strict JSON reports the comments that JSONC keeps', () => {
  const source = toml.parse('# One\na = 1 # two\n# b = 2\n');
  const strict = json.convert(source);
  expect(strict.toString()).toBe('{\n  "a": 1\n}\n');
  expect(strict.changes.flatMap((change) => change.droppedComments)).toEqual(['# One', '# two', '# b = 2']);
  expect(`${json.convert(source, { dialect: 'jsonc' })}`).toBe('{\n  // One\n  "a": 1 // two\n  // , "b": 2\n}\n');
});

test.each([
  ['a stream', () => yaml.parse('a: 1\n---\na: 2\n'), { code: 'UNSUPPORTED_VALUE', line: 3 }],
  ['a list', () => yaml.parse('- 1\n'), { code: 'UNSUPPORTED_VALUE' }],
  ['a view', () => yaml.parse('a: {b: 1}\n').select('a')[0], { code: 'BAD_USAGE' }],
  ['a text', () => 'a: 1', { code: 'BAD_USAGE' }],
])('%s cannot become TOML', (_, source, error) => {
  expect(() => toml.convert(source())).toThrow(expect.objectContaining(error));
});

test('edits that were made to the source arrive, and the result can be edited', () => {
  const source = yaml.parse('a: 1 # one\n');
  source.rename('a', 'b');
  const doc = toml.convert(source);
  doc.set('b', 2);
  expect(`${doc}`).toBe('b = 2 # one\n');
});

test('a tag that is read through an alias is not taken for its text', () => {
  const doc = toml.convert(yaml.parse('a: &s !secret db\nb: *s\n'));
  expect([doc.toJS(), `${doc}`]).toEqual([{}, '# a: &s !secret db\n# b: *s\n']);
});

test('substitutions are written out, or become comments', () => {
  const doc = toml.convert(hocon.parse('include "x"\na = 1\na = ${?A}\nb = ${a}\nc = ${HOME}\n'));
  expect(`${doc}`).toBe('# include "x"\na = 1\n# a = ${?A}\nb = 1\n# c = ${HOME}\n');
  expect(warningsOf(doc)).toHaveLength(4);
});

test('formats of lines get numbers as they were written, and give text', () => {
  const doc = properties.convert(yaml.parse('a:\n  b: 0.90\n  #c: 0x1F\n"a.b": 2\n'));
  expect(`${doc}`).toBe('a.b=0.90\n#a.c=0x1F\n# "a.b": 2\n');
  expect(warningsOf(doc)).toEqual([expect.stringContaining('two keys')]);
  const python = ini.parse('[a]\n# x = 40\ny = 1\n', { dialect: 'python' });
  expect(`${toml.convert(python)}`).toBe('[a]\n# x = "40"\ny = "1"\n');
});
