import { expect, test } from 'vitest';
import { EXAMPLE_PAGES, MANUAL, anchorsIn, brokenLinksIn, relativeLinksIn } from './pages.js';

test.for([...MANUAL, ...EXAMPLE_PAGES])('the links of %s lead to a file and a heading', (page) => {
  expect(brokenLinksIn(page)).toEqual([]);
});

test('links are found in prose, and not in code', () => {
  const text = '[`a`](a.md#top), `[b](b.md)`, [c](https://example.com)\n```ts\nlist[0](d)\n```\n[e]: ../e\n';
  expect(relativeLinksIn(text)).toEqual(['a.md#top', '../e']);
});

test('headings have the anchors that GitHub gives them', () => {
  const text = '# The `emend.toml` file\n```toml\n# A comment\n```\n## Limits\n### Limits\n';
  expect(anchorsIn(text)).toEqual(['the-emendtoml-file', 'limits', 'limits-1']);
});
