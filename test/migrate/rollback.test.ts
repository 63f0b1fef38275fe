import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createMigrator } from '../../src/index.js';
import { contents, failure, migratorOf, routeOf, sandbox } from './helpers.js';

const RECORD = '.app.toml.emend-undo';
const TEXT = '# The host.\nhost = "a"\n\n# Unused.\nsecret   = 0x1F\n';
const rename = (doc) => doc.rename('host', 'name');
const remove = (doc) => doc.remove('secret');

async function migrated(migrator, text = TEXT) {
  const at = sandbox({ 'app.toml': text });
  await migrator.migrate(at('app.toml'));
  return { at, file: at('app.toml'), read: () => fs.readFileSync(at('app.toml'), 'utf8') };
}

describe('a file that is as the migration left it', () => {
  test('goes one version back at a time, and its record goes with the last', async () => {
    const migrator = migratorOf([rename, remove], { backup: false });
    const { at, file } = await migrated(migrator);
    expect(await migrator.rollback(file)).toMatchObject({
      from: 2,
      to: 1,
      changed: true,
      text: `version = 1\n${TEXT.replace('host =', 'name =')}`,
    });
    await migrator.rollback(file);
    expect(contents(at())).toEqual({ 'app.toml': TEXT });
    expect((await failure(migrator.rollback(file))).code).toBe('NO_PATH');
  });

  test('goes as far as `to` says, with no need of the migrations, and no new backup', async () => {
    const { at, file } = await migrated(migratorOf([rename, remove]));
    const before = contents(at());
    expect((await migratorOf([]).rollback(file, { to: 0, dryRun: true })).text).toBe(TEXT);
    expect(await migratorOf([]).rollback(file, { to: 2 })).toMatchObject({ changed: false, steps: [] });
    expect((await failure(migratorOf([]).rollback(file, { to: 3 }))).code).toBe('NO_PATH');
    expect(contents(at())).toEqual(before);
    expect(routeOf((await migratorOf([]).rollback(file, { to: 0 })).steps)).toBe('2>1 1>0');
    expect(contents(at())).toEqual({ 'app.toml': TEXT, 'app.toml.v0.bak': TEXT });
  });

  test('goes back the way it came: by a shortcut, or to a release between migrations', async () => {
    const short = createMigrator({
      migrations: [
        { to: 1, up: rename },
        { to: 2, up: remove },
        { from: 0, to: 2, up: rename },
      ],
    });
    const { file } = await migrated(short);
    expect((await failure(short.rollback(file, { to: 1 }))).message).toContain('came straight from version 0');
    expect(await short.rollback(file)).toMatchObject({ to: 0, text: TEXT });

    const semver = createMigrator({ migrations: [{ to: '2.0.0-rc.1', up: rename }] });
    const text = `version = "1.4.2"\n${TEXT}`;
    expect(await semver.rollback((await migrated(semver, text)).file)).toMatchObject({ to: '1.4.2', text });
  });

  test('may have been restored from its backup and migrated anew', async () => {
    const migrator = migratorOf([rename, remove]);
    const { file } = await migrated(migrator);
    fs.writeFileSync(file, 'host = "b"\n');
    await migrator.migrate(file);
    expect((await migrator.rollback(file, { to: 0 })).text).toBe('host = "b"\n');
  });
});

test('edits before and after each of two migrations all stay, and the edited file is backed up', async () => {
  const { file, read } = await migrated(migratorOf([rename]));
  fs.appendFileSync(file, 'first = 1\n');
  await migratorOf([rename, remove]).migrate(file);
  fs.appendFileSync(file, 'second = 2\n');
  const edited = read();
  const { text, backup } = await migratorOf([]).rollback(file, { to: 0 });
  expect(text).toBe(`${TEXT}first = 1\nsecond = 2\n`);
  expect(fs.readFileSync(backup, 'utf8')).toBe(edited);
});

