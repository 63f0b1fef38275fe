import { expect, test } from 'vitest';
import { EmendError } from '../../src/document/basics/errors.js';
import { parseSyntax, parseValueSyntax } from '../../src/formats/hocon/parser.js';
import { resolve } from '../../src/formats/hocon/read.js';
import { mutate, seeded, substitutionSample, syntaxSample } from './generate.js';

test('every piece has its exact range', () => {
  const text =
    '\uFEFF# top\r\na."b.c" . d += 5 s ${? x."y" }"z" , // end\ninclude required(file("f")) \no { l: [1 , 2] }';
  const cut = ({ start, end }) => text.slice(start, end);
  const { root, comments } = parseSyntax(text);
  const [field, include, block] = root.members;
  expect(comments.map(cut)).toEqual(['# top', '// end']);
  expect(root).toMatchObject({ braces: false, start: 1, end: text.length, commas: [text.indexOf(',')] });
  expect(cut(field)).toBe('a."b.c" . d += 5 s ${? x."y" }"z"');
  expect(field.key.map(cut)).toEqual(['a', '"b.c" ', ' d']);
  expect(field.key.map(({ name }) => name)).toEqual(['a', 'b.c ', ' d']);
  expect(cut(field.separator)).toBe('+=');
  expect(field.value.parts.map(cut)).toEqual(['5 s', '${? x."y" }', '"z"']);
  expect(field.value.parts[1].path.map(cut)).toEqual(['x', '"y"']);
  expect(cut(include)).toBe('include required(file("f"))');
  expect(include).toMatchObject({ name: 'f', locator: 'file', required: true });
  expect(block.separator).toBeUndefined();
  expect(cut(block.value)).toBe('{ l: [1 , 2] }');
  expect(block.value.members[0].value.items.map(cut)).toEqual(['1', '2']);
});

test('snippets parse alone', () => {
  expect(parseSyntax(' { a = 1 } # c').root).toMatchObject({ kind: 'object', braces: true, start: 1, end: 10 });
  expect(parseSyntax('\n[1]\n').root).toMatchObject({ kind: 'array', start: 1, end: 4 });
  expect(parseValueSyntax(' ${a} [1] ').root).toMatchObject({ kind: 'concatenation', start: 1, end: 9 });
  for (const text of ['', '1, 2', '1\n2', 'a = 1']) expect(() => parseValueSyntax(text)).toThrow(EmendError);
});

/** The ranges of everything in a node that is no whitespace. */
function tokens(node) {
  const char = (start) => ({ start, end: start + 1 });
  if (node.kind === 'concatenation') return node.parts.flatMap(tokens);
  if (node.kind === 'field') {
    const dots = node.key.slice(1).map(({ start }) => char(start - 1));
    return [...node.key, ...dots, ...(node.separator ? [node.separator] : []), ...tokens(node.value)];
  }
  if (!node.commas) return [node];
  const brackets = node.braces === false ? [] : [char(node.start), char(node.end - 1)];
  return [...brackets, ...node.commas.map(char), ...(node.members ?? node.items).flatMap(tokens)];
}

test('a mutated text gives an EmendError with a position, or a tree that accounts for all of it', () => {
  const random = seeded(6);
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 10_000; round++) {
    const text = mutate(round % 2 ? syntaxSample(random) : substitutionSample(random), random);
    let tree;
    try {
      tree = parseSyntax(text);
      resolve(tree, text);
    } catch (error) {
      if (!(error instanceof EmendError && error.line && error.column)) throw new Error(text, { cause: error });
      outcomes.refused++;
      continue;
    }
    const rest = text.split('');
    for (const { start, end } of [...tokens(tree.root), ...tree.comments]) rest.fill('', start, end);
    expect(rest.join('').trim(), text).toBe('');
    outcomes.read++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(2000);
});
