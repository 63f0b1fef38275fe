import { describe, expect, it } from 'vitest';
import { failure, migrate, script, toml } from './helpers.js';

/** Each row: what it shows, the config, the operation, and the config afterwards. */
const gives = (rows) =>
  it.each(rows)('%s', async (_, before, operation, after) => expect(await toml(before, operation)).toBe(after));

const fails = (rows) =>
  it.each(rows)('fails %s', async (_, before, operation, message) => {
    const error = await failure(toml(before, operation));
    expect(error.code).toBe('MIGRATION_FAILED');
    expect(error.message).toContain(message);
  });

describe('add_field', () => {
  const add = (fields) => `op = "add_field", ${fields}`;
  gives([
    [
      'puts a root key before the tables',
      'a = 1\n\n[t]\nb = 2\n',
      add('path = "c", default = 3'),
      'a = 1\nc = 3\n\n[t]\nb = 2\n',
    ],
    [
      'leaves a value of any type',
      'a = "x"\n',
      add('path = "a", type = "integer", default = 3, comment = "c"'),
      'a = "x"\n',
    ],
    ['does nothing with no default', 'a = 1\n', add('path = "b", type = "string"'), 'a = 1\n'],
    [
      'writes a comment',
      'a = 1\n',
      add('path = "b", default = 2, comment = "In seconds"'),
      'a = 1\n# In seconds\nb = 2\n',
    ],
    ['goes beside a sibling', 'a = 1\nc = 3\n', add('path = "b", default = 2, after = "a"'), 'a = 1\nb = 2\nc = 3\n'],
    ['writes under a dotted key', 'a.b = 1\n', add('path = "a.c", default = 2'), 'a.b = 1\na.c = 2\n'],
    [
      'writes under an implied table',
      '[a.b]\nx = 1\n',
      add('path = "a.c", default = 2'),
      '[a]\nc = 2\n\n[a.b]\nx = 1\n',
    ],
    ['reads escaped dots', '', add(`path = 'a\\.b', default = 1`), '"a.b" = 1\n'],
    ['reads quoted keys', '', add(`path = '"*"', default = 1`), '"*" = 1\n'],
    ['takes __proto__ for a key', '', add('path = "__proto__", default = 1'), '__proto__ = 1\n'],
    ['needs the parent when optional', 'a = 1\n', add('path = "t.b", default = 2, optional = true'), 'a = 1\n'],
    ['finds the parent when optional', '[t]\n', add('path = "t.b", default = 2, optional = true'), '[t]\nb = 2\n'],
    [
      'fills the tables that a wildcard matches',
      'x = 1\n[a]\n[b]\non = false\n',
      add('path = "*.on", default = true'),
      'x = 1\n[a]\non = true\n[b]\non = false\n',
    ],
  ]);
  fails([
    ['under a scalar', 'a = 1\n', add('path = "a.b", default = 2'), 'a is a number, not a map'],
    ['to make an item', 'a = [1]\n', add('path = "a[1]", default = 2'), 'a[1] is not in the config'],
  ]);
});

describe('values keep their kind', () => {
  const values = [
    '1.0',
    '1',
    '-2.0',
    '9223372036854775807',
    '0o644',
    '0xFF',
    '1_000_000',
    '1e3',
    'inf',
    '1979-05-27',
    '07:32:00',
    '1979-05-27T07:32:00',
    '1979-05-27T07:32:00.123456-07:00',
    '[1.0, 2, 0x10]',
    '"1"',
  ];
  it.each(values)('%s', async (value) => {
    expect(await toml('', `op = "add_field", path = "a", default = ${value}`)).toBe(`a = ${value}\n`);
    expect(await toml('a = 5.5 # why\nb = 7\n', `op = "set_value", path = "*", value = ${value}`)).toBe(
      `a = ${value} # why\nb = ${value}\n`,
    );
  });

  it("leaves the migration's own comments behind", async () => {
    const migration = '[[data]]\nop = "set_value"\npath = "mode"\n# ours\nvalue = 0o600 # ours too\n';
    expect((await migrate('', migration)).text).toBe('mode = 0o600\n');
  });
});

