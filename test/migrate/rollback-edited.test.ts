import { describe, expect, test } from 'vitest';
import { failure, migratorOf } from './helpers.js';
import { rollback } from './typed-rollback.js';

const TOML = `# My server.

[server]
# Who we are.
host    = "a"   # inside only
# Obsolete.
threads = 0x10

timeout = 30

[log]
level = "info"
`;

const YAML = `linters:
  enable:
    # Slow, but worth it.
    - gosec
    - gofmt # house rule
    - govet

  # No longer read.
  fast: true
exclude:
  - one
  - two
`;

function upToml(doc) {
  doc.move('server.host', 'net.name');
  doc.remove('server.threads');
  doc.update('server.timeout', (seconds) => seconds * 1000);
  doc.set('log.format', 'json', { comment: 'New.' });
}

function upYaml(doc) {
  doc.move('linters.enable[1]', 'formatters[0]');
  doc.insert('formatters', 0, 'gci');
  doc.commentOut('linters.fast', 'Retired.');
  for (const item of doc.find('exclude[*]')) doc.move(item, [...item, 'text']);
}

describe('the same edit shows in the original', () => {
  test.each([
    ['a value elsewhere', '"info"', '"debug"'],
    ['the value of a moved key', '"a"', '"b"'],
    ['the comment of a moved key', '# Who we are.', '# Our name.'],
    ['a deleted comment', '# Who we are.\n', ''],
    ['a new key', '[log]\n', '[log]\n# Mine.\nfile = "x"\n'],
    ['a new table', '[log]\n', '[mine]\na = 1\n\n[log]\n'],
    ['a comment above a converted value', 'timeout', '# Generous.\ntimeout'],
    ['the header', '# My server.', '# Our server.'],
  ])('TOML: %s', async (_, from, to) => {
    expect(await rollback('toml', TOML, upToml, [from, to])).toBe(TOML.replace(from, to));
  });

  test.each([
    ['a moved item', 'gofmt', 'gofumpt'],
    ['the comment of a moved item', 'house rule', 'our rule'],
    ['a wrapped item', 'two', 'three'],
    ['a new first item', '    # Slow', '    - mine\n    # Slow'],
    ['a deleted item', '    - govet\n', ''],
  ])('YAML: %s', async (_, from, to) => {
    expect(await rollback('yaml', YAML, upYaml, [from, to])).toBe(YAML.replace(from, to));
  });

  test('JSON: the value of a renamed key', async () => {
    const text = '{\n  // Why.\n  "a": 1,\n\n  /* Old. */\n  "old": [1, 2],\n  "z": 0\n}\n';
    const up = (doc) => doc.rename('a', 'b') + doc.remove('old');
    expect(await rollback('jsonc', text, up, [': 1,\n  // Why.\n  "b": 1', ': 1,\n  // Why.\n  "b": 7'])).toBe(
      text.replace('"a": 1', '"a": 7'),
    );
  });

  test('JSON: a value beside the only comment, which was removed', async () => {
    const text = '{\n  // Why.\n  "old": 1,\n  "a": "x"\n}\n';
    const up = (doc) => doc.remove('old') + doc.move('a', 'b.c');
    expect(await rollback('json', text, up, ['"x"', '"y"'])).toBe(text.replace('"x"', '"y"'));
  });

  test('YAML: a new item where one had moved into its neighbour', async () => {
    const text = 'l:\n  - name: a\n  - name: b\n';
    const up = (doc) => doc.move('l[0]', 'l[1].parent');
    expect(await rollback('yaml', text, up, ['l:\n', 'l:\n  - mine\n'])).toBe(text.replace('l:\n', 'l:\n  - mine\n'));
  });

  test('HOCON: the value behind a substitution that was removed', async () => {
    const text = 'base = /srv\n# Logs.\nlogs = ${base}/logs\nport = 1\n';
    expect(await rollback('conf', text, (doc) => doc.remove('logs'), ['/srv', '/opt'])).toBe(
      text.replace('/srv', '/opt'),
    );
  });

  test('YAML: the value behind an alias that was removed', async () => {
    const text = 'base: &b /srv\n# Logs.\nlogs: *b\nport: 1\n';
    expect(await rollback('yaml', text, (doc) => doc.remove('logs'), ['/srv', '/opt'])).toBe(
      text.replace('/srv', '/opt'),
    );
  });

  test('a rewrite of raw text', async () => {
    const upText = (text) => text.replace('# My', '# The').replace('level', 'verbosity');
    expect(await rollback('toml', TOML, { upText }, ['"a"', '"b"'])).toBe(TOML.replace('"a"', '"b"'));
  });

  test('other line ends', async () => {
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    const { text } = await migratorOf([upToml]).migrateText(TOML, { format: 'toml' });
    expect(await rollback('toml', TOML, upToml, [text, crlf(text)])).toBe(crlf(TOML));
  });
});

describe('what the owner did stays', () => {
  test('a moved entry that they deleted', async () => {
    expect(await rollback('yaml', YAML, upYaml, ['  - gofmt # house rule\n', ''])).toBe(
      YAML.replace('    - gofmt # house rule\n', ''),
    );
  });

  test('their key in a table that the migration made', async () => {
    expect(await rollback('toml', TOML, upToml, ['[net]\n', '[net]\nmine = 1\n'])).toBe(`${TOML}\n[net]\nmine = 1\n`);
  });

  test('their comment on an entry that goes', async () => {
    expect(await rollback('toml', TOML, upToml, ['"json"', '"json" # nice'])).toBe(`${TOML}# nice\n`);
  });

  test('their comment in a value that is replaced', async () => {
    const up = (doc) => doc.set('log', { level: 'info' });
    expect(await rollback('yaml', 'log: info\n', up, ['  level', '  # Quiet.\n  level'])).toBe('# Quiet.\nlog: info\n');
  });

  test('but deleting the other dotted keys of a table does not keep a removed one away', async () => {
    expect(
      await rollback('toml', 'db.old = 1\ndb.host = 2\n', (doc) => doc.remove('db.old'), ['db.host = 2\n', '']),
    ).toBe('db.old = 1\n');
  });

  test('but deleting a table that the migration emptied does not keep its entries away', async () => {
    expect(await rollback('toml', TOML, (doc) => doc.remove('log.level'), ['\n[log]\n', ''])).toBe(TOML);
  });
});

describe('a conflict names the path and the line that the owner sees', () => {
  const moveAndChange = (doc) => doc.move('server.timeout', 'log.ms') + doc.set('log.ms', 30000);
  test.each([
    ['a converted value', upToml, '30000', '5000', ['server', 'timeout'], 6],
    ['a moved and converted value', moveAndChange, '30000', '5000', ['log', 'ms'], 13],
    ['an added value', upToml, '"json"', '"text"', ['log', 'format'], 11],
    ['a removed key that is back', upToml, '[server]\n', '[server]\nthreads = 2\n', ['server', 'threads'], 6],
    ['the old place of a moved key', upToml, '[server]\n', '[server]\nhost = "b"\n', ['server', 'host'], 6],
  ])('%s', async (_, up, from, to, path, line) => {
    const error = await failure(rollback('toml', TOML, up, [from, to]));
    expect(error).toMatchObject({
      code: 'ROLLBACK_BLOCKED',
      path,
      line,
      message: expect.stringContaining(path.join('.')),
    });
  });
});
