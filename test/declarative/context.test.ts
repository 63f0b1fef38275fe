import { describe, expect, it } from 'vitest';
import { createMigrator, loadMigrations, parseMigration } from '../../src/index.js';
import { failure, folderOf, migrate, script, toml, yaml } from './helpers.js';

describe('when', () => {
  const text = 'a:\n  n: 1\n  l: [x]\nb:\n  n: 2\n  l: [x]\n';
  const isA = `when = "path[0] == 'a'"`;

  it.each([
    ['op = "add_field", path = "*.m", default = 0', '  n: 1\n  l: [x]\n  m: 0'],
    ['op = "add_collection", path = "*.m", fields = { k = 0 }', '  n: 1\n  l: [x]\n  m:\n    k: 0'],
    ['op = "set_value", path = "*.n", value = 0', '  n: 0\n  l: [x]'],
    ['op = "remove_field", path = "*.n"', '  l: [x]'],
    ['op = "remove_field", path = "*.*", keys = ["l"]', '  n: 1'],
    ['op = "rename_field", from = "*.n", to = "m"', '  m: 1\n  l: [x]'],
    ['op = "move_field", from = "*.l", to = "*.k.l"', '  n: 1\n  k:\n    l: [x]'],
    ['op = "move_field", from = "*.*", keys = ["l"], to = "*.k.*"', '  n: 1\n  k:\n    l: [x]'],
    ['op = "copy_field", from = "*.n", to = "*.m"', '  n: 1\n  l: [x]\n  m: 1'],
    ['op = "transform", path = "*.n", expr = "value + 10"', '  n: 11\n  l: [x]'],
    ['op = "append", path = "*.l", value = "z"', '  n: 1\n  l: [x, z]'],
    ['op = "remove_where", path = "*.l", where = "x"', '  n: 1\n  l: []'],
    ['op = "set_value_where", path = "*.l", where = "x", value = "z"', '  n: 1\n  l: [z]'],
    ['op = "merge_defaults", path = "*", value = { m = 0 }', '  n: 1\n  l: [x]\n  m: 0'],
    ['op = "raw", path = "*", content = "m = 0"', '  n: 1\n  l: [x]\n  m: 0'],
    ['op = "comment_out", path = "*.n"', '  # n: 1\n  l: [x]'],
    ['op = "set_comment", path = "*.n", comment = "Hi"', '  # Hi\n  n: 1\n  l: [x]'],
  ])('guards each match of %s', async (operation, after) => {
    expect(await yaml(text, `${operation}, ${isA}`)).toBe(`a:\n${after}\nb:\n  n: 2\n  l: [x]\n`);
  });

  it('guards a warning', async () => {
    const { notices } = await migrate(text, script('op = "warn", path = "*.n", message = "High", when = "value > 1"'), {
      format: 'yaml',
    });
    expect(notices.map(({ line }) => line)).toEqual([5]);
  });

  it('is asked of the document as the operation found it', async () => {
    const operation = 'op = "remove_field", path = "l[*]", when = "key > 0 && parent[key - 1] == value - 1"';
    expect(await toml('l = [1, 2, 3, 5]\n', operation)).toBe('l = [1, 5]\n');
  });

  it('sees null for an entry that is missing, and may so excuse it', async () => {
    expect(await toml('a = 1\n', 'op = "set_value", path = "b", value = 2, when = "value == null"')).toBe(
      'a = 1\nb = 2\n',
    );
    const transform = (when) => toml('a = 1\n', `op = "transform", path = "b", expr = "1", when = "${when}"`);
    expect(await transform('has(root.b)')).toBe('a = 1\n');
    expect((await failure(transform('value > 1'))).message).toContain('b is not in the config');
  });

  it('fails at the entry that it cannot be asked of', async () => {
    const error = await failure(toml('a = 1\nb = "x"\n', 'op = "remove_field", path = "*", when = "value > 0"'));
    expect(error).toMatchObject({
      line: 2,
      message: expect.stringContaining('b cannot be tested by "when": `value` is a string'),
    });
    expect((await failure(toml('a = 1\n', 'op = "remove_field", path = "a", when = "value"'))).message).toContain(
      'must be true or false',
    );
  });

  it('is asked of each branch of a template', async () => {
    const template = '{{- if .tls }}\nport: https\n{{- else }}\nport: 80\n{{- end }}\n';
    const run = (operation) =>
      migrate(template, script(`${operation}, when = "type(value) == string"`), { format: 'yaml-template' });
    expect((await run(`op = "transform", path = "port", expr = "value + '2'"`)).text).toBe(
      template.replace('https', 'https2'),
    );
    expect((await failure(run('op = "rename_field", from = "port", to = "name"'))).message).toContain(
      '"when" holds for only some',
    );
  });

  it('has room to look at the root from each of many entries', async () => {
    const entries = Array.from({ length: 3000 }, (_, index) => `k${index} = ${index}\n`);
    const operation = 'op = "remove_field", path = "*", when = "root[key] == size(parent) - 1 && root != {}"';
    expect(await toml(entries.join(''), operation)).toBe(entries.slice(0, -1).join(''));
  });
});