describe('remove_field, drop_collection and comment_out', () => {
  gives([
    [
      'removes a key with its comments',
      '# a\na = 1\n# b\nb = 2 # two\n',
      'op = "remove_field", path = "b"',
      '# a\na = 1\n',
    ],
    ['passes over a missing path', 'a = 1\n', 'op = "remove_field", path = "a.b[2]"', 'a = 1\n'],
    ['removes an item from the end', 'a = [1, 2, 3]\n', 'op = "remove_field", path = "a[-1]"', 'a = [1, 2]\n'],
    ['removes under a dotted key', 'a.b = 1\na.c = 2\n', 'op = "remove_field", path = "a.b"', 'a.c = 2\n'],
    [
      'takes sub-tables along',
      '[a.b]\nx = 1\n\n[a.b.c]\ny = 2\n\n[z]\n',
      'op = "drop_collection", path = "a.b"',
      '[z]\n',
    ],
    [
      "takes an item's sub-tables along",
      '[[a]]\nx = 1\n[a.s]\ny = 1\n\n[[a]]\nx = 2\n',
      'op = "drop_collection", path = "a[0]"',
      '[[a]]\nx = 2\n',
    ],
    ['leaves an emptied table', 'x = 1\n\n[a]\nb = 1\n', 'op = "remove_field", path = "a.b"', 'x = 1\n\n[a]\n'],
    ['prunes it', 'x = 1\n\n[a]\nb = 1\n', 'op = "remove_field", path = "a.b", prune = true', 'x = 1\n'],
    [
      'keeps comments',
      '# why\na = 1\nb = 2\n',
      'op = "remove_field", path = "a", keep_comments = true',
      '# why\nb = 2\n',
    ],
    [
      'takes wildcards',
      'a = [{ x = 1, y = 1 }, { x = 2, y = 2 }]\n',
      'op = "remove_field", path = "a[*].x"',
      'a = [{ y = 1 }, { y = 2 }]\n',
    ],
    ['comments out', 'a = 1\nb = 2\n', 'op = "comment_out", path = "a", note = "Unused"', '# Unused\n# a = 1\nb = 2\n'],
    ['comments out nothing', 'b = 2\n', 'op = "comment_out", path = "a"', 'b = 2\n'],
  ]);
});

describe('rename_field', () => {
  const rename = 'op = "rename_field", from = "a", to = "b"';
  gives([
    ['keeps place and comments', '# one\na = 1 # 1\nz = 2\n', rename, '# one\nb = 1 # 1\nz = 2\n'],
    ['renames a table with its sub-tables', '[a] # t\nx = 1\n[a.s]\n', rename, '[b] # t\nx = 1\n[b.s]\n'],
    ['takes `to` for one key', 'a = 1\n', 'op = "rename_field", from = "a", to = "x.y"', '"x.y" = 1\n'],
    ['passes over a missing source', 'b = 1\n', rename, 'b = 1\n'],
    ['overwrites', 'a = 1\nb = 2\n', `${rename}, if_exists = "overwrite"`, 'b = 1\n'],
    ['keeps', 'a = 1\nb = 2\n', `${rename}, if_exists = "keep"`, 'b = 2\n'],
  ]);
  fails([['when the name is taken', 'a = 1\nb = 2\n', rename, 'Cannot put a at b, which exists']]);
});

describe('move_field', () => {
  const move = 'op = "move_field", from = "a.x", to = "b.y"';
  gives([
    [
      'carries comments and spelling',
      '[a]\n# why\nx = 0xFF # hex\n\n[b]\nz = 1\n',
      move,
      '[a]\n\n[b]\nz = 1\n# why\ny = 0xFF # hex\n',
    ],
    ['moves a table', '[b]\n\n# t\n[a.x]\nk = 1 # k\n', move, '[b]\n\n# t\n[b.y]\nk = 1 # k\n'],
    ['prunes and places', '[a]\nx = 1\n\n[b]\nz = 1\n', `${move}, prune = true, before = "z"`, '[b]\ny = 1\nz = 1\n'],
    ['writes a comment', '[a]\nx = 1\n\n[b]\n', `${move}, comment = "Was a.x"`, '[a]\n\n[b]\n# Was a.x\ny = 1\n'],
    ['keeps', '[a]\nx = 1\n\n[b]\ny = 2\n', `${move}, if_exists = "keep"`, '[a]\n\n[b]\ny = 2\n'],
    ['passes over a missing source', '[b]\n', move, '[b]\n'],
    [
      'fills in wildcards',
      '[a]\nx = 1\ny = 2\n\n[b]\n',
      'op = "move_field", from = "a.*", to = "b.*", prune = true',
      '[b]\nx = 1\ny = 2\n',
    ],
  ]);
  fails([['when the target is taken', 'a.x = 1\nb.y = 2\n', move, 'Cannot put a.x at b.y, which exists']]);
});