describe("a step's own down", () => {
  test('is used although there is a record', async () => {
    let seen;
    const down = (doc, { from, to }) => ((seen = [from, to]), doc.rename('name', 'address'));
    const migrator = migratorOf([() => {}, { up: rename, down }]);
    const { text } = await migrator.rollback((await migrated(migrator)).file);
    expect([text, seen]).toEqual([`version = 1\n${TEXT.replace('host =', 'address =')}`, [2, 1]]);
  });

  test('gives the original bytes where it gives the original data', async () => {
    const migrator = migratorOf([{ up: remove, down: (doc) => doc.set('secret', 31) }]);
    expect((await migrator.rollback((await migrated(migrator)).file)).text).toBe(TEXT);
  });

  test('needs no record, keeps the quotes of the version, and lists the comments that it drops', async () => {
    const file = sandbox({ 'app.toml': `version = "1"\n${TEXT}` })('app.toml');
    expect(await migratorOf([{ up: rename, down: remove }]).rollback(file)).toMatchObject({
      text: 'version = "0"\n# The host.\nhost = "a"\n',
      droppedComments: ['# Unused.'],
    });
  });

  test('is not taken from another step that leads to the same version', async () => {
    const { file } = await migrated(migratorOf([rename, remove]));
    const later = createMigrator({ migrations: [{ from: 0, to: 2, up: rename, down: (doc) => doc.set('wrong', 1) }] });
    expect((await later.rollback(file)).text).not.toContain('wrong');
  });

  test('writes nothing if it fails', async () => {
    const migrator = migratorOf([{ up: rename, down: () => Promise.reject(new Error('no')) }, remove]);
    const { at, file } = await migrated(migrator);
    const before = contents(at());
    expect(await failure(migrator.rollback(file, { to: 0 }))).toMatchObject({
      code: 'MIGRATION_FAILED',
      completed: [{ from: 2, to: 1 }],
    });
    expect(contents(at())).toEqual(before);
  });
});

describe('is blocked, with nothing written,', () => {
  async function expectBlocked(migrator, at, message) {
    const before = contents(at());
    const error = await failure(migrator.rollback(at('app.toml'), { to: 0 }));
    expect(error).toMatchObject({ code: 'ROLLBACK_BLOCKED', message: expect.stringContaining(message) });
    expect(contents(at())).toEqual(before);
  }

  test('by an irreversible step, whose old text is not in the record', async () => {
    const migrator = migratorOf([rename, { up: remove, irreversible: true }, (doc) => doc.set('x', 1)]);
    const { at, file } = await migrated(migrator);
    expect(contents(at())[RECORD]).not.toContain('secret');
    await expectBlocked(migrator, at, '1 → 2 is irreversible');
    await expectBlocked(migratorOf([]), at, '1 → 2 is irreversible');
    expect((await migrator.rollback(file)).to).toBe(2);
  });

  test('with neither a down nor a record', async () => {
    const migrator = migratorOf([rename], { undo: false });
    await expectBlocked(migrator, (await migrated(migrator)).at, 'no undo record');
  });

  test.each([
    ['{"format":1,"steps":[{', 'is damaged'],
    ['null', 'is damaged'],
    ['{"format":1,"texts":[],"steps":[{"from":0,"to":1,"files":{"":{"after":0,"moves":[]}}}]}', 'is damaged'],
    ['{"format":3}', 'later version of Emend'],
  ])('by the record %s, which the next migration sets aside', async (record, message) => {
    const { at, file } = await migrated(migratorOf([rename]));
    fs.writeFileSync(at(RECORD), record);
    await expectBlocked(migratorOf([rename]), at, message);
    expect((await migratorOf([rename, remove]).migrate(file)).warnings).toEqual([expect.stringContaining(message)]);
    expect(Object.values(contents(at()))).toContain(record);
  });
});

describe('a record of format 1', () => {
  const fixture = (name) => new URL(`fixtures/undo-v1/${name}`, import.meta.url);

  test.each(['untouched', 'edited'])('rolls back the %s files', async (state) => {
    const at = sandbox();
    for (const folder of ['migrated', ...(state === 'edited' ? [state] : [])])
      fs.cpSync(fixture(folder), at(), { recursive: true });
    await migratorOf([], { backup: false }).rollback({ app: at('app.yaml'), db: at('db.toml') }, { to: 1 });
    expect(contents(at())).toEqual(
      contents(fs.realpathSync(fixture(state === 'edited' ? 'edited-rolled-back' : 'original'))),
    );
  });
});
