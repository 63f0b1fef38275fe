import { expect, it } from 'vitest';
import { joinMigrations } from '../../src/migrate/text/declarative/join.js';
import { failure } from './helpers.js';

const join = (files) => joinMigrations(Object.entries(files).map(([name, text]) => ({ name, text })));

it('gathers each section, with every comment and spelling', async () => {
  const first = `# About a

description = "First" # short

# Fill it
[[data]]
op = "raw"
path = 't'
content = '''
# not ours
x = 1.0
'''

# --- free ---

[[structure]] # header
op = "add_field"
path = "a"
default = { "k.k" = 1.0, at = 1979-05-27T07:32:00-07:00 } # why

# the way back
[structure.down]
op = "remove_where"
path = "l"
where = { n = 0x1 }

# The end of a
`;
  const second = `# About b
description = "Second"

[[structure]]
op = "remove_field"
path = "b"

[[data]]
op = "append"
path = "l"
value = 2.0
`;
  expect(await join({ 'a.toml': first, 'b.toml': second })).toMatchInlineSnapshot(`
    "description = "First; Second"

    # About a
    # short
    # The end of a
    # --- free ---
    [[structure]] # header
    op = "add_field"
    path = "a"
    default = { "k.k" = 1.0, at = 1979-05-27T07:32:00-07:00 } # why

    # the way back
    [structure.down]
    op = "remove_where"
    path = "l"
    where = { n = 0x1 }

    # About b
    [[structure]]
    op = "remove_field"
    path = "b"

    # Fill it
    [[data]]
    op = "raw"
    path = 't'
    content = '''
    # not ours
    x = 1.0
    '''

    [[data]]
    op = "append"
    path = "l"
    value = 2.0
    "
  `);
});

it('joins YAML', async () => {
  const first =
    '# About a\n\ndescription: First\ndata:\n  # one\n  - op: append # here\n    path: l\n    value: 1.0\n\n  # two\n  - { op: remove_field, path: x }\n# end\n';
  const second =
    'description: Second\n# the shape\nstructure:\n- op: add_field\n  path: a\n  default: &v [1]\ndata:\n- op: set_value\n  path: b\n  value: *v\n';
  expect(await join({ 'a.yaml': first, 'b.yml': second })).toMatchInlineSnapshot(`
    "description: First; Second
    structure:
      # the shape
      - op: add_field
        path: a
        default: [1]
    data:
      # About a
      # end
      # one
      - op: append # here
        path: l
        value: 1.0

      # two
      - { op: remove_field, path: x }
      - op: set_value
        path: b
        value:
          - 1
    "
  `);
});

it('runs file after file where one has `operations`, in the format of the first', async () => {
  const files = {
    'a.toml': '[[data]]\nop = "remove_field"\npath = "second"\n\n[[structure]]\nop = "remove_field"\npath = "first"\n',
    'b.yaml':
      'irreversible: true\noperations:\n  # why\n  - op: set_value\n    path: third\n    value: 1.0 # a float\n',
    'c.toml': 'structure = [\n  # inline\n  { op = "remove_field", path = "fourth" }, # last\n]\n',
  };
  expect(await join(files)).toMatchInlineSnapshot(`
    "irreversible = true

    [[operations]]
    op = "remove_field"
    path = "first"

    [[operations]]
    op = "remove_field"
    path = "second"

    # why
    [[operations]]
    op = "set_value"
    path = "third"
    value = 1.0 # a float

    # inline
    [[operations]] # last
    op = "remove_field"
    path = "fourth"
    "
  `);
});

it('keeps files that have only comments', async () => {
  expect(await join({ 'a.toml': '# a\n', 'b.toml': '# b\n' })).toBe('# a\n# b\n');
});

it('keeps CRLF', async () => {
  const file = (name) =>
    `# ${name}\r\n\r\ndescription = "${name}"\r\n\r\n[[data]]\r\nop = "remove_field"\r\npath = "${name}"\r\n`;
  expect(await join({ 'a.toml': file('a'), 'b.toml': file('b') })).toBe(
    'description = "a; b"\n\n# a\n[[data]]\nop = "remove_field"\npath = "a"\n\n# b\n[[data]]\nop = "remove_field"\npath = "b"\n'.replaceAll(
      '\n',
      '\r\n',
    ),
  );
});

it.each([
  [{ 'a.toml': '', 'b.toml': '\n[[data]]\nop = "nope"\n' }, 'b.toml:3:1: Unknown operation'],
  [{ 'a.toml': 'x = ' }, 'a.toml:1:5: Invalid TOML'],
  [{ 'a.toml': 'from = 1', 'b.toml': 'from = 2' }, 'An earlier file has another "from"'],
  [{ 'a.ts': '' }, 'Only declarative migrations can be joined'],
])('refuses %j', async (files, message) => {
  expect(await failure(join(files))).toMatchObject({
    code: 'INVALID_MIGRATION',
    message: expect.stringContaining(message),
  });
});
