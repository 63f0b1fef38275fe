import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createMigrator, loadMigrations, parseMigration } from '../../src/index.js';
import { failure, folderOf, script } from './helpers.js';

function project(files, migration, options = {}) {
  const folder = folderOf(files);
  const migrator = createMigrator({ migrations: [parseMigration(migration, { name: '1.toml' })], ...options });
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name.split('.')[0], join(folder, name)]));
  return { migrator, paths, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

describe('several files', () => {
  const files = { 'app.toml': 'version = 0\n# The key\ntoken = "x" # secret\nhost = "h"\n', 'keys.yaml': 'other: 1\n' };

  it('are told apart by the start of each path', async () => {
    const migration = script(
      'op = "move_field", from = "app.token", to = "keys.api.token"',
      'op = "rename_field", from = "app.host", to = "app.hostname"',
      'op = "raw", path = "keys.", content = "ttl = 5"',
    );
    const { migrator, paths, read } = project(files, migration);
    await migrator.migrate(paths);
    expect(read('app.toml')).toBe('version = 1\nhostname = "h"\n');
    expect(read('keys.yaml')).toBe('other: 1\napi:\n  # The key\n  token: x # secret\nttl: 5\n');
    await migrator.rollback(paths);
    expect(Object.keys(files).map(read)).toEqual(Object.values(files));
  });

  it.each([
    ['op = "remove_field", path = "ap.host"', 'must start with the key of a file; did you mean "app"?'],
    ['op = "remove_field", path = "app"', "needs a path after the file's key"],
    ['op = "raw", content = "a = 1"', 'must start with the key of a file; use one of app, keys'],
    ['op = "rename_field", from = "app.host", to = "keys.host"', 'use move_field'],
  ])('refuse %s', async (operation, message) => {
    const { migrator, paths } = project(files, script(operation));
    expect((await failure(migrator.migrate(paths))).message).toContain(message);
  });
});

describe('rollback', () => {
  const files = { 'app.toml': 'version = 0\nlog = []\n# why\nold = 1\n' };
  const note = (value) => `{ op = "append", path = "log", value = ${value} }`;
  const nothing = 'op = "remove_field"\npath = "absent"';

  it('runs data, then structure, and each list of downs, from last to first', async () => {
    const migration = `[[data]]\n${nothing}\ndown = ${note(3)}\n[[data]]\n${nothing}\ndown = [${note(2)}, ${note(1)}]
[[structure]]\n${nothing}\n[structure.down]\nop = "append"\npath = "log"\nvalue = 4\n`;
    const { migrator, paths, read } = project(files, migration);
    await migrator.migrate(paths.app);
    await migrator.rollback(paths.app);
    expect(read('app.toml')).toBe('version = 0\nlog = [1, 2, 3, 4]\n# why\nold = 1\n');
  });

  const partly = script('op = "remove_field", path = "old"', `op = "remove_field", path = "absent", down = ${note(1)}`);

  it('uses the undo record when an operation has no down', async () => {
    const { migrator, paths, read } = project(files, partly);
    await migrator.migrate(paths.app);
    await migrator.rollback(paths.app);
    expect(read('app.toml')).toBe(files['app.toml']);
  });

  it.each([
    ['there is no record either', partly, { undo: false }],
    ['an operation is irreversible', script('op = "remove_field", path = "old", down = "irreversible"'), {}],
    ['the migration is irreversible', `irreversible = true\n${partly}`, {}],
  ])('is blocked when %s', async (_, migration, options) => {
    const { migrator, paths, read } = project(files, migration, options);
    await migrator.migrate(paths.app);
    expect((await failure(migrator.rollback(paths.app))).code).toBe('ROLLBACK_BLOCKED');
    expect(read('app.toml')).toBe('version = 1\nlog = []\n');
  });

  it('needs no record for a migration with no operations', async () => {
    const { migrator, paths, read } = project(files, '', { undo: false });
    await migrator.migrate(paths.app);
    await migrator.rollback(paths.app);
    expect(read('app.toml')).toBe(files['app.toml']);
  });
});

describe('a migrable project', () => {
  async function migrate(migration) {
    const folder = folderOf({ '1.0.0.toml': migration, 'notes.yaml': 'x', 'build.js': 'throw 1' });
    const migrations = await loadMigrations(folder, { migrable: true });
    return createMigrator({ migrations, versionKey: null }).migrateText('a = [{ n = "x" }]\n', { format: 'toml' });
  }

  it('ignores unknown keys and sections', async () => {
    const migration = `author = "me"\n${script('op = "add_field", path = "b", type = "float", default = 1, why = "x"')}[meta]\n`;
    expect((await migrate(migration)).text).toBe('a = [{ n = "x" }]\nb = 1\n');
  });

  it.each([
    'op = "remove_where"',
    'op = "remove_where", match_mode = "any", where = {}',
    'op = "remove_where", match_mode = "index", where = "0"',
    'op = "remove_where", match_mode = "regex", where = { n = "(" }',
    'op = "set_value_where", match_mode = "all"',
    'op = "merge_defaults_by_key", match_field = "n"',
  ])('skips %s, and says so', async (operation) => {
    const { changed, warnings } = await migrate(script(`${operation}, path = "a"`));
    expect({ changed, warnings }).toEqual({ changed: false, warnings: [expect.stringContaining('skipped, as')] });
  });

  it('passes over defaults that lack the field to match', async () => {
    const operation =
      'op = "merge_defaults_by_key", path = "a", match_field = "n", defaults = [{ p = 1 }, { n = "x", q = 1 }]';
    expect((await migrate(script(operation))).text).toBe('a = [{ n = "x", q = 1 }]\n');
  });

  it('fails on an absent value only when that runs', async () => {
    expect((await failure(migrate(script('op = "set_value", path = "b"')))).code).toBe('MIGRATION_FAILED');
  });

  it('leaves the empty containers of raw out', async () => {
    const { text } = await migrate(script('op = "raw", content = "b = 1\\nc = []\\n[d.e]\\n"'));
    expect(text).toBe('a = [{ n = "x" }]\nb = 1\n');
  });
});
