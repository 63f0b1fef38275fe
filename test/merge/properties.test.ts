/** Random owners against random releases, in every format. */
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Dice, numbers, runs } from '../document/dice.js';
import { sandbox } from '../migrate/helpers.js';
import { FORMATS, OWNER, RELEASE, changed, defaults, print } from './model.js';

const hasGit = spawnSync('git', ['--version']).status === 0;
const except = (moves, ...names) => Object.keys(moves).filter((name) => !names.includes(name));

const settingsOf = ({ sections }) =>
  new Map(sections.flatMap(({ name, settings }) => settings.map((one) => [one.key, { ...one, section: name }])));
const liveValue = (one) => (one && !one.isOff ? String(one.value) : undefined);

describe.each(FORMATS)('%s', async (format) => {
  const { parse } = await import(`../../src/formats/${format}/index.ts`);

  /** `check` gets the three files, their texts, and the merge. Each side makes `count` changes of the kinds given. */
  function forAll({ owner = except(OWNER), release = except(RELEASE), count = 1 }, check) {
    const property = fc.property(numbers(160), (rolls) => {
      const dice = new Dice(rolls);
      const { file: base, fresh } = defaults(dice);
      const side = (moves, kinds) =>
        changed(
          base,
          moves,
          Array.from({ length: count }, () => dice.pick(kinds)),
          dice,
          fresh,
        );
      const files = { base, mine: side(OWNER, owner), theirs: side(RELEASE, release) };
      const texts = Object.fromEntries(Object.entries(files).map(([name, file]) => [name, print(file, format)]));
      const merge = (text) => {
        const doc = parse(text);
        doc.syncDefaults(parse(texts.theirs), parse(texts.base));
        return doc.toString();
      };
      try {
        check(files, texts, merge);
      } catch (error) {
        throw new Error(`${error.message}\n${JSON.stringify({ ...texts, merged: merge(texts.mine) }, null, 1)}`, {
          cause: error,
        });
      }
    });
    fc.assert(property, { ...runs(15), endOnFailure: true });
  }

  test('a file that differs only in its line ends becomes the new one', () =>
    forAll({ owner: ['crlf'], count: 3 }, (_, { mine, theirs }, merge) =>
      expect(merge(mine)).toBe(mine.includes('\r') ? theirs.replaceAll('\n', '\r\n') : theirs),
    ));

  test("each value and comment is the owner's if they changed it, else the release's, and is there once", () =>
    forAll({ count: 2 }, (files, texts, merge) => {
      const text = merge(texts.mine);
      const doc = parse(text);
      const [base, mine, theirs] = [files.base, files.mine, files.theirs].map(settingsOf);
      for (const [key, { section }] of new Map([...base, ...mine, ...theirs])) {
        const [old, own, next] = [base, mine, theirs].map((settings) => settings.get(key));
        const [isUntouched, isCommented] = [JSON.stringify(old) === JSON.stringify(own), own?.about !== old?.about];
        const value = doc.get(format === 'env' ? [`${section}_${key}`] : [section, key])?.toString();
        if (isUntouched) expect(value, key).toBe(liveValue(next));
        else if (liveValue(own) !== liveValue(old)) expect(value, key).toBe(liveValue(own));

        const count = text.match(new RegExp(`${key}\\b`, 'g'))?.length ?? 0;
        if (isUntouched) expect(count, key).toBe(next ? 1 : 0);
        // A comment that the owner has edited stays beside the live setting that the release makes of it.
        else if (own?.isOff && next && !next.isOff && old.isOff) continue;
        else expect(count, key).toBeLessThanOrEqual(1);

        const about = isUntouched ? next?.about : isCommented && own?.about;
        if (about) expect(text).toMatch(new RegExp(`${about}\\r?\\n.*${key}\\b`));
        if (isUntouched && old?.about && old.about !== about) expect(text).not.toContain(old.about);
      }
    }));

  test('blank lines and indentation stay regular', () =>
    forAll({ owner: except(OWNER, 'crlf'), count: 2 }, (_, { mine }, merge) => {
      const text = merge(mine);
      expect(text).not.toMatch(/\n\n\n|\n\n$|[{:\]]\n\n|\n\n *\}/);
      expect(new Set(text.match(/^ *(?=.*(?:remark|port\d|wait\d|name\d|mode\d))/gm)).size).toBeLessThan(2);
    }));

  test('a second run changes nothing', () =>
    forAll({}, (_, { mine }, merge) => {
      const once = merge(mine);
      expect(merge(once)).toBe(once);
    }));

  // Lines know no keys: git brings back a setting that one side deleted and the other moved.
  test.skipIf(!hasGit)('where git merge-file has no conflict, the text is the same', () =>
    forAll({ owner: except(OWNER, 'reorder', 'delete', 'reindent') }, (_, texts, merge) => {
      const at = sandbox(texts);
      const git = spawnSync('git', ['merge-file', '-p', at('mine'), at('base'), at('theirs')], { encoding: 'utf8' });
      if (git.status === 0) expect(merge(texts.mine)).toBe(git.stdout);
    }),
  );
});
