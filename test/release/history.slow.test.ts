/** The migration between two real files gives the data of the second. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatOf, loadFormat } from '../../src/formats/index.js';
import { external, externalData } from '../external.js';
import { migrated } from './round-trip.js';

test.skipIf(!externalData).for(['commits', 'releases'])('%s', { timeout: 600_000 }, async (name) => {
  const rows = readFileSync(external('history', `${name}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  expect(rows.length).toBeGreaterThan(0);
  for (const row of rows) {
    const { repository, path, before, after, previous = before, next = after } = JSON.parse(row);
    const { parse } = await loadFormat(formatOf(path, {}, previous));
    const dataOf = (text) => parse(text).documents.map((doc) => doc.toJS());
    const { text } = await migrated(previous, next, previous, { file: path });
    expect(dataOf(text), `${repository} ${path}`).toEqual(dataOf(next));
  }
});
