import { expect, test, vi } from 'vitest';
import { data, failure } from './helpers.js';

const withFiles = (files) => ({
  file: 'main.conf',
  include: vi.fn((name) => (name in files ? { text: files[name], file: name } : undefined)),
});

test('included keys stand where the include does', () => {
  const options = withFiles({ 'x.conf': '\uFEFFa = x, b = x, l += x' });
  const text = 'a = main, l = [main]\ninclude file("x.conf")\nb = main, l += last';
  expect(data(text, options)).toEqual({ a: 'x', b: 'main', l: ['main', 'x', 'last'] });
});

test('an included substitution looks where it is included, then at the root', () => {
  const options = withFiles({ 'x.conf': 'n = 1, near = ${n}, far = ${top}' });
  expect(data('top = t, n = 0, s { include "x.conf" }, s.n = 2', options).s).toEqual({ n: 2, near: 2, far: 't' });
  expect(data('top = t, l = [{ include "x.conf" }]', options).l).toEqual([{ n: 1, near: 1, far: 't' }]);
});

test('the reader is told which file asks', () => {
  const options = withFiles({ 'x.conf': 'b { include "y.conf" }', 'y.conf': 'c = 1, d = ${c}' });
  expect(data('a { include "x.conf" }', options)).toEqual({ a: { b: { c: 1, d: 1 } } });
  expect(options.include.mock.calls.flat()).toEqual(['x.conf', 'main.conf', 'y.conf', 'x.conf']);
});

test('a name without an extension merges JSON, then HOCON', () => {
  const options = withFiles({ 'x.json': '{"a": 1, "b": 1}', 'x.conf': 'b = 2', 'y.hocon': 'c = 3' });
  expect(data('include "x", include "y.hocon"', options)).toEqual({ a: 1, b: 2, c: 3 });
});

test.each([
  'url("https://example.invalid/x.conf")',
  'required(url("x.conf"))',
  'classpath("x.conf")',
  '"https://example.invalid/x.conf"',
  'file("FILE:x.conf")',
  '"//example.invalid/x.conf"',
  '"x.properties"',
])('never asks for %s', (target) => {
  const options = withFiles({});
  expect(data(`include ${target}\nl += 1`, options)).toEqual({ l: [1] });
  expect(options.include).not.toHaveBeenCalled();
});

test('a drive letter is no URL', () => {
  expect(data('include "C:/x.conf"', withFiles({ 'C:/x.conf': 'a = 1' }))).toEqual({ a: 1 });
});

test('a missing file matters only if it is required', () => {
  expect(data('include "x"', withFiles({}))).toEqual({});
  expect(failure('\ninclude required("x")', withFiles({}))).toMatchObject({ code: 'FILE_NOT_FOUND', line: 2 });
});

test.each([
  ['\na = "', { file: 'x.conf', line: 2 }],
  ['a = 1\n\na += 1', { file: 'x.conf', line: 3 }],
  ['[1]', { file: 'main.conf', reason: expect.stringContaining('holds a list') }],
  ['include "main.conf"', { file: 'x.conf', reason: 'Includes form a cycle: main.conf -> x.conf -> main.conf' }],
])('points at the fault in including %j', (text, expected) => {
  const options = withFiles({ 'x.conf': text, 'main.conf': 'include "x.conf"' });
  expect(failure('include "x.conf"', options)).toMatchObject({ code: 'PARSE_ERROR', ...expected });
});

test('one file may be included twice', () => {
  expect(data('include "x.conf", include "x.conf"', withFiles({ 'x.conf': 'l += 1' }))).toEqual({ l: [1, 1] });
});

test('endless and multiplying includes are stopped', () => {
  const endless = (_name, from) => ({ text: 'include "x.conf"', file: `${from}/x` });
  expect(failure('include "x.conf"', { include: endless }).reason).toContain('maxDepth');
  const twice = 'include "x.conf", include "x.conf"';
  const include = (_name, from = '') => (from.length < 40 ? { text: twice, file: `${from}x` } : undefined);
  expect(failure(twice, { include, limits: { maxExpansion: 10_000 } }).reason).toContain('maxExpansion');
});
