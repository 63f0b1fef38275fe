/** Files that js-yaml refuses and `yaml` reads. */
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';
import { read } from '../../src/formats/yaml/read.js';

/** The letter in this tag is what js-yaml refuses. */
const TAG = '!<tag:café>';
const ODD = `odd: ${TAG} x\n`;
const refusal = (fields = {}) => expect.objectContaining({ code: 'PARSE_ERROR', ...fields });

const BODY = `# The base
base: &base
  wait: 0x10 # seconds
  name: 'shop'
dev:
  <<: *base
  mode: !env MODE
same: *base
literal: |+ # kept
  one

folded: >-
  two
  words
flow: {a: [1, "b"], c: , d: {}}
list:
  - first
  -
  - key: !!str 5
empty:
`;

test('the quick reader refuses the tag, and the editor keeps it', () => {
  expect(() => read(ODD, {})).toThrow(refusal());
  const doc = parse(ODD);
  doc.set('odd', 'z');
  expect(doc.toString()).toBe(`odd: ${TAG} z\n`);
});

describe('the rest of such a file is read as any other', () => {
  test.each([
    ['an alias', 'a: &n [1]\nb: *n\n', { a: [1], b: [1] }],
    ['a merge key', 'a: &n {x: 1}\nb:\n  <<: *n\n', { a: { x: 1 }, b: { x: 1 } }],
    ['block scalars', 'a: |\n  x\nb: >-\n  y\n  z\nc: |2\n   w\n', { a: 'x\n', b: 'y z', c: ' w\n' }],
    ['an empty block scalar at the end', 'a: |', { a: '' }],
    ['quotes', `a: "1\\t"\nb: 'it''s'\nc: "2"\n`, { a: '1\t', b: "it's", c: '2' }],
    ['brackets', 'a: [1, {b: 2}, c: 3, []]\n', { a: [1, { b: 2 }, { c: 3 }, []] }],
    ['keys without values', 'a:\nb: {c, d: }\n', { a: null, b: { c: null, d: null } }],
    ['standard tags', 'a: !!str 1\nb: !!int "2"\n', { a: '1', b: 2 }],
    ['a comment at the margin within braces', 'a: {\n  b: 1,\n# c\n  d: 2 }\n', { a: { b: 1, d: 2 } }],
  ])('%s', (_, text, data) => {
    const doc = parse(ODD + text);
    expect(doc.toJS()).toEqual({ odd: 'x', ...data });
    expect(doc.toString()).toBe(ODD + text);
  });

  test('several documents, one of them empty', () => {
    const text = `${ODD}---\n- 1\n...\n---\n---\nb: 2\n`;
    const dataOf = (source) => parse(source).documents.map((one) => one.toJS());
    expect(dataOf(text)).toEqual(dataOf(text.replace(TAG, '!usual')));
    const doc = parse(text);
    doc.documents[3].set('b', 3);
    expect(doc.toString()).toBe(text.replace('b: 2', 'b: 3'));
  });

  test('in the dialect that is asked for', () => {
    expect(parse(`${ODD}a: yes\nb: 0644\n`, { dialect: '1.1' }).toJS()).toEqual({ odd: 'x', a: true, b: 420 });
  });
});

describe.each(['\n', '\r\n'])('with line ends %j, an edit gives what it gives under a usual tag', (eol) => {
  test.each([
    ['set', 'base.wait', 32],
    ['set', 'dev.name', 'mill'],
    ['set', 'same.wait', 1],
    ['set', 'literal', 'one\nmore\n\n'],
    ['set', 'folded', 'two other words'],
    ['set', 'flow.c', 1],
    ['set', 'list[1]', 'second'],
    ['set', 'empty.a', 1],
    ['append', 'flow.a', 3],
    ['rename', 'base.name', 'title'],
    ['move', 'odd', 'dev.odd'],
    ['move', 'literal', 'dev.literal'],
    ['copy', 'dev', 'prod'],
    ['remove', 'base'],
    ['commentOut', 'folded'],
  ])('%s %s', (method, ...args) => {
    const edited = (tag) => {
      const doc = parse(`odd: ${tag} x\n${BODY}`.replaceAll('\n', eol));
      expect(doc[method](...args)).toBe(1);
      return doc.toString();
    };
    expect(edited(TAG)).toBe(edited('!usual').replace('!usual', TAG));
  });
});

describe('still refused', () => {
  test.each([
    ['what both libraries refuse', `${ODD}a: [1\n`],
    ['a fault in a later document', `${ODD}---\na: "open\n`],
    ['a repeated key', `${ODD}a: 1\na: 2\n`],
    ['an alias without its anchor', `${ODD}a: *none\n`],
    ['a null byte', 'a: x\0y\n'],
    ['a control character', 'a: x\u0001y\n'],
    ['a repeated directive', '%YAML 1.2\n%YAML 1.2\n---\na: 1\n'],
    ['a lone CR, which `yaml` would take for text', `${ODD}a: b\r  c\n`],
    ['a placeholder, which `yaml` would take for a map', `${ODD}a: {{ b }}\n`],
    ['a text too long for `yaml`', `${ODD}# ${'x'.repeat(1 << 20)}\n`],
  ])('%s', (_, text) => {
    expect(() => parse(text, { file: 'app.yaml' })).toThrow(refusal({ file: 'app.yaml', line: expect.any(Number) }));
  });

  test('a text past a limit', () => {
    expect(() => parse(`${ODD}a: [[[[1]]]]\n`, { limits: { maxDepth: 3 } })).toThrow(
      refusal({ code: 'LIMIT_EXCEEDED' }),
    );
  });
});
