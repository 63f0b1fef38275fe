import { describe, expect, it } from 'vitest';
import { parseMigration } from '../../src/index.js';
import { roundTrip, script, yaml } from './helpers.js';

/** Each is rolled back too, after the owner has added a setting. */
const CASES = {
  'op = "to_map", path = "env", split = "="': {
    yaml: ['env:\n  # Where\n  - A=x # why\n  - B=y=z\n', 'env:\n  # Where\n  A: x # why\n  B: y=z\n'],
    toml: ['env = ["A=x", "B=y"] # why\n', 'env = { A = "x", B = "y" } # why\n'],
    jsonc: ['{\n  "env": [\n    "A=x" // why\n  ]\n}\n', '{\n  "env": {\n    "A": "x" // why\n  }\n}\n'],
    hocon: ['env = [\n  "A=x" # why\n]\n', 'env {\n  A = "x" # why\n}\n'],
    'ini-systemd': ['[env]\nA=1\n', '[env]\nA=1\n'],
  },
  'op = "to_map", path = "l", key = "value.id + string(key)", expr = "value.n * 2"': {
    yaml: ['l:\n  # One\n  - { id: a, n: 1 }\n  - { id: b, n: 2 } # two\n', 'l:\n  # One\n  a0: 2\n  b1: 4 # two\n'],
  },
  'op = "to_map", path = "l", key_field = "id"': {
    yaml: ['l:\n  - id: a\n    n: 0x1 # one\n', 'l:\n  a:\n    n: 0x1 # one\n'],
    toml: ['# One\n[[l]]\nid = "a"\nn = 1 # one\n', '# One\n[l.a]\nn = 1 # one\n'],
  },
  [`op = "to_list", path = "m", expr = "key + value", commented = true`]: {
    yaml: ['m:\n  a: x # one\n  # b: y\n', 'm:\n  - ax # one\n  # - by\n'],
    json: ['{ "m": { "a": "x" } }\n', '{ "m": ["ax"] }\n'],
  },
  'op = "to_list", path = "m", key_field = "id"': {
    yaml: ['m:\n  a:\n    n: 1 # one\n', 'm:\n  - id: a\n    n: 1 # one\n'],
  },
  'op = "split", path = "s.a", on = ","': {
    yaml: ['s:\n  a: x, z # why\n  b: [1]\n', 's:\n  a: [x, z] # why\n  b: [1]\n'],
    toml: ['[s]\na = "x, y" # why\n', '[s]\na = ["x", "y"] # why\n'],
    'ini-systemd': ['[s]\na=x,y\n', '[s]\na=x\na=y\n'],
  },
  [`op = "replace", path = "..url", pattern = '^http://(?P<host>\\w+)', with = 'https://\${host}.$1', commented = true`]:
    {
      yaml: ["url: 'http://a/x' # why\n# url: http://b\n", "url: 'https://a.a/x' # why\n# url: https://b.b\n"],
      toml: ['url = "http://a"\n', 'url = "https://a.a"\n'],
      env: ['export url=http://a # why\n', 'export url=https://a.a # why\n'],
      properties: ['db.url = http://a\n', 'db.url = https://a.a\n'],
      ini: ['[s]\nurl = http://a\n', '[s]\nurl = https://a.a\n'],
      hocon: ['url = "http://a"\n', 'url = "https://a.a"\n'],
    },
  'op = "transform", path = "wait", expr = "int(value) * 1000", commented = true': {
    yaml: ['a: 1\n# wait: 5\n', 'a: 1\n# wait: 5000\n'],
    toml: ['# wait = 5\nwait = 2\n', '# wait = 5000\nwait = 2000\n'],
    env: ['a=1\n#wait=5\n', 'a=1\n#wait=5000\n'],
  },
  'op = "rename_keys", names = { a = "b", b = "a" }': {
    yaml: ['a: 1 # one\nb: 2\n', 'b: 1 # one\na: 2\n'],
    toml: ['a = 1 # one\nb = 2\n', 'b = 1 # one\na = 2\n'],
    json: ['{ "a": 1, "b": 2 }\n', '{ "b": 1, "a": 2 }\n'],
    env: ['a=1\nb=2\n', 'b=1\na=2\n'],
    properties: ['a=1\nb=2\n', 'b=1\na=2\n'],
    hocon: ['a = 1\nb = 2\n', 'b = 1\na = 2\n'],
  },
  'op = "uncomment", path = "b"': {
    yaml: ['a: 1\n# Why\n# b: 2\n', 'a: 1\n# Why\nb: 2\n'],
    toml: ['a = 1\n# b = 2\n', 'a = 1\nb = 2\n'],
    jsonc: ['{\n  "a": 1\n  // "b": 2\n}\n', '{\n  "a": 1,\n  "b": 2\n}\n'],
    env: ['a=1\n#b=2\n', 'a=1\nb=2\n'],
    properties: ['a=1\n#b=2\n', 'a=1\nb=2\n'],
    ini: ['a = 1\n; b = 2\n', 'a = 1\nb = 2\n'],
    hocon: ['a = 1\n# b = 2\n', 'a = 1\nb = 2\n'],
  },
  'op = "rename_field", from = "a", to = "b", within = { path = "inner", format = "env" }': {
    yaml: ['inner: |\n  a=1 # why\n', 'inner: |\n  b=1 # why\n'],
    toml: ['inner = """\na=1\n"""\n', 'inner = """\nb=1\n"""\n'],
    json: ['{ "inner": "a=1\\n" }\n', '{ "inner": "b=1\\n" }\n'],
    properties: ['inner=a=1\n', 'inner=b=1\n'],
  },
  'op = "remove_document", documents = "*", when = "root.kind == \'B\'"': {
    yaml: ['kind: A\n---\n# Old\nkind: B\n---\nkind: C\n', 'kind: A\n---\nkind: C\n'],
  },
};

