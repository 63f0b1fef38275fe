import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMigrator } from '../../src/index.js';
import { Dice, numbers, runs } from '../document/dice.js';
import { formats } from '../document/formats.js';
import { generate } from '../document/generate.js';
import { contents, sandbox } from './helpers.js';
import { History, VERSION_KEY, randomMigrations } from './random-history.js';
import { annotated, decorated, deletedOne, editedAnywhere, editedElsewhere } from './scenarios.js';

const forAll = (usual, check) =>
  fc.assert(
    fc.asyncProperty(
      numbers(200),
      numbers(200),
      async (first, second) => void (await check(new Dice(first), new Dice(second))),
    ),
    // Shrinking a whole history takes minutes, and a failure tells its story anyway.
    { ...runs(usual), endOnFailure: true },
  );

describe.each(Object.keys(formats))('%s', (format) => {
  test('any migration of several steps, and then rollback, gives the original bytes', () =>
    forAll(20, async (fileDice, dice) => {
      const [name, text] = [`app.${format}`, generate(format, fileDice, true)];
      const at = sandbox({ [name]: text });
      const migrations = randomMigrations(format, dice, 2 + dice.below(3), []);
      const options = { versionKey: VERSION_KEY, backup: false };
      const { text: first } = await createMigrator({ migrations, ...options }).migrate(at(name), { to: 1 });
      await createMigrator({ migrations, ...options }).migrate(at(name));
      const later = createMigrator({ migrations: [], ...options });
      await later.rollback(at(name), { to: 1 });
      expect(fs.readFileSync(at(name), 'utf8')).toBe(first);
      await later.rollback(at(name));
      expect(contents(at())).toEqual({ [name]: text });
    }));

  async function story(scenario, fileDice, dice, linked = false) {
    const history = new History(format, generate(format, fileDice, linked), dice);
    await history.migrate();
    return history.telling(() => scenario(history));
  }

  test("the owner's comments survive rollback, and never block it", () =>
    forAll(35, (file, dice) => story(annotated, file, dice, true)));

  test("the owner's edits to other settings survive rollback, and never block it", () =>
    forAll(35, (file, dice) => story(editedElsewhere, file, dice)));

  test('a setting that the owner deleted takes no other along', () =>
    forAll(25, (file, dice) => story(deletedOne, file, dice)));

  test("the owner's edits anywhere survive rollback, or block it at a path", async () => {
    const blocked = [];
    await forAll(50, async (file, dice) => blocked.push(await story(editedAnywhere, file, dice)));
    // Blocking every time would pass too.
    expect(blocked.filter(Boolean).length).toBeLessThan(blocked.length / 3);
  });
});

test.each(['yaml', 'hocon'])(
  "%s: the owner's tags, substitutions and includes survive rollback, or block it",
  async (format) => {
    const blocked = [];
    await forAll(40, async (fileDice, dice) => {
      const history = new History(format, generate(format, fileDice, true), dice);
      await history.migrate();
      blocked.push(await history.telling(() => decorated(history)));
    });
    expect(blocked.filter(Boolean).length).toBeLessThan(blocked.length / 2);
  },
);
