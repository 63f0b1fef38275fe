import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { text as textOf } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createMigrator, editFile } from '../../src/index.js';
import { child, contents, failure, migratorOf, modeOf, routeOf, sandbox } from './helpers.js';

const rename = (doc) => doc.rename('a', 'b');
const [OLD, NEW] = ['a = 1 # one\n', 'version = 1\nb = 1 # one\n'];

describe('writing', () => {
  test('leaves the file, a backup and an undo record, all as private as the file was', async () => {
    const at = sandbox({ 'app.toml': OLD });
    fs.chmodSync(at('app.toml'), 0o600);
    expect((await migratorOf([rename]).migrate(at('app.toml'))).backup).toBe(at('app.toml.v0.bak'));
    expect(contents(at())).toEqual({
      'app.toml': NEW,
      'app.toml.v0.bak': OLD,
      '.app.toml.emend-undo': expect.any(String),
    });
    for (const name of fs.readdirSync(at())) expect(modeOf(at(name))).toBe(0o600);
  });

  test('never overwrites a backup', async () => {
    const at = sandbox({ 'app.toml': OLD, 'app.toml.v0.bak': 'earlier' });
    await migratorOf([rename]).migrate(at('app.toml'));
    expect(contents(at())).toMatchObject({ 'app.toml.v0.bak': 'earlier', 'app.toml.v0.2.bak': OLD });
  });

  test('can do without backup and record', async () => {
    const at = sandbox({ 'app.toml': OLD });
    expect(await migratorOf([rename], { backup: false, undo: false }).migrate(at('app.toml'))).not.toHaveProperty(
      'backup',
    );
    expect(contents(at())).toEqual({ 'app.toml': NEW });
  });

  test('a dry run writes nothing', async () => {
    const at = sandbox({ 'app.toml': OLD });
    expect(await migratorOf([rename]).migrate(at('app.toml'), { dryRun: true })).toMatchObject({
      changed: true,
      text: NEW,
    });
    expect(contents(at())).toEqual({ 'app.toml': OLD });
  });

  test('an editor that saves during a step keeps its text', async () => {
    const at = sandbox({ 'app.toml': OLD });
    const error = await failure(
      migratorOf([() => fs.writeFileSync(at('app.toml'), 'mine = 1\n')]).migrate(at('app.toml')),
    );
    expect(error.code).toBe('FILE_CHANGED');
    expect(contents(at())).toEqual({ 'app.toml': 'mine = 1\n' });
  });

  test('a current file needs no lock, and its folder is not touched', async () => {
    const at = sandbox({ 'app.toml': NEW, 'old.toml': OLD });
    const migrator = migratorOf([rename]);
    fs.utimesSync(at(), 0, 0);
    await migrator.migrate(at('app.toml'));
    await migrator.load(at('app.toml'));
    await migrator.assertCurrent(at('app.toml'));
    expect(fs.statSync(at()).mtimeMs).toBe(0);

    const [held, done] = [new AbortController(), new AbortController()];
    const hold = () => (held.abort(), once(done.signal, 'abort'));
    const holding = editFile(at('app.toml'), () => editFile(at('old.toml'), hold));
    await once(held.signal, 'abort');
    expect(await migrator.load(at('app.toml'), { timeout: 0 })).toEqual({ version: 1, b: 1 });
    expect((await failure(migrator.load(at('old.toml'), { timeout: 0 }))).code).toBe('LOCK_TIMEOUT');
    done.abort();
    await holding;
  });

  test('of several processes that migrate at once, one does', async () => {
    const at = sandbox({ 'app.toml': 'count = 0\n' });
    const children = [1, 2, 3].map(() =>
      spawn(process.execPath, [child('migrate'), at('app.toml')], { stdio: ['pipe', 'pipe', 'inherit'] }),
    );
    onTestFinished(() => children.forEach((one) => one.kill()));
    await Promise.all(children.map(({ stdout }) => once(stdout, 'readable')));
    const outputs = await Promise.all(children.map(({ stdin, stdout }) => (stdin.end(), textOf(stdout))));
    expect(outputs.sort()).toEqual(['ready\n0\n', 'ready\n0\n', 'ready\n1\n']);
    expect(contents(at())).toEqual({
      'app.toml': 'version = 1\ncount = 1\n',
      'app.toml.v0.bak': 'count = 0\n',
      '.app.toml.emend-undo': expect.any(String),
    });
  });
});