describe.each(Object.entries(CASES))('%s', (operation, formats) => {
  it.each(Object.entries(formats))('in %s', async (format, [before, after]) => {
    await roundTrip(before, script(operation), after, format);
  });
});

it('leaves alone what has the new shape, or is missing', async () => {
  const text = 'm: { a: 1 }\nl: [a]\nn: 5\n';
  const operations = [
    'op = "to_map", path = ["m", "x"], split = "="',
    'op = "to_list", path = ["l", "x"]',
    'op = "split", path = ["l", "x"], on = ","',
    'op = "replace", path = ["n", "x"], pattern = "5", with = "6"',
  ];
  expect(await yaml(text, ...operations)).toBe(text);
});

it('asks `when` of commented-out settings too', async () => {
  const operation = 'op = "rename_field", from = "*.a", to = "b", commented = true, when = "value > 1"';
  const before = 'x:\n  # a: 1\n  n: 0\ny:\n  # a: 2\n  n: 0\nz:\n  # a: text\n  n: 0\n';
  expect(await yaml(before, operation)).toBe(before.replace('a: 2', 'b: 2'));
});

it('lets a step ask whether a template fills in a value', async () => {
  const operation = `op = "transform", path = "*", expr = "value + 's'", when = "!isPlaceholder(value)"`;
  expect(await yaml('a: x\nb: {{ .Values.b }}\nc: "{{ c }}m"\n', operation)).toBe(
    'a: xs\nb: {{ .Values.b }}\nc: "{{ c }}m"\n',
  );
});

it.each([
  ['op = "to_map", path = "a"', 'needs one of "split", "key_field" and "key"'],
  ['op = "to_map", path = "a", split = "=", expr = "1"', '"expr" goes with "key"'],
  ['op = "to_list", path = "a", key_field = "n", expr = "1"', 'either "key_field" or "expr"'],
  ['op = "replace", path = "a", pattern = "(", with = ""', 'is not a regular expression'],
  [
    'op = "replace", path = "a", pattern = "a", with = "${HOME}"',
    'no group ${HOME}; for the sign itself, write $${HOME}',
  ],
  ['op = "rename_keys", names = { a.b = "c" }', 'an old key with a dot needs quotes'],
  ['op = "remove_field", path = "a", within = { path = "b" }', 'a table with "path" and "format"'],
  ['op = "remove_field", path = "a", within = { path = "b", format = "xml" }', 'xml'],
  ['op = "remove_document", path = "a"', 'choose the document with "documents"'],
])('refuses %s at its line', (operation, message) => {
  const expected = { code: 'INVALID_MIGRATION', line: 2, message: expect.stringContaining(message) };
  expect(() => parseMigration(script(operation), { name: '1.toml' })).toThrow(expect.objectContaining(expected));
});
