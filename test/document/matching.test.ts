import { expect, test } from 'vitest';
import { pairItems, unaccounted } from '../../src/document/matching/pair-items.js';

/** Each later item's earlier index, with a `?` where that is in doubt, and `-` for a new one. */
const paired = (old, next) =>
  pairItems(old, next)
    .map((pair) => (pair ? `${pair.index}${pair.isSure ? '' : '?'}` : '-'))
    .join(' ');

const [a, b] = [
  { r: 'x', n: 5 },
  { r: 'y', n: 6 },
];

test.each([
  ['a reordering', ['a', 'b', 'c'], ['c', 'a', 'b'], '2 0 1'],
  ['a new version', ['rich>=13', 'click'], ['click', 'rich>=14'], '1 0'],
  [
    'a text field before a number',
    [
      { n: 'z', v: 1 },
      { n: 'a', v: 2 },
    ],
    [
      { n: 'a', v: 3 },
      { n: 'z', v: 2 },
    ],
    '1 0',
  ],
  ['another name in the same place', [{ name: 'a', n: 5 }], [{ name: 'z', n: 5 }], '0?'],
  ['another name with nothing in common', [{ name: 'a', n: 5 }], [{ name: 'z', n: 6 }], '-'],
  ['equal items that stay', [a, a, b], [b, a, a], '2 0 1'],
  ['one of two equal items', [a, a], [a], '0?'],
  ['one that its neighbour tells', [a, b, a], [b, a], '1 2'],
  ['one that was doubled', [a], [a, a], '0? -'],
  ['an equal item that was changed', [a, a], [{ ...a, n: 7 }, a, b], '0 1 -'],
  ['equal items that were parted', [a, a, b], [a, b, a], '0? 2 1?'],
])('%s', (_, old, next, expected) => {
  expect(paired(old, next)).toBe(expected);
});

test('an item with no name may be any newcomer, and one with a name only the one in its place', () => {
  const lost = (old, next) => unaccounted(old, next, pairItems(old, next));
  expect(lost([{ n: 5 }, { n: 6 }], [{ n: 6 }, { n: 7 }])).toEqual([0]);
  expect(lost(['a', 'b'], ['b', 'c'])).toEqual([]);
  expect(lost(['a', 'b'], ['x', 'y', 'b'])).toEqual([0]);
});

test('a long list that was reversed and changed throughout is paired by its names', () => {
  const old = Array.from({ length: 500 }, (_, index) => ({ host: `h${index}`, n: index }));
  const next = old.map((item) => ({ ...item, n: item.n + 1 })).reverse();
  expect(paired(old, next)).toBe([...old.keys()].reverse().join(' '));
});