describe('encodings', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const latin1 = (text) => Buffer.from(text, 'latin1');
  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`), {}],
    ['UTF-16LE', utf16, {}],
    ['UTF-16BE', (text) => utf16(text).swap16(), {}],
    ['Latin-1', latin1, { encoding: 'latin1' }],
    ['stray bytes in comments', latin1, {}],
  ])('%s survives migration and rollback', async (_, encode, options) => {
    const at = sandbox({ 'app.toml': encode('a = 1\r\nold = 2 # Köln\r\n') });
    const migrator = migratorOf([(doc) => rename(doc) && doc.remove('old')]);
    await migrator.migrate(at('app.toml'), options);
    expect(fs.readFileSync(at('app.toml'))).toEqual(encode('version = 1\r\nb = 1\r\n'));
    fs.writeFileSync(at('app.toml'), encode('version = 1\r\nb = 5\r\n'));
    await migrator.rollback(at('app.toml'));
    expect(fs.readFileSync(at('app.toml'))).toEqual(encode('a = 5\r\nold = 2 # Köln\r\n'));
  });

  test('a character that the encoding lacks is found in a dry run too', async () => {
    const at = sandbox({ 'app.toml': OLD });
    const run = migratorOf([(doc) => doc.set('a', '日本')]).migrate(at('app.toml'), {
      encoding: 'latin1',
      dryRun: true,
    });
    expect((await failure(run)).code).toBe('ENCODING');
  });
});

describe('a missing file', () => {
  const never = () => Promise.reject(new Error('ran'));

  test('is an error, unless the migrations may build it', async () => {
    const at = sandbox();
    const migrator = migratorOf([(doc) => doc.set('a', 1)]);
    for (const method of ['migrate', 'rollback', 'status', 'assertCurrent', 'load']) {
      expect((await failure(migrator[method](at('app.toml')))).code).toBe('FILE_NOT_FOUND');
    }
    await migrator.migrate(at('app.toml'), { create: true });
    expect(contents(at())['app.toml']).toBe('version = 1\na = 1\n');
    await migrator.rollback(at('app.toml'));
    expect(contents(at())).toEqual({});
  });

  test.each([
    ['text', () => '# Why.\nb = 1\n', 'version = 2\n# Why.\nb = 1\n'],
    ['a path', (at) => at('defaults.toml'), 'b = 2\nversion = 2\n'],
    ['a URL', (at) => pathToFileURL(at('defaults.toml')), 'b = 2\nversion = 2\n'],
    ['data', () => ({ b: 3 }), 'version = 2\nb = 3\n'],
  ])('is made at the latest version from %s', async (_, defaults, text) => {
    const at = sandbox({ 'defaults.toml': 'b = 2\nversion = 1\n' });
    const result = await migratorOf([never, never], { defaults: defaults(at) }).migrate(at('new/app.toml'));
    expect(result).toMatchObject({ to: 2, steps: [], changed: true, text });
    expect(contents(at('new'))).toEqual({ 'app.toml': text });
  });

  test('with defaults has nothing pending, even if no step starts at 0', async () => {
    const file = sandbox()('app.toml');
    const migrator = createMigrator({ migrations: [{ to: '5', up: never }], defaults: {} });
    expect(await migrator.status(file)).toEqual({ version: 0, latest: 5, pending: [] });
    expect(await failure(migrator.assertCurrent(file))).toMatchObject({
      code: 'OUTDATED',
      message: expect.stringContaining('does not exist'),
    });
    expect(await migrator.load(file)).toEqual({ version: '5' });
  });

  test("does not inherit a deleted file's undo record", async () => {
    const at = sandbox({ 'app.toml': OLD });
    const migrator = migratorOf([rename], { defaults: 'b = 0\n', backup: false });
    await migrator.migrate(at('app.toml'));
    fs.rmSync(at('app.toml'));
    await migrator.migrate(at('app.toml'));
    expect(contents(at())).toEqual({ 'app.toml': 'version = 1\nb = 0\n' });
  });
});

test('status and assertCurrent say where a file stands', async () => {
  const at = sandbox({ 'old.toml': 'version = 1', 'new.toml': 'version = 9', 'bad.yaml': 'a: 1\nversion: x\n' });
  const migrator = migratorOf([rename, rename, rename]);
  const { version, latest, pending } = await migrator.status(at('old.toml'));
  expect([version, latest, routeOf(pending)]).toEqual([1, 3, '1>2 2>3']);
  expect(await migrator.status(at('new.toml'))).toEqual({ version: 9, latest: 3, pending: [] });
  const errors = await Promise.all(
    ['old.toml', 'new.toml', 'bad.yaml'].map((name) => failure(migrator.assertCurrent(at(name)))),
  );
  expect(errors).toMatchObject([
    { code: 'OUTDATED', message: expect.stringContaining(`emend migrate ${at('old.toml')}`) },
    { code: 'TOO_NEW', message: expect.stringContaining('emend rollback') },
    { code: 'BAD_VERSION', file: at('bad.yaml'), line: 2, column: 1 },
  ]);
});

describe('several files', () => {
  const APP = 'name = "x"\n# Where the data are.\nurl = "db://a" # primary\n';
  const split = (doc, { files }) => doc.move('url', 'db.url', { into: files.db });
  const open = (given) => {
    const at = sandbox({ 'app.toml': APP, ...given });
    return { at, files: { app: at('app.toml'), db: at('db.yaml') } };
  };

  test('a move between them carries its comments, and rolls back', async () => {
    const { at, files } = open({ 'db.yaml': 'pool: 4\n' });
    const migrator = migratorOf([split]);
    const result = await migrator.migrate(files);
    expect(contents(at())).toMatchObject({
      'app.toml': 'version = 1\nname = "x"\n',
      'db.yaml': 'pool: 4\ndb:\n  # Where the data are.\n  url: db://a # primary\n',
      'db.yaml.v0.bak': 'pool: 4\n',
    });
    expect(result).toMatchObject({ droppedComments: [], changes: [{ file: 'app' }, { file: 'db' }] });
    expect(await migrator.load(files)).toEqual({
      app: { version: 1, name: 'x' },
      db: { pool: 4, db: { url: 'db://a' } },
    });
    expect((await failure(migrator.rollback(files.app))).message).toContain('"db", which was not given');
    await migrator.rollback(files);
    expect(contents(at())).toMatchObject({ 'app.toml': APP, 'db.yaml': 'pool: 4\n' });
  });

  test('none is written if one cannot be', async () => {
    const { at, files } = open({ 'db.yaml': 'pool: 4\n' });
    fs.chmodSync(files.db, 0o444);
    expect((await failure(migratorOf([split]).migrate(files))).code).toBe('READ_ONLY');
    expect(contents(at())).toEqual({ 'app.toml': APP, 'db.yaml': 'pool: 4\n' });
  });

  test('a file that a step made goes with the rollback, unless its owner has added to it', async () => {
    const { at, files } = open();
    const migrator = migratorOf([split], { backup: false });
    await migrator.migrate(files);
    await migrator.rollback(files);
    expect(contents(at())).toEqual({ 'app.toml': APP });
    await migrator.migrate(files);
    fs.appendFileSync(files.db, 'pool: 4\n');
    await migrator.rollback(files);
    expect(contents(at())).toEqual({ 'app.toml': APP, 'db.yaml': 'pool: 4\n' });
  });

  test('`versionFile` holds the version, and defaults may be given by key', async () => {
    const at = sandbox();
    const files = { app: at('app.toml'), db: at('db.yaml') };
    await migratorOf([split], { versionFile: 'db', defaults: { app: 'a = 1\n', db: { pool: 4 } } }).migrate(files);
    expect(contents(at())).toEqual({ 'app.toml': 'a = 1\n', 'db.yaml': 'version: 1\npool: 4\n' });
    expect((await failure(migratorOf([], { versionFile: 'x' }).migrate(files))).code).toBe('BAD_USAGE');
  });

  test('one file under two keys is refused', async () => {
    const { at, files } = open();
    expect((await failure(migratorOf([split]).migrate({ ...files, db: files.app }))).code).toBe('BAD_USAGE');
    expect(contents(at())).toEqual({ 'app.toml': APP });
  });
});
