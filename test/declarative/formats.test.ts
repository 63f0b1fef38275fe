import { describe, expect, it } from 'vitest';
import { migrate, script, yaml } from './helpers.js';

describe('a TOML migration on a YAML config', () => {
  it.each([
    [
      'a: 1\n',
      'op = "add_collection", path = "t", fields = { f = 1.0, s = "no", l = [1] }, comment = "New"',
      'a: 1\n# New\nt:\n  f: 1.0\n  s: "no"\n  l:\n    - 1\n',
    ],
    ['a: 1.5\n', 'op = "set_value", path = "a", value = 9223372036854775807', 'a: 9223372036854775807\n'],
    ['a: 1\n', 'op = "set_value", path = "a", value = 1_000', 'a: 1000\n'],
    ['a: 1\n', 'op = "set_value", path = "a", value = 2024-03-01', 'a: 2024-03-01\n'],
    ['a: 2.0 # why\n', 'op = "transform", path = "a", expr = "value * 2.0"', 'a: 4.0 # why\n'],
    ['a: [1, ~]\n', 'op = "transform", path = "a", expr = "value.filter(x, x != null)"', 'a: [1]\n'],
    ['a:\n  - x # old\n  - y # kept\n', 'op = "remove_where", path = "a", where = "x"', 'a:\n  - y # kept\n'],
    ['a:\nb: 1\n', 'op = "append", path = "a", value = "x"', 'a:\n  - x\nb: 1\n'],
    ['a:\nb: 1\n', 'op = "remove_where", path = "a", where = "x"', 'a:\nb: 1\n'],
    ['a:\nb: 1\n', 'op = "merge_defaults", path = "a", value = { x = 1 }', 'a:\n  x: 1\nb: 1\n'],
    ['a:\nb: 1\n', 'op = "add_field", path = "*.x", default = 1', 'a:\n  x: 1\nb: 1\n'],
    [
      'a: 1\n',
      `op = "raw", content = "# Logs\\n[log]\\nrate = 1.0 # all\\n"`,
      'a: 1\n# Logs\nlog:\n  rate: 1.0 # all\n',
    ],
    ['a: &n 1\nb: *n\n', 'op = "transform", path = "*", expr = "value * 10"', 'a: &n 10\nb: *n\n'],
    ['a: &l [x]\nb: *l\n', 'op = "append", path = "*", value = "z"', 'a: &l [x, z]\nb: *l\n'],
    ['a: &l [x, y]\nb: *l\n', 'op = "remove_where", path = "*", match_mode = "index", where = 0', 'a: &l [y]\nb: *l\n'],
    ['a: &t { x: 1 }\nb: *t\n', 'op = "add_collection", path = "*.c"', 'a: &t { x: 1, c: {} }\nb: *t\n'],
  ])('%j with %s', async (before, operation, after) => expect(await yaml(before, operation)).toBe(after));
});

describe('a YAML migration', () => {
  const migration = `description: Defaults
operations:
  - op: merge_defaults
    path: t
    value: { rate: 1.0, count: &shared 2 }
  - { op: add_field, path: t.again, default: *shared }
`;

  it('keeps the kinds of values in TOML', async () => {
    expect((await migrate('', migration, { name: '1.yaml' })).text).toBe('[t]\nrate = 1.0\ncount = 2\nagain = 2\n');
  });

  it('writes null where the format has it', async () => {
    const setNull = 'data:\n  - { op: set_value, path: a, value: null }\n';
    expect((await migrate('a: 1\n', setNull, { name: '1.yml', format: 'yaml' })).text).toBe('a: null\n');
    await expect(migrate('a = 1\n', setNull, { name: '1.yml' })).rejects.toThrow(/1\.yml:2: set_value a: .*null/);
  });
});

it('keeps the kinds of values in JSON', async () => {
  const operation = script('op = "merge_defaults", path = "t", value = { f = 1.0, m = 0o10, d = 2024-03-01 }');
  const { text } = await migrate('{ "t": { "a": 1 } }\n', operation, { format: 'json' });
  expect(text).toBe('{ "t": { "a": 1, "f": 1.0, "m": 8, "d": "2024-03-01" } }\n');
});
