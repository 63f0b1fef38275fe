import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { coalesced } from '../../src/storage/coalesce.js';

test('calls during a run share the next one, whatever became of the first; other keys do not wait', async () => {
  const runs = [];
  const call = coalesced((key, items) => new Promise((resolve, reject) => runs.push({ key, items, resolve, reject })));
  const first = call('a', 1).catch((error) => error);
  await tick();
  const later = [call('a', 2), call('a', 3)];
  void call('b', 4);
  await tick();
  expect(runs.map(({ items }) => items)).toEqual([[1], [4]]);
  runs[0].reject('failed');
  await tick();
  expect(runs[2]).toMatchObject({ key: 'a', items: [2, 3] });
  runs[2].resolve('done');
  expect(await Promise.all([first, ...later])).toEqual(['failed', 'done', 'done']);
});
