import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';
import { Dice, numbers, runs } from '../document/dice.js';
import { failure } from './helpers.js';
import { History, without } from './random-history.js';
import { rollback } from './typed-rollback.js';

const list = (items) => items.map((item) => `  - ${item.replaceAll(', ', '\n    ')}\n`).join('');
const dropSecrets = (doc) => doc.remove('l[*].pw');
const rolled = (up, original, edited) =>
  rollback('yaml', `l:\n${list(original)}`, up, [list(migrated(up, original)), list(edited)]);
function migrated(up, original) {
  const doc = parse(`l:\n${list(original)}`);
  up(doc);
  return doc
    .toString()
    .match(/(?<=^ {2}- ).*(?:\n {4}.*)*/gm)
    .map((item) => item.replaceAll('\n    ', ', '));
}

describe('each item gets back its own', () => {
  test.each([
    [
      'reordered and edited',
      ['name: a, n: 1, pw: A', 'name: b, n: 2, pw: B'],
      ['name: b, n: 1, pw: B', 'name: a, n: 2, pw: A'],
    ],
    [
      'named by an unusual field',
      ['host: a, n: 5, pw: A', 'host: b, n: 6, pw: B'],
      ['host: b, n: 5, pw: B', 'host: a, n: 6, pw: A'],
    ],
    [
      'nameless, edited in place',
      ['k: tcp, n: 5, pw: A', 'k: tcp, n: 6, pw: B'],
      ['k: tcp, n: 7, pw: A', 'k: tcp, n: 6, pw: B'],
    ],
    [
      'one left, another came',
      ['name: a, r: ops, pw: A', 'name: b, r: ops, pw: B'],
      ['name: b, r: ops, pw: B', 'name: z, r: ops'],
    ],
    ['equal, with a new one before', ['r: x, pw: A', 'r: x, pw: B'], ['r: y', 'r: x, pw: A', 'r: x, pw: B']],
    ['equal, one edited', ['r: x, n: 5, pw: A', 'r: x, n: 5, pw: B'], ['r: x, n: 6, pw: A', 'r: x, n: 5, pw: B']],
    ['equal, told by a neighbour', ['r: x, pw: A', 'r: y, pw: C', 'r: x, pw: B'], ['r: y, pw: C', 'r: x, pw: B']],
    [
      'equal, swapped with their comments',
      ['r: x # a, pw: A', 'r: x # b, pw: B'],
      ['r: x # b, pw: B', 'r: x # a, pw: A'],
    ],
    ['equal, one deleted with its comment', ['r: x # a, pw: A', 'r: x # b, pw: B'], ['r: x # b, pw: B']],
    ['equal, and getting the same', ['r: x, pw: A', 'r: x, pw: A', 'r: y, pw: B'], ['r: x, pw: A', 'r: y, pw: B']],
    ['in doubt, but getting nothing', ['r: x', 'r: x', 'r: y, pw: B'], ['r: x', 'r: y, pw: B']],
  ])('%s', async (_, original, expected) => {
    const edited = expected.map((item) => item.replace(/, pw: \w/, ''));
    expect(await rolled(dropSecrets, original, edited)).toBe(`l:\n${list(expected)}`);
  });

  test('a rename in every item goes back, whichever is which', async () => {
    const up = (doc) => doc.rename('l[*].a', 'b');
    expect(await rolled(up, ['a: 1', 'a: 1', 'a: 2'], ['b: 3', 'b: 1'])).toMatch(/^l:\n.*\n {2}- a: 1\n$/);
    expect(await rolled(up, ['a: 1', 'a: 1'], ['b: 1'])).toBe('l:\n  - a: 1\n');
  });

  test('the record tells which of the equal items the migration removed', async () => {
    const up = (doc) => doc.remove('l[0]') + dropSecrets(doc);
    expect(await rolled(up, ['r: x, pw: A', 'r: x, pw: B'], ['r: x, mine: 1'])).toBe(
      `l:\n${list(['r: x, pw: A', 'r: x, pw: B, mine: 1'])}`,
    );
  });

  test('and that converted values did not move', async () => {
    const up = (doc) => doc.update('l[*]', (n) => n + 1);
    expect(await rolled(up, ['1', '2', '3'], ['2', '4'])).toBe(`l:\n${list(['1', '3'])}`);
  });
});

