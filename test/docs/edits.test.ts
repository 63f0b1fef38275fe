/** A diff in the manual whose first line is `@@ a call @@` shows what that call does to the lines that it had before. */
import { expect, test } from 'vitest';
import { MANUAL, blocksIn, read } from './pages.js';

const FORMATS = ['toml', 'yaml', 'json', 'hocon', 'env', 'properties', 'ini'];
const modules = Object.fromEntries(
  await Promise.all(FORMATS.map(async (name) => [name, await import(`../../src/formats/${name}/index.ts`)])),
);

const examples = MANUAL.flatMap((page) =>
  blocksIn(read(page)).flatMap(({ language, info, line, code }) => {
    const [, call, diff] = /^@@ (.*) @@\n([^]*)/.exec(code) ?? [];
    return language === 'diff' && info && call ? { where: `${page}:${line}`, format: info, call, diff } : [];
  }),
);

const without = (sign, diff) => diff.replace(new RegExp(`^[${sign}].*\\n`, 'gm'), '').replace(/^[-+ ]/gm, '');

test.each(examples)('$where', ({ format, call, diff }) => {
  const doc = modules[format.split('-')[0]].parse(
    without('+', diff),
    format.endsWith('-template') ? { template: true } : {},
  );
  new Function('doc', 'toml', call)(doc, modules.toml);
  expect(doc.toString()).toBe(without('-', diff));
});