describe('add_collection', () => {
  const add = 'op = "add_collection", path = "t"';
  gives([
    [
      'writes fields in order',
      'a = 1\n',
      `${add}, fields = { z = 1, b = 2.0, m = 3 }, comment = "New"`,
      'a = 1\n\n# New\n[t]\nz = 1\nb = 2.0\nm = 3\n',
    ],
    ['needs no fields', 'a = 1\n', add, 'a = 1\n\n[t]\n'],
    [
      'reads keys as paths',
      '',
      `${add}, fields = { a = 1, "s.b" = 2, '"*.py"' = 3 }`,
      '[t]\na = 1\n"*.py" = 3\n\n[t.s]\nb = 2\n',
    ],
    ['keeps', '[t]\na = 1\n', `${add}, fields = { b = 2 }, if_exists = "keep"`, '[t]\na = 1\n'],
    ['overwrites', '[t]\na = 1\n', `${add}, fields = { b = 2 }, if_exists = "overwrite"`, '[t]\nb = 2\n'],
  ]);
  fails([['when it exists', '[t]\n', add, 't is already in the config']]);
});

describe('set_value', () => {
  gives([
    ['keeps quotes and comments', "a = 'x' # why\n", 'op = "set_value", path = "a", value = "y"', "a = 'y' # why\n"],
    ['replaces a table', 'x = 1\n\n[a]\nb = 1\n', 'op = "set_value", path = "a", value = false', 'x = 1\na = false\n'],
    ['sets an item', 'a = [[1, 2]]\n', 'op = "set_value", path = "a[0][-1]", value = 3', 'a = [[1, 3]]\n'],
    ['creates a key in the last item', '[[a]]\n', 'op = "set_value", path = "a[-1].b", value = 3', '[[a]]\nb = 3\n'],
    ['only overwrites when optional', 'a = 1\n', 'op = "set_value", path = "b", value = 2, optional = true', 'a = 1\n'],
  ]);
  fails([['to make a list', '', 'op = "set_value", path = "a[0].b", value = 1', 'a[0] is not in the config']]);
});

describe('append', () => {
  const append = (value) => `op = "append", path = "a", value = ${value}`;
  gives([
    [
      'keeps inner comments',
      'a = [\n  1, # one\n]\n',
      `${append(2)}, comment = "two"`,
      'a = [\n  1, # one\n  # two\n  2,\n]\n',
    ],
    ['allows duplicates', 'a = [1]\n', append(1), 'a = [1, 1]\n'],
    ['can leave them out', 'a = [1]\n', `${append(1)}, if_exists = "keep"`, 'a = [1]\n'],
    ['adds an inline table', 'a = [{ x = 1 }]\n', append('{ x = 2 }'), 'a = [{ x = 1 }, { x = 2 }]\n'],
    ['adds to an array of tables', '[[a]]\nx = 1\n', append('{ x = 2 }'), '[[a]]\nx = 1\n\n[[a]]\nx = 2\n'],
    [
      'passes over what is no list, with a wildcard',
      'a = [1]\nb = 2\n',
      'op = "append", path = "*", value = 3',
      'a = [1, 3]\nb = 2\n',
    ],
  ]);
  fails([['on a duplicate, if asked to', 'a = [1]\n', `${append(1)}, if_exists = "error"`, 'a already has this item']]);
});

describe('operations on what must exist', () => {
  const onLists = [
    'op = "append", value = 1',
    'op = "remove_where", where = 1',
    'op = "set_value_where", where = 1, value = 2',
    'op = "merge_defaults_by_key", match_field = "n", defaults = []',
  ];
  it.each([...onLists, 'op = "transform", expr = "value"'])(
    '%s fails on a missing path unless optional',
    async (operation) => {
      expect((await failure(toml('', `${operation}, path = "a"`))).message).toContain('a is not in the config');
      expect(await toml('', `${operation}, path = "a", optional = true`, `${operation}, path = "a[*].b"`)).toBe('');
    },
  );
  it.each(onLists)('%s fails on what is no list', async (operation) => {
    expect((await failure(toml('[a]\n', `${operation}, path = "a"`))).message).toContain('a is a map, not a list');
  });
});

