/** Random releases, each an edited copy of the one before. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { draftMigration, printDraft } from '../../src/migrate/text/release/write-migration.js';
import { configText } from '../../src/migrate/text/texts.js';
import { migrateText, parseMigration, rollbackText } from '../../src/text.js';
import { Dice, numbers, runs } from '../document/dice.js';
import { editRandomly } from '../document/edit-randomly.js';
import { formats } from '../document/formats.js';
import { generate } from '../document/generate.js';

async function stepBetween(format, old, next, to) {
  const texts = [old, next].map((text) => configText(text, undefined, { format }));
  const draft = await draftMigration(...texts, { versionKey: ['version'], onlyMoves: true });
  const { text, type } = await printDraft(draft, {}, 'toml');
  return parseMigration(text, { name: `${to}.${type}` });
}

test.for(Object.keys(formats))(
  '%s: an untouched file gets the data of the latest defaults, and rolls back',
  (format) => {
    const { parse } = formats[format];
    const check = async (file, edits) => {
      const zero = generate(format, file);
      const one = editRandomly(format, zero, edits, 3, false);
      const two = editRandomly(format, one, edits, 3, false);
      const migrations = [await stepBetween(format, zero, one, 1), await stepBetween(format, one, two, 2)];
      const options = { format, migrations, defaults: { 0: () => zero, 1: () => one, 2: () => two } };
      const { text, undo } = await migrateText(zero, options);
      const story = [zero, one, two, text].join('\n=====\n');
      expect(parse(text).toJS(), story).toEqual({ ...parse(two).toJS(), version: 2 });
      expect((await rollbackText(text, undo, options)).text, story).toBe(zero);
    };
    return fc.assert(
      fc.asyncProperty(numbers(400), numbers(400), (a, b) => check(new Dice(a), new Dice(b))),
      { ...runs(20), endOnFailure: true },
    );
  },
);
