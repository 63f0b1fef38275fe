import { readFileSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadMigrations } from '../../src/index.js';
import { Dice, numbers, runs } from '../document/dice.js';
import { formats } from '../document/formats.js';
import { external, externalData } from '../external.js';
import { History } from './random-history.js';
import { annotated, deletedOne, editedAnywhere } from './scenarios.js';

/** Tries a scenario on each file of a folder. Without `options`, the migration is a random one. */
async function tryFolder(folder, format, rounds, options?) {
  // Large files take long, and show nothing more.
  const names = readdirSync(folder).filter((name) => options || statSync(`${folder}/${name}`).size < 5000 * rounds);
  const rolls = fc.sample(numbers(200), { ...runs(0), numRuns: names.length * rounds });
  let tried = 0;
  for (const [index, roll] of rolls.entries()) {
    const history = new History(
      format,
      readFileSync(`${folder}/${names[index % names.length]}`, 'utf8'),
      new Dice(roll),
    );
    // A list has no place for a version key.
    if (Array.isArray(history.dataOf(history.original))) continue;
    await history.migrate(options);
    // One deletion takes more than one entry where aliases share it, or a step has made several into one.
    const mayDelete = !options && !/[ [-]\*\w|\$\{/.test(history.original);
    const scenario = history.dice.pick([annotated, editedAnywhere, ...(mayDelete ? [deletedOne] : [])]);
    await history.telling(() => scenario(history));
    tried++;
  }
  expect(tried).toBeGreaterThan(0);
}

describe.skipIf(!externalData)("rollback after the owner's edits", () => {
  test.each(Object.keys(formats))('to real %s files', (format) =>
    tryFolder(external('corpus', format), format, runs(1).numRuns),
  );

  test('to real files that were upgraded for golangci-lint', async () => {
    const migrations = await loadMigrations(
      fileURLToPath(new URL('../../examples/golangci-lint/migrations', import.meta.url)),
    );
    await tryFolder(external('upgrades', 'golangci-lint-v1-to-v2', 'old'), 'yaml', runs(2).numRuns, { migrations });
  });
});