describe('set_value_where and remove_where', () => {
  const servers = '# web\n[[s]]\nn = "web"\n\n# db\n[[s]]\nn = "db" # main\n';
  gives([
    [
      'set keys in order',
      servers,
      'op = "set_value_where", path = "s", where = { n = "db" }, set = { z = 1, n = "pg", a = 2 }',
      servers.replace('"db" # main\n', '"pg" # main\nz = 1\na = 2\n'),
    ],
    [
      'read the keys of `set` as paths',
      's = [{ t = { a = 1 } }]\n',
      'op = "set_value_where", path = "s", match_mode = "all", set = { "t.b" = 2 }',
      's = [{ t = { a = 1, b = 2 } }]\n',
    ],
    [
      'replace scalar items',
      'a = [\n  "x", # why\n  "y",\n]\n',
      'op = "set_value_where", path = "a", where = "x", value = "z"',
      'a = [\n  "z", # why\n  "y",\n]\n',
    ],
    [
      'remove tables',
      servers,
      'op = "remove_where", path = "s", where = { n = "web" }',
      '# db\n[[s]]\nn = "db" # main\n',
    ],
    ['leave an empty list', '[[s]]\nn = 1\n', 'op = "remove_where", path = "s", match_mode = "all"', 's = []\n'],
    ['prune it', 'x = 1\na = [1, 1]\n', 'op = "remove_where", path = "a", where = 1, prune = true', 'x = 1\n'],
    [
      'prune lists within a list',
      'a = [[1], [1], [1, 2]]\n',
      'op = "remove_where", path = "a[*]", where = 1, prune = true',
      'a = [[2]]\n',
    ],
  ]);

  it('warns of a scalar that was to get keys', async () => {
    const result = await migrate(
      'a = ["x", { n = 1 }]\n',
      script('op = "set_value_where", path = "a", match_mode = "all", set = { on = true }'),
    );
    expect(result.text).toBe('a = ["x", { n = 1, on = true }]\n');
    expect(result.warnings).toEqual(['1.toml:2: set_value_where a: a[0] is a string, and cannot take keys']);
  });
});

describe('match modes', () => {
  const items = [
    '{ n = "a", v = 1 }',
    '{ n = "ab", v = 1.0, x = [1] }',
    '{ n = "b", v = "1" }',
    '{ v = 2 }',
    '"a"',
    '"cb"',
    '7',
  ];
  it.each([
    ['where = { v = 1 }', [0, 1, 2]],
    ['where = { v = "1", n = "b" }', [2]],
    ['where = {}', [0, 1, 2, 3]],
    ['where = { x = [1] }', [1]],
    ['where = { toString = "x" }', []],
    ['where = "a"', [4]],
    ['where = ["cb", "7", { v = 2 }]', [3, 5, 6]],
    ['match_mode = "exact", where = { n = "ab", v = 1 }', []],
    ['match_mode = "exact", where = { n = "a", v = 1 }', [0]],
    ['match_mode = "exact", where = 7', [6]],
    ['match_mode = "all"', [0, 1, 2, 3, 4, 5, 6]],
    ['match_mode = "index", where = 0', [0]],
    ['match_mode = "index", where = -2', [5]],
    ['match_mode = "index", where = 7', []],
    ['match_mode = "index", where = -8', []],
    ['match_mode = "has_key", where = "n"', [0, 1, 2]],
    ['match_mode = "not_has_key", where = "n"', [3]],
    ['match_mode = "regex", where = { n = "a|b" }', [0, 2]],
    ['match_mode = "regex", where = { n = "(?i)A.*", v = 1 }', [0, 1]],
    ['match_mode = "regex", where = { v = "1" }', [2]],
    ['match_mode = "regex", where = "^.b$"', [5]],
  ])('%s', async (fields, matches) => {
    const left = items.filter((_, index) => !matches.includes(index));
    expect(await toml(`a = [${items.join(', ')}]\n`, `op = "remove_where", path = "a", ${fields}`)).toBe(
      `a = [${left.join(', ')}]\n`,
    );
  });
});

