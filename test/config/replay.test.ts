import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Draft } from '../../src/config/draft.js';
import { replay } from '../../src/config/replay.js';
import { FORMATS } from '../schema/helpers.js';
import { openText, textOf } from './helpers.js';

test.each([
  ['app.toml', 'a = 1 # one\nb = 2\n', '# Typed\nb  = 3\na = 1 # uno\n', '# Typed\nb  = 3\na = 9 # uno\n'],
  ['app.yaml', 'a: 1 # one\nb: 2\n', '# Typed\nb:  3\na: 1 # uno\n', '# Typed\nb:  3\na: 9 # uno\n'],
  ['app.conf', 'a = 1 # one\nb = 2\n', '// Typed\nb: 3\na = 1 # uno\n', '// Typed\nb: 3\na = 9 # uno\n'],
  ['app.jsonc', '{ "a": 1, "b": 2 }', '// Typed\n{ "b": 3, "a": 1 }', '// Typed\n{ "b": 3, "a": 9 }'],
])('%s: a save keeps what the owner typed, and tells of it', async (name, before, typed, after) => {
  const { config, file, events } = await openText(name, before);
  const next = vi.fn((a) => a + 8);
  config.update('a', next);
  fs.writeFileSync(file, typed);
  await config.save();
  expect([textOf(file), config.get('b')]).toEqual([after, 3]);
  expect(next).toHaveBeenCalledOnce();
  expect(events).toEqual({ change: [[['b']]], conflict: [], error: [] });
});

test('where both set one value, the program wins and the other value is reported', async () => {
  const { config, file, events } = await openText('app.toml', 'a = 1\n');
  config.set('a', 2);
  fs.writeFileSync(file, 'a = 3 # why\n');
  await config.save();
  expect([textOf(file), events.conflict]).toEqual(['a = 2 # why\n', [{ path: ['a'], replaced: 3 }]]);
});

test('a default gives way to the owner, also after a reload and from a batch', async () => {
  const { config, file } = await openText('app.toml', '');
  config.setDefault('a', 1);
  config.merge([], { b: 1 }, { overwrite: false });
  fs.writeFileSync(file, '# Typed\n');
  await config.reload();
  fs.writeFileSync(file, '# Typed\na = 2\nb = 2\nc = 2\n');
  await config.batch(() => config.setDefault('c', 1));
  expect(textOf(file)).toBe('# Typed\na = 2\nb = 2\nc = 2\n');
});

test('the edits that still apply are saved, and the others are named', async () => {
  const { config, file } = await openText('app.toml', 'a = 1\n\n[old]\nx = 1\n');
  config.rename('a', 'b');
  config.set('c', 1);
  config.remove('old');
  fs.writeFileSync(file, 'a = 1\nb = 2\n\n[old]\nx = 1\ny = 2\n');
  await expect(config.save()).rejects.toThrow(/edit of a no longer applies[^]*edit of old no longer applies/);
  expect(textOf(file)).toBe('a = 1\nb = 2\nc = 1\n\n[old]\nx = 1\ny = 2\n');
  await config.save();
});

test('a comment that the owner wrote outlives the removal of its entry, and is not replaced', async () => {
  const { config, file } = await openText('app.toml', 'a = 1\nb = 1\n');
  config.remove('a');
  config.setComment('b', 'Ours', 'inline');
  fs.writeFileSync(file, '# Typed\na = 1\nb = 1 # theirs\n');
  await config.save();
  expect(textOf(file)).toBe('# Typed\nb = 1 # theirs\n');
});

