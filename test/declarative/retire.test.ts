import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createMigrator, parseMigration } from '../../src/index.js';
import { failure, folderOf, script } from './helpers.js';

const OLD = '# Header\n\n[db]\n# Where\nhost = a\n';

function project(old, retire = 'old', down = '') {
  const folder = folderOf({ 'app.toml': 'name = "x"\n', 'old.ini': old });
  const files = { app: join(folder, 'app.toml'), old: join(folder, 'old.ini') };
  const text = `retire = ["${retire}"]\n${script(`op = "move_field", from = "old.db.host", to = "app.db.host"${down}`)}`;
  const migrator = createMigrator({ migrations: [parseMigration(text, { name: '1.toml' })] });
  return { files, migrator, read: (key) => readFileSync(files[key], 'utf8') };
}

it.each(['', ', down = { op = "move_field", from = "app.db.host", to = "old.db.host", prune = true }'])(
  'deletes a file that the step empties, and rollback brings it back%s',
  async (down) => {
    const { files, migrator, read } = project(OLD, 'old', down);
    const result = await migrator.migrate(files);
    expect(existsSync(files.old)).toBe(false);
    expect(result).toMatchObject({ droppedComments: ['# Header'], files: { old: { removed: true, changed: true } } });
    expect(readFileSync(result.files.old.backup, 'utf8')).toBe(OLD);

    writeFileSync(files.app, read('app').replace('"x"', '"y"'));
    await migrator.rollback(files);
    expect([read('app'), read('old')]).toEqual(['name = "y"\n', OLD]);
  },
);

it('keeps a file that still has a setting, and any file in a dry run', async () => {
  const used = project(`${OLD}port = 1\n`);
  await used.migrator.migrate(used.files);
  expect(used.read('old')).toBe('# Header\n\n[db]\nport = 1\n');
  const dry = project(OLD);
  expect((await dry.migrator.migrate(dry.files, { dryRun: true })).diff).toContain('-host = a');
  expect(dry.read('old')).toBe(OLD);
});

it.each([
  ['app', "the config's main file"],
  ['olf', 'did you mean "old"?'],
])('cannot retire %s', async (key, message) => {
  const { files, migrator, read } = project(OLD, key);
  expect((await failure(migrator.migrate(files))).message).toContain(message);
  expect(read('old')).toBe(OLD);
});