describe('merge_defaults and merge_defaults_by_key', () => {
  const merge = (value) => `op = "merge_defaults", path = "t", value = ${value}`;
  gives([
    ['create the table', 'a = 1\n', merge('{ z = 1, b = 2.0 }'), 'a = 1\n\n[t]\nz = 1\nb = 2.0\n'],
    [
      'add only what is absent',
      '[t]\nl = [1]\ns = 1\n\n[t.u]\na = 1\n',
      merge('{ l = [2], s = { x = 1 }, u = { a = 2, b = 2 }, n = 3 }'),
      '[t]\nl = [1]\ns = 1\nn = 3\n\n[t.u]\na = 1\nb = 2\n',
    ],
    ['read keys as paths', '[t]\nu.a = 1\n', merge('{ "u.a" = 2, "u.b" = 2 }'), '[t]\nu.a = 1\nu.b = 2\n'],
    [
      'keep new keys together',
      '[t]\na = 1\nz = 1\n',
      `${merge('{ b = 2, c = 3 }')}, after = "a", comment = "New"`,
      '[t]\na = 1\n# New\nb = 2\nc = 3\nz = 1\n',
    ],
    ['need the table when optional', '', `${merge('{ a = 1 }')}, optional = true`, ''],
    [
      'fill items from the first default that fits, shallowly',
      'p = [{ n = 1, o = { a = 1 } }, { n = 2 }, "x"]\n',
      'op = "merge_defaults_by_key", path = "p", match_field = "n", defaults = [{ n = "1", o = { b = 1 }, r = 1.0 }, { n = 1, q = 1 }, { n = 3 }]',
      'p = [{ n = 1, o = { a = 1 }, r = 1.0 }, { n = 2 }, "x"]\n',
    ],
  ]);
  fails([['on what is no table', 't = [1]\n', merge('{ a = 1 }'), 't is a list, not a table']]);
});

describe('raw', () => {
  const raw = (content, rest = '') => `op = "raw", content = ${JSON.stringify(content)}${rest}`;
  gives([
    [
      'overwrites leaves, and keeps the rest',
      '[t]\na = 1 # mine\nb = 2\n',
      raw('[t]\na = 5.0\nc = 3\n'),
      '[t]\na = 5.0 # mine\nb = 2\nc = 3\n',
    ],
    ['writes lists of any length', 'a = [1]\n', raw('a = [7, 8]\nb = [9]\nc = []\n'), 'a = [7, 8]\nb = [9]\nc = []\n'],
    [
      'brings comments along',
      'a = 1\n',
      raw('# Logging\n[log]\nlevel = "info" # or "debug"\n'),
      'a = 1\n\n# Logging\n[log]\nlevel = "info" # or "debug"\n',
    ],
    ['goes under a path', 'a = 1\n', raw('x = 1\ny = 2', ', path = "t"'), 'a = 1\n\n[t]\nx = 1\ny = 2\n'],
  ]);
  fails([['under a scalar', 't = 1\n', raw('[t]\na = 1\n'), 't is a number, not a map']]);
});

describe('a step', () => {
  it('runs structure, then data, then operations', async () => {
    const append = (section, value) => `[[${section}]]\nop = "append"\npath = "a"\nvalue = ${value}\n`;
    const migration =
      append('operations', 5) + append('data', 3) + append('structure', 1) + append('data', 4) + append('structure', 2);
    expect((await migrate('a = []\n', migration)).text).toBe('a = [1, 2, 3, 4, 5]\n');
  });

  it('tells what each operation did', async () => {
    const { steps } = await migrate(
      'a = 1\n',
      script('op = "remove_field", path = "b"', 'op = "move_field", from = "a", to = "b"'),
    );
    expect(steps[0].operations).toMatchObject([
      { label: '1.toml:2: remove_field b', changed: false },
      { label: '1.toml:3: move_field a', changed: true },
    ]);
  });

  it('names the file, line and operation that failed, and the place in the config', async () => {
    const error = await failure(
      toml('x = 1\na = 2\n', 'op = "remove_field", path = "b"', 'op = "append", path = "a", value = 1'),
    );
    expect(error.message).toBe(
      'line 2:1: Migration 0 → 1 failed: 1.toml:3: append a: a is a number, not a list\nNothing was written.',
    );
    expect(error.cause).toMatchObject({ code: 'TYPE_MISMATCH', path: ['a'] });
  });
});