describe('when, at the top', () => {
  const migration = (when) =>
    `documents = "*"\nwhen = "${when}"\n${script('op = "remove_field", path = "a"', 'op = "set_value", path = "b", value = 0')}`;

  it('chooses documents before the first operation', async () => {
    const { text } = await migrate('a: 1\nc: 1\n---\nc: 2\n', migration('has(root.a)'), { format: 'yaml' });
    expect(text).toBe('c: 1\nb: 0\n---\nc: 2\n');
  });

  it('names its line when it fails', async () => {
    expect((await failure(migrate('c = 1\n', migration('root.a')))).message).toContain(
      '1.toml:2: the document cannot be tested',
    );
  });

  it.each([
    [1, 'n = 1\n'],
    [2, ''],
  ])('may look at another file, and holds back the operations on all of them: %i', async (n, after) => {
    const folder = folderOf({ 'a.toml': '', 'b.yaml': `n: ${n}\n` });
    const text = `when = "files.b.n == 1"\n${script('op = "move_field", from = "b.n", to = "a.n"')}`;
    const migrator = createMigrator({ migrations: [parseMigration(text, { name: '1.toml' })], versionKey: null });
    expect((await migrator.migrate({ a: `${folder}/a.toml`, b: `${folder}/b.yaml` }, { dryRun: true })).text).toBe(
      after,
    );
  });
});

describe('expr', () => {
  it('sees the root as it was before the operation', async () => {
    expect(await toml('a = 1\nb = 2\n', 'op = "transform", path = "*", expr = "root.a + root.b + value"')).toBe(
      'a = 4\nb = 5\n',
    );
  });

  it('may give a comment', async () => {
    const run = (expr) => toml('a = 1\n', `op = "set_comment", path = "a", inline = true, expr = "${expr}"`);
    expect(await run("key + ' was ' + string(value)")).toBe('a = 1 # a was 1\n');
    expect((await failure(run('value'))).message).toContain('a gets no comment: the result is no string');
  });

  it('keeps the kind of what it takes from elsewhere', async () => {
    const text = 'f = 1.0\nd = 2024-03-01\n';
    expect(await toml(`${text}a = 0\n`, 'op = "transform", path = "a", expr = "[parent.f, root.d]"')).toBe(
      `${text}a = [1.0, 2024-03-01]\n`,
    );
  });
});

describe('a list of paths', () => {
  it('edits an entry once, however many of them match it', async () => {
    const operation = 'op = "transform", path = ["t.*", "t.a", "c"], expr = "value * 10"';
    expect(await toml('c = 3\nt = { a = 1, b = 2 }\n', operation)).toBe('c = 30\nt = { a = 10, b = 20 }\n');
  });

  it('may be the source of a rename or a move', async () => {
    expect(await toml('t = { a = 1 }\nu = { b = 2 }\n', 'op = "rename_field", from = ["t.a", "u.b"], to = "c"')).toBe(
      't = { c = 1 }\nu = { c = 2 }\n',
    );
  });

  it('may lead into several files', async () => {
    const folder = folderOf({ 'a.toml': 'n = 1\n', 'b.yaml': 'n: 2\n' });
    const migrations = [
      parseMigration(script('op = "transform", path = ["a.n", "b.n"], expr = "value + 1"'), { name: '1.toml' }),
    ];
    const { files } = await createMigrator({ migrations, versionKey: null }).migrate(
      { a: `${folder}/a.toml`, b: `${folder}/b.yaml` },
      { dryRun: true },
    );
    expect([files.a.text, files.b.text]).toEqual(['n = 2\n', 'n: 3\n']);
  });
});

