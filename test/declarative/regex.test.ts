import { expect, it } from 'vitest';
import { checkPattern } from '../../src/migrate/text/declarative/regex-syntax.js';
import { compileRegex } from '../../src/migrate/text/declarative/regex.js';

it.each([
  ['a|b', ['a', 'b'], ['ax', 'xb']],
  ['^a$', ['a'], ['a\n']],
  ['(?i)é[a-c]', ['ÉB', 'éb'], ['éd']],
  ['a(?i)b', ['aB'], ['AB']],
  ['(?i:a)b', ['Ab'], ['AB']],
  ['(a(?i)b)c', ['aBc'], ['aBC']],
  ['(?i)a(?-i)b', ['Ab'], ['AB']],
  ['(?i)[^a]', ['b'], ['A']],
  ['(?P<x>a)(?<y>b)+?', ['abb'], ['a']],
  ['.', ['😀', '\r'], ['\n']],
  ['(?s).', ['\n'], ['']],
  ['(?m)a$\\n^b', ['a\nb'], ['ab']],
  ['\\Aa\\z', ['a'], ['Aaz']],
  ['\\Qa.*\\E+', ['a.**'], ['ab']],
  ['[[:alpha:]_][[:^digit:]][[:punct:]][[:word:]]', ['_a[1'], ['_1[1']],
  ['\\pL\\p{Greek}\\P{Lu}\\p{^Lu}', ['aβcd'], ['abcd', 'aβCd', 'aβcD']],
  ['\\x41\\x{1F600}\\101\\t', ['A😀A\t'], ['x41']],
  ['\\s\\S', [' \u00a0'], ['\u00a0a']],
  ['\\-\\_\\#\\/ ', ['-_#/ '], ['']],
  ['[]a][\\w-.][a-][&&(^]', [']--&', 'a.a^'], ['b--&']],
  ['a{2}{x}]', ['aa{x}]'], ['a{x}]']],
  ['\\bv\\d{1,2}\\b', ['v12'], ['v123']],
  ['\\p{Latn}[\\P{Latn}x]', ['é1', 'ax'], ['β1', 'ab']],
  ['(a+)+$', ['aaa'], [`${'a'.repeat(5000)}b`]],
  ['(?P<x>a)(?P<x>b)\\§', ['ab§'], ['ab']],
  ['a{1001,1500}?', ['a'.repeat(1001), 'a'.repeat(1500)], ['a'.repeat(1000), 'a'.repeat(1501)]],
  ['(?:a{40}b){30,}', [`${'a'.repeat(40)}b`.repeat(31)], [`${'a'.repeat(40)}b`.repeat(29)]],
  ['ab{0}c{0,}\\Qde\\E{2}', ['adee', 'accdee'], ['abdee', 'adede']],
])('%s', (pattern, matches, others) => {
  expect([...matches, ...others].filter((text) => compileRegex(pattern, true).test(text))).toEqual(matches);
});

it.each([
  '(',
  'a)(b',
  '[a',
  '*',
  '[z-a]',
  '(?=a)',
  '(?<!a)b',
  '(a)\\1',
  '\\e',
  '(?x)a',
  '[[:alhpa:]]',
  '\\p{Nope}',
  'a\\',
])('%s is refused', (pattern) => {
  expect(() => checkPattern(pattern)).toThrow('is not a regular expression');
});
