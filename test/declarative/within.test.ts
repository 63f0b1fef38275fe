import { describe, expect, it } from 'vitest';
import { failure, migrate, script, toml } from './helpers.js';

describe('within', () => {
  const within = `within = { path = "data.*", format = "toml" }`;
  const text = 'data:\n  a.toml: |\n    x = 1\n    # Old\n    y = "z"\n  b.toml: |\n    x = 2\n';
  const run = (operation) => migrate(text, script(`${operation}, ${within}`), { format: 'yaml' });

  it('gives expressions the inner document, and moves stay in it', async () => {
    expect((await run('op = "move_field", from = "x", to = "t.x", when = "!has(root.y)"')).text).toBe(
      text.replace('x = 2', '[t]\n    x = 2'),
    );
  });

  it('reports dropped comments', async () => {
    expect((await run('op = "remove_field", path = "y"')).droppedComments).toEqual(['# Old']);
  });

  it('reports notices and errors at their lines in the outer file', async () => {
    const { notices } = await run('op = "warn", path = "y", message = "Gone"');
    expect(notices).toMatchObject([
      { line: 5, column: 5, path: ['data', 'a.toml'], message: 'In data."a.toml": Gone' },
    ]);
    expect(await failure(run('op = "transform", path = "y", expr = "value * 2"'))).toMatchObject({
      line: 5,
      column: 5,
    });
  });
});

it('goes on with the documents that are left', async () => {
  const operations = [
    'op = "remove_document", documents = 0',
    'op = "set_value", path = "n", value = 3',
    'op = "warn", path = "n", message = "Hi"',
  ];
  const { text, notices } = await migrate('n: 1\n---\nn: 2\n', script(...operations), { format: 'yaml' });
  expect([text, notices[0].line]).toEqual(['n: 3\n', 3]);
  expect((await failure(toml('a = 1\n', operations[0]))).message).toContain('Only a YAML file');
});