describe('a doubt that matters blocks', () => {
  const moveOut = (doc) => [0, 1].forEach((at) => doc.move(`l[${at}].pw`, `pw${at}`));
  describe.each([
    ['removed', dropSecrets],
    ['moved out', moveOut],
  ])('%s', (_, up) => {
    test.each([
      ['one of two equal items is deleted', ['r: x, pw: A', 'r: x, pw: B'], ['r: x']],
      ['an equal item is added', ['r: x, pw: A', 'r: x, pw: B'], ['r: x', 'r: x', 'r: x']],
      ['equal items are moved', ['r: x, pw: A', 'r: x, pw: B', 'r: y'], ['r: x', 'r: y', 'r: x']],
      [
        'another name has the same settings',
        ['name: a, n: 5, pw: A', 'name: b, n: 6, pw: B'],
        ['name: z, n: 5', 'name: b, n: 6'],
      ],
      [
        'another host has the same settings',
        ['host: a, n: 5, pw: A', 'host: b, n: 6, pw: B'],
        ['host: z, n: 5', 'host: b, n: 6'],
      ],
      ['all that told them apart is changed', ['k: t, n: 5, pw: A', 'k: t, n: 6, pw: B'], ['k: t, n: 8', 'k: t, n: 7']],
      ['one is changed and one added beside it', ['n: 5, pw: A', 'n: 6, pw: B'], ['n: 8', 'n: 7', 'n: 6']],
    ])('%s', async (_, original, edited) => {
      expect(await failure(rolled(up, original, edited))).toMatchObject({
        code: 'ROLLBACK_BLOCKED',
        message: expect.stringContaining('not clear which item'),
        line: expect.any(Number),
      });
    });
  });

  test('items that a rename made equal', async () => {
    const error = await failure(rolled((doc) => doc.rename('l[*].a', 'b'), ['a: 1', 'b: 1'], ['b: 1']));
    expect(error.code).toBe('ROLLBACK_BLOCKED');
  });

  test('a wrapped value that is changed, with a new one beside it', async () => {
    const error = await failure(rollback('toml', 'a = "x"\n', (doc) => doc.move('a', 'a[0]'), ['"x"', '"y", "z"']));
    expect(error).toMatchObject({ code: 'ROLLBACK_BLOCKED', path: ['a'] });
  });
});

test('named items get their own secrets after any reordering, editing, adding and deleting', async () => {
  const ups = [
    dropSecrets,
    (doc) => doc.get('l').forEach(({ user }, at) => doc.move(`l[${at}].pw`, `secrets.${user}`)),
    (doc) => doc.rename('l[*].user', 'who') + doc.rename('l[*].who', 'user') + dropSecrets(doc),
    (doc) => doc.update('l', (items) => items.reverse().map((item) => without(item, 'pw'))),
  ];
  const blocked = [];
  const property = fc.asyncProperty(numbers(80), async (rolls) => {
    const dice = new Dice(rolls);
    const settings = () => ({ role: dice.pick(['ops', 'dev']), port: 80 + dice.below(3) });
    const users = ['ann', 'bob', 'cy', 'dee', 'eve'].slice(dice.below(4));
    const lines = users.map(
      (user) => `user: ${user}, role: ${settings().role}, port: ${settings().port}, pw: of-${user}`,
    );
    const history = new History('yaml', `l:\n${list(lines)}`, dice);
    await history.migrate({ migrations: [{ to: 1, up: dice.pick(ups) }] });
    const index = (extra = 0) => dice.below(history.dataOf(history.text).l.length + extra);
    for (const step of [0, ...dice.some(3, (at) => at + 1)]) {
      dice.pick([
        () => history.call('move', ['l', index()], ['l', index()]),
        () => history.call('merge', ['l', index()], settings()),
        () => history.call('insert', 'l', index(1), { user: `new${step}`, ...settings() }),
        () => index() && history.call('remove', ['l', index()]),
      ])();
    }
    const expected = history
      .dataOf(history.text)
      .l.map(({ user }) => [user, users.includes(user) ? `of-${user}` : undefined]);
    await history.telling(async () => {
      const error = await history.rollback().then(
        () => undefined,
        (one) => one,
      );
      blocked.push(!!error);
      // Only a newcomer together with a departure leaves a doubt.
      const names = expected.map(([user]) => user);
      const mayDoubt = names.some((user) => !users.includes(user)) && users.some((user) => !names.includes(user));
      if (error) return expect([error.code, mayDoubt]).toEqual(['ROLLBACK_BLOCKED', true]);
      expect(
        history
          .dataOf(history.result)
          .l.map(({ user, pw }) => [user, pw])
          .sort(),
      ).toEqual(expected.sort());
    });
  });
  await fc.assert(property, runs(80));
  expect(blocked.filter(Boolean).length).toBeLessThan(blocked.length / 5);
});

describe('the documents of a stream', () => {
  const step = { up: (doc) => doc.documents.forEach((one) => one.remove('pw')), options: { versionKey: null } };
  const stream = (...documents) => documents.map((one) => `${one.replaceAll(', ', '\n')}\n`).join('---\n');
  const original = stream('name: ann, port: 1, pw: A', 'name: bob, port: 2, pw: B');
  const left = stream('name: ann, port: 1', 'name: bob, port: 2');

  test('get back their own when they were reordered', async () => {
    const text = await rollback('yaml', original, step, [left, stream('name: bob, port: 2', 'name: ann, port: 3')]);
    expect(text).toBe(stream('name: bob, port: 2, pw: B', 'name: ann, port: 3, pw: A'));
  });

  test('block the rollback when one has moved and another is past knowing', async () => {
    const edit = [left, stream('name: bob, port: 2', 'name: eve, port: 9')];
    await expect(rollback('yaml', original, step, edit)).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED' });
  });
});

test.each(['py: 3.9\n', 'a: 1\n'])("an owner's 3.10 is not the 3.1 that a step wrote into %j", async (text) => {
  const rolling = rollback('yaml', text, (doc) => doc.set('py', 3.1), ['py: 3.1', 'py: 3.10']);
  await expect(rolling).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED', path: ['py'] });
});
