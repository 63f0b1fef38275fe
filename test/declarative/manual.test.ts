import { describe, expect, it } from 'vitest';
import { parse } from '../../src/formats/yaml/index.js';
import { parseMigration } from '../../src/index.js';
import { blocksIn, read } from '../docs/pages.js';
import { failure, migrate, script } from './helpers.js';

const [OPERATIONS, EXPRESSIONS] = ['docs/declarative.md', 'docs/expressions.md'].map((page) => read(page));

/** The rows of the table under a heading, without their backticks. */
const rowsUnder = (page, heading) =>
  page
    .split(`\n## ${heading}\n`)[1]
    .split('\n## ')[0]
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) => line.slice(2, -2).replaceAll('`', '').split(' | '));

const dataOf = (text) => parse(`a: ${text}\n`).get('a');

async function resultOf(value, fields) {
  const { text } = await migrate(`a: ${value}\n`, script(`path = "a", ${fields}`), { format: 'yaml' });
  return parse(text).get('a');
}

const transform = (expr) => `op = "transform", expr = ${JSON.stringify(expr)}`;

describe('the manual', () => {
  const VALUE = '{"tls": {"on": true}, "log-level": 2}';

  it.each([...rowsUnder(EXPRESSIONS, 'What may be missing'), ...rowsUnder(EXPRESSIONS, 'Functions')])(
    'says that %s gives %s',
    async (expr, gives) => {
      const result = resultOf(VALUE, transform(expr));
      if (gives.startsWith('an error')) await expect(result).rejects.toThrow('No such key');
      else expect(await result).toEqual(JSON.parse(gives));
    },
  );

  it.each(rowsUnder(OPERATIONS, 'Changes of shape'))(
    'says that %s with %s turns %s into %s',
    async (op, fields, before, after) => {
      expect(await resultOf(before, `op = "${op}"${fields === 'neither' ? '' : `, ${fields}`}`)).toEqual(dataOf(after));
    },
  );

  it.each([
    [JSON.stringify([...Array(1000).keys()]), 'value.all(a, value.all(b, value.all(c, true)))', 'too much time'],
    ['x'.repeat(2000), 'value.replace("", value)', 'too large'],
  ])('names what exceeds a limit: %#', async (value, expr, problem) => {
    expect((await failure(resultOf(value, transform(expr)))).message).toContain(problem);
  });

  it('shows only migrations that load', () => {
    const blocks = blocksIn(OPERATIONS + EXPRESSIONS).filter(({ language }) => ['toml', 'yaml'].includes(language));
    expect(blocks.length).toBeGreaterThan(10);
    for (const { language, code } of blocks)
      parseMigration(code.startsWith('- op') ? `operations:\n${code}` : code, { name: `1.${language}` });
  });
});