it('the empty path is the root, but not in a migrable project', async () => {
  const append = 'op = "append", path = "", value = "b"';
  expect(await yaml('- a # why\n', append, 'op = "transform", path = "", expr = "value + [path]"')).toBe(
    '- a # why\n- b\n- []\n',
  );
  const migrations = await loadMigrations(folderOf({ '1.toml': script('op = "set_value", path = "", value = {}') }), {
    migrable: true,
  });
  await expect(
    createMigrator({ migrations, versionKey: null }).migrateText('a = 1\n', { format: 'toml' }),
  ).rejects.toThrow('not empty');
});

describe('a bad expression', () => {
  const fileWith = (field) =>
    `# when, expr\n[[operations]]\nop = "remove_field"\npath = "when"\n\n[[operations]]\nop = "transform"\npath = "a"\n${field}\n`;

  it.each([
    ['value +', 'expected a value at its end'],
    ['value = 1', 'expected an operator at character 7'],
    ['"a', 'the string at character 1 is not closed'],
    [String.raw`"\d"`, 'write a raw string'],
    ['9223372036854775808', 'does not fit in 64 bits'],
    ['parnet.a', 'Unknown variable: parnet; did you mean "parent"?'],
    ['value.startswith("a")', 'did you mean "startsWith"?'],
    ['trim(value)', 'trim() is a method'],
    ['value.trim(1)', 'there is no function trim() that takes these arguments'],
    ['size(value) + "a"', 'which `+` does not take together'],
    ['regex.replace(value, "a")', 'regex has only regex.replace(string, string, string, int?), regex.extract('],
    ['path == "a"', '`path` is a list and `"a"` is a string, which `==` does not take together'],
    ['has(value)', 'has() takes a field'],
    ['value.map(1, 2)', 'map() is written as `value.map(x, …)`'],
    ['value.map(x, x) + [x]', 'Unknown variable: x'],
    ['regex.replace(value, "(", "")', 'is not a regular expression'],
    [String.raw`regex.replace(value, "a", r"\1")`, String.raw`the pattern has no group \1`],
    ['regex.extract(value, "(a)(b)")', 'at most one group'],
    [`${'('.repeat(300)}1${')'.repeat(300)}`, 'nests too deeply'],
  ])('%s is an error at its line as the migration loads', async (expr, message) => {
    const text = fileWith(`expr = '${expr}'`);
    const expected = { code: 'INVALID_MIGRATION', line: 9, message: expect.stringContaining(message) };
    expect(() => parseMigration(text, { name: '1.toml' })).toThrow(expect.objectContaining(expected));
    await expect(loadMigrations(folderOf({ '1.toml': text }))).rejects.toMatchObject(expected);
  });

  it('is also a guard that is no condition', () => {
    const text = 'operations:\n  - op: remove_field\n    path: when\n    when: size(value)\n';
    expect(() => parseMigration(text, { name: '1.yaml' })).toThrow(/^1\.yaml:4:5: .*must be true or false/);
  });

  it('waits for its turn in a migrable project, where a `when` may also be a note', async () => {
    const run = async (operation) => {
      const migrations = await loadMigrations(folderOf({ '1.toml': script(operation) }), { migrable: true });
      return () => createMigrator({ migrations, versionKey: null }).migrateText('a = 1\n', { format: 'toml' });
    };
    await expect((await run('op = "transform", path = "a", expr = "value +"'))()).rejects.toThrow(
      '"expr" of transform is invalid',
    );
    const result = await (await run('op = "set_value", path = "a", value = 2, when = "since May"'))();
    expect(result).toMatchObject({ text: 'a = 2\n', warnings: [expect.stringContaining('a field is ignored')] });
  });
});
