import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LISTING, renderListing } from '../../scripts/api/listing.js';
import { ENTRY_POINTS, exportsOf } from './manifest.js';

const committed = fs.readFileSync(LISTING, 'utf8');

test('the public API is the one that docs/api.md lists', async () => {
  const advice = 'The public API has changed. If you meant that, run `npm run api` and commit docs/api.md';
  expect(await renderListing(), advice).toBe(committed);
});

test.for(ENTRY_POINTS)('%s exports what its declarations say', (name) => {
  const row = committed.split('\n').find((line) => line.startsWith(`| \`${name}\` |`));
  const [, ...listed] = row.match(/[\w/]+/g);
  expect(exportsOf(name)).toEqual(listed);
});