describe.each(FORMATS)('$name', ({ parse, docOf }) => {
  function merged(before, edit, typed) {
    const [ours, theirs] = [before, typed].map((data) => new Draft(docOf(data).toString(), parse));
    edit(ours.doc);
    const { refusals } = replay(ours, ours.steps, theirs);
    return refusals.length ? 'refused' : parse(theirs.doc.toString()).toJS();
  }
  const inList = (before, edit, typed) => {
    const result = merged({ l: before }, edit, { l: typed });
    return result.l ?? result;
  };
  const [a, b, c] = ['a', 'b', 'c'].map((host, index) => ({ host, port: index, on: true }));
  const setPort = (doc) => doc.set('l[1].port', 9);

  test('an edit finds its list item where the owner has put it', () => {
    expect(inList([a, b], setPort, [c, a, b])).toEqual([c, a, { ...b, port: 9 }]);
    expect(inList([a, b], setPort, [{ ...b, on: false }, a])).toEqual([{ ...b, port: 9, on: false }, a]);
    expect(inList([1, 2, 3], (doc) => doc.remove('l[1]'), [0, 1, 2, 3])).toEqual([0, 1, 3]);
    expect(inList([1, 2], (doc) => doc.append('l', 3), [1, 2, 7])).toEqual([1, 2, 7, 3]);
    expect(inList([1, 2], (doc) => doc.insert('l', 1, 9), [0, 1, 2])).toEqual([0, 1, 9, 2]);
    expect(inList([1, 2, 3], (doc) => doc.move('l[0]', 'l[1]'), [0, 1, 2, 3])).toEqual([0, 2, 1, 3]);
    expect(inList([1, 2, 3], (doc) => doc.move('l[2]', 'l[1]'), [0, 1, 2, 3])).toEqual([0, 1, 3, 2]);
  });

  test('an edit never lands on another item', () => {
    expect(inList([a, b], setPort, [a])).toBe('refused');
    expect(inList([a, b], setPort, [a, c])).toBe('refused');
    const [x, y] = ['x', 'y'].map((name) => ({ name, port: 1, on: true }));
    expect(inList([a, x], setPort, [a, y])).toBe('refused');
    expect(inList([1, 2], (doc) => doc.remove('l[1]'), [1, 5])).toEqual([1, 5]);
  });

  test('wildcards and edit() keep to what they saw', () => {
    expect(merged({ m: { a: 1 } }, (doc) => doc.set('m.*', 0), { m: { a: 1, b: 2 } })).toEqual({ m: { a: 0, b: 2 } });
    const edit = (doc) => doc.edit((draft) => void (draft.a = 2));
    expect(merged({ a: 1, b: 1 }, edit, { a: 1, b: 5, c: 1 })).toEqual({ a: 2, b: 5, c: 1 });
  });

  test('a map that both have added gets the keys of both', () => {
    expect(merged({}, (doc) => doc.set('m', { a: 1 }), { m: { b: 2 } })).toEqual({ m: { a: 1, b: 2 } });
  });

  test("a renamed or moved entry takes the owner's value along", () => {
    const edit = (doc) => doc.rename('a', 'b') + doc.move('c', 'm.c');
    expect(merged({ a: 1, c: 1 }, edit, { a: 2, c: 3 })).toEqual({ b: 2, m: { c: 3 } });
  });

  test('any edits give the same data after the owner has added something of their own', () => {
    const path = fc.constantFrom('a', 'm', 'm.x', 'm.y', 'l', 'l[0]', 'l[1]', 'l[-1]', 'l[0].k', 'n[1]', 'n[0]', 'n');
    const value = fc.constantFrom(1, 'v', [1, 1], { k: 7 }, [{ k: 1 }, { k: 5 }]);
    const call = fc.oneof(
      fc.tuple(fc.constantFrom('set', 'setDefault', 'append'), path, value),
      fc.tuple(fc.constantFrom('remove', 'commentOut'), path),
      fc.tuple(fc.constant('move'), path, path),
      fc.tuple(fc.constant('rename'), path, fc.constantFrom('a', 'y')),
    );
    const data = { a: 1, n: [1, 2, 1], m: { x: 1 }, l: [{ k: 1 }, { k: 2 }] };
    const property = fc.property(fc.array(call, { maxLength: 6 }), (calls) => {
      let expected;
      const edit = (doc) => {
        for (const [method, ...args] of calls) {
          try {
            doc[method](...args);
          } catch (error) {
            if (!['TYPE_MISMATCH', 'BAD_PATH', 'KEY_EXISTS'].includes(error.code)) throw error;
          }
        }
        expected = { own: true, ...doc.toJS() };
      };
      expect(merged(data, edit, { own: true, ...data })).toEqual(expected);
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });
});
