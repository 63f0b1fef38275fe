import { describe, expect, test } from 'vitest';
import { Unresolved } from '../../src/formats/hocon/unresolved.js';
import { EXAMPLES, FAULTS } from './examples.js';
import { data, failure, lines } from './helpers.js';

test.each(EXAMPLES)('reads %s', (_name, text, expected) => expect(data(text)).toStrictEqual(expected));

test.each(FAULTS)('refuses %j', (text, line, column, words) => {
  const error = failure(text, { file: 'app.conf' });
  expect(error).toMatchObject({ code: 'PARSE_ERROR', file: 'app.conf', line, column });
  expect(error.reason).toContain(words);
});

test.each([
  ['a list as the root', '[1, { a = 2 }]', [1, { a: 2 }]],
  ['an integer past 64 bits', 'a = 123456789012345678901234567890', { a: 123456789012345678901234567890n }],
  ['+= inside a list', 'a = [{ b = [1], b += ${c} }, { b += 3 }], c = 2', { a: [{ b: [1, 2] }, { b: [3] }], c: 2 }],
  ['an inherited +=', 'a.l += 1, b.l = [0], b = ${a}', { a: { l: [1] }, b: { l: [1] } }],
  ['a sibling in a concatenation', 'a = {}, b = ${a} { x = 1, y = ${b.x} }', { a: {}, b: { x: 1, y: 1 } }],
  ['a self-reference by way of another key', 'a = x, a = ${b}y, b = ${a}', { a: 'xy', b: 'x' }],
  ['the same, in another order', 'b = ${a}, a = x, a = ${b}y', { a: 'xy', b: 'x' }],
  ['keys that swap', 'a = 1, b = 2, a = ${b}, b = ${a}', { a: 1, b: 1 }],
])('reads %s', (_name, text, expected) => expect(data(text)).toStrictEqual(expected));

describe('the data', () => {
  test('has keys in the order of their first definition', () => {
    expect(Object.keys(data('t { y = 1, z = 1 }, o { z = 0, x = 0 }, o = ${t}, o.a = 1').o)).toEqual([...'zxya']);
  });

  test('shares no object', () => {
    const { a, b } = data('a { l = [{}] }, b = ${a}');
    expect(b).toEqual(a);
    expect(b.l[0]).not.toBe(a.l[0]);
  });

  test('holds inherited names as ordinary keys', () => {
    const result = data('__proto__.x = 1, constructor.prototype.x = 2, a = ${__proto__.x}, b = ${?toString}', {
      env: {},
    });
    expect(JSON.stringify(result)).toBe('{"__proto__":{"x":1},"constructor":{"prototype":{"x":2}},"a":1}');
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect({}.x).toBeUndefined();
  });
});

describe('a substitution that is defined elsewhere', () => {
  test.each([
    ['a = ${x.y} # note', '${x.y}', ['x.y']],
    ['a = ${x}":"${"y.z"}${x}${?w}', '${x}":"${"y.z"}${x}${?w}', ['x', '"y.z"']],
    ['a = ${b.c}, b = ${x}', '${b.c}', ['x']],
    ['a = ${?b}, b = ${x}', '${?b}', ['x']],
    ['a = ${a} [1]', '${a} [1]', ['a']],
    ['a = ${x}, a += 1, a += 2', '${?a} [1] [2]', ['x']],
    ['a.b = 1, a = ${x}', '${x}', ['x']],
  ])('marks %s', (text, source, missing) => expect(data(text).a).toStrictEqual(new Unresolved(source, missing)));

  test('marks no more than it must', () => {
    expect(data('a { b = [1, ${x}], c = 2 }')).toStrictEqual({ a: { b: [1, new Unresolved('${x}', ['x'])], c: 2 } });
  });

  test.each(['a = ${x} { b = 1 }', 'a = { b = 1 } ${x}', 'a = ${x}, a.b = 1'])(
    'leaves the known keys of %s',
    (text) => {
      expect(data(`${text}, c = \${a.b}`)).toStrictEqual({ a: { b: 1 }, c: 1 });
    },
  );

  test('prints as its source and cannot be changed', () => {
    const { a } = data('a = ${x}/y');
    expect([`${a}`, JSON.stringify(a)]).toEqual(['${x}/y', '"${x}/y"']);
    expect([a, a.missing].every(Object.isFrozen)).toBe(true);
  });
});

describe('the environment', () => {
  test('is not read unless given', () => expect(data('a = ${?PATH}')).toEqual({}));

  test('gives strings, and only for what the file leaves out', () => {
    const env = { PORT: '80', EMPTY: '', HOME: '/home', PATH: '/bin', UNSET: undefined };
    const text = 'a = ${PORT}, b = ${EMPTY}, HOME = null, c = ${HOME}, PATH = ${PATH}":/x", d = ${?UNSET}';
    expect(data(text, { env })).toStrictEqual({ a: '80', b: '', HOME: null, c: null, PATH: '/bin:/x' });
  });
});

describe('limits', () => {
  const doubling = (first, next) => `a0 = ${first}\n${lines(60, (n) => `a${n + 1} = ${next(`\${a${n}}`)}`)}`;

  test.each([
    ['maxBytes', 'a = "ééé"', { maxBytes: 10 }],
    ['maxDepth', '['.repeat(100_000)],
    ['maxDepth', 'a{'.repeat(100_000)],
    ['maxDepth', `${'a.'.repeat(100_000)}a = 1`],
    ['maxDepth', 'a.b += 1', { maxDepth: 2 }],
    ['maxDepth', 'a = [[1]], b = [${a}]', { maxDepth: 3 }],
    ['maxExpansion', doubling('x', (a) => a + a)],
    ['maxExpansion', doubling('[1]', (a) => a + a)],
    ['maxExpansion', doubling('1', (a) => `[${a}, ${a}]`)],
    ['maxExpansion', doubling('${x}', (a) => `{ x = ${a}, y = ${a} }`)],
    ['maxExpansion', 'a = [1, 2, 3], b = ${a}', { maxExpansion: 3 }],
  ])('%s stops case %#', (name, text, limits?) => {
    expect(failure(text, { limits })).toMatchObject({ code: 'LIMIT_EXCEEDED', reason: expect.stringContaining(name) });
  });

  test('what is at a limit passes', () => {
    expect(data('a.b = [1, 2]', { limits: { maxDepth: 3, maxExpansion: 0 } })).toEqual({ a: { b: [1, 2] } });
    expect(data('a = [1, 2, 3], b = ${a}', { limits: { maxExpansion: 4 } }).b).toEqual([1, 2, 3]);
  });

  test('a limit raised past the call stack still gives a clear error', () => {
    expect(failure('['.repeat(500_000), { limits: { maxDepth: Infinity } }).code).toBe('LIMIT_EXCEEDED');
  });

  test('long chains are no runaway', () => {
    expect(data(`${lines(20_000, (n) => `a${n} = \${a${n + 1}}`)}\na20000 = end`).a0).toBe('end');
    expect(data(`b = 1\n${lines(20_000, () => 'a += ${b}')}`).a).toHaveLength(20_000);
    expect(data(`a = 1\n${lines(20_000, () => 'a = ${?b}')}`).a).toBe(1);
    expect(data(`a.l = []\n${lines(200, (n) => `a = \${a} { l += ${n} }`)}`).a.l).toHaveLength(200);
    expect(failure(lines(20_000, (n) => `a${n} = \${a${(n + 1) % 20_000}}`)).reason).toMatch(/cycle.{0,99}$/);
  });
});
