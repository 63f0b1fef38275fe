/** Defaults by version, in code. */
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { createMigrator, loadDefaults, openConfig } from '../../src/index.js';
import { migrateText, parseMigration, rollbackText } from '../../src/text.js';
import { sandbox } from '../cli/sandbox.js';
import { MOVES, ONE, THREE, TWO, owned } from './files.js';

const server = parseMigration(MOVES, { name: '2.yaml' });
const project = { format: 'yaml', migrations: [server], defaults: { 1: ONE, 2: TWO, 3: THREE } };
const only = (defaults, migrations = []) => ({ format: 'yaml', defaults, migrations });

test('releases are skipped, and a rollback stops at each', async () => {
  const { text, undo, steps, warnings, droppedComments } = await migrateText(owned(ONE), project);
  expect(text).toBe(owned(THREE));
  expect(steps.map(({ to }) => to)).toEqual([2, 3]);
  expect([warnings, droppedComments]).toEqual([[], []]);
  expect((await migrateText(owned(ONE), { ...project, to: 2 })).text).toBe(owned(TWO));
  expect((await rollbackText(text, undo, { ...project, to: 2 })).text).toBe(owned(TWO));
  expect((await rollbackText(text, undo, project)).text).toBe(owned(ONE));
});

test("a rollback keeps the owner's later edits", async () => {
  const { text, undo } = await migrateText(ONE, project);
  const back = await rollbackText(owned(text), undo, project);
  expect(back.text).toBe(owned(ONE));
});

test('a step with a `down` also takes its defaults back', async () => {
  const options = only({ 1: 'a: 1\n', 2: 'b: 1\nc: 1\n' }, [
    { to: 2, up: (doc) => doc.rename('a', 'b'), down: (doc) => doc.rename('b', 'a') },
  ]);
  const { text, undo } = await migrateText('version: 1\na: 5\n', options);
  expect(text).toBe('version: 2\nb: 5\nc: 1\n');
  expect((await rollbackText(text, undo, options)).text).toBe('version: 1\na: 5\n');
});

test("the owner's value stays, although a skipped release had it as its default", async () => {
  expect((await migrateText(ONE.replace('wait: 5', 'wait: 10'), project)).text).toContain('wait: 10\n');
});

test("the owner's value on a dropped setting is reported at its line", async () => {
  const { text, problems } = await migrateText(ONE.replace('beep: true', 'beep: false'), {
    ...project,
    file: 'app.yaml',
  });
  expect(text).toContain('# Ring on errors.\nbeep: false\n');
  expect(problems).toEqual([
    { code: 'SETTING_DROPPED', path: ['beep'], message: expect.stringMatching(/^app\.yaml:11:1: beep /) },
  ]);
});

test('so is one that they uncommented, but not one of their own', async () => {
  const options = only({ 1: 'a: 1\n# old: 1\n', 2: 'a: 1\n' });
  const { text, notices } = await migrateText('version: 1\na: 1\nold: 2\nmine: 3\n', options);
  expect(text).toBe('version: 2\na: 1\nold: 2\nmine: 3\n');
  expect(notices).toMatchObject([{ path: ['old'], line: 3 }]);
});

test('each document of a stream is merged, unless their number differs', async () => {
  const options = only({ 1: 'a: 1\n---\nb: 1\n', 2: 'a: 2\n---\nb: 2\n' });
  expect((await migrateText('version: 1\na: 1\n---\nb: 1\n', options)).text).toBe('version: 2\na: 2\n---\nb: 2\n');
  expect(await migrateText('version: 1\na: 1\n', options)).toMatchObject({
    text: 'version: 2\na: 2\n',
    warnings: [expect.stringContaining('only the first')],
  });
});

test('a step may rely on a setting that a skipped release brought', async () => {
  const scale = parseMigration('operations: [{ op: transform, path: b, expr: value * 10 }]', { name: '3.yaml' });
  const options = only({ 1: 'a: 1\n', 2: 'a: 1\nb: 2\n', 3: 'a: 3\nb: 20\n' }, [scale]);
  const { text, undo } = await migrateText('version: 1\na: 1\n', options);
  expect(text).toBe('version: 3\na: 3\nb: 20\n');
  expect((await rollbackText(text, undo, options)).text).toBe('version: 1\na: 1\n');
});

test('a version with no default file has those of the one before, after its steps', async () => {
  const options = only({ 1: 'a: 1\n', 2: 'a: 2\nn: 1\n', 4: 'b: 4\nn: 1\n' }, [
    { to: 3, up: (doc) => doc.rename('a', 'b') },
  ]);
  const { text } = await migrateText('version: 1\na: 1\n', { ...options, to: 3 });
  expect(text).toBe('version: 3\nb: 2\nn: 1\n');
  expect((await migrateText(text, options)).text).toBe('version: 4\nb: 4\nn: 1\n');
});

test('a file with no version came from the defaults of 0, or else gets what it lacks', async () => {
  expect((await migrateText('a: 1\n', only({ 0: 'a: 1\nb: 1\n', 1: 'a: 2\nb: 1\n' }))).text).toBe('version: 1\na: 2\n');
  expect((await migrateText('a: 1\n', only({ 1: 'a: 2\nb: 1\n' }))).text).toBe('version: 1\na: 1\nb: 1\n');
});

test('semver versions, and a file from between two releases', async () => {
  const options = only({ '1.0.0.yaml': 'a: 1\n', '1.4.0.yaml': 'a: 2\n' });
  expect((await migrateText('version: 1.2.3\na: 1\n', options)).text).toBe('version: 1.4.0\na: 2\n');
});

test("an answer is the owner's, and is asked once", async () => {
  const up = async (doc, { prompt }) => doc.set('name', await prompt.text('Name?', 'none'));
  const asked = [];
  const options = only({ 1: 'a: 1\n', 2: 'a: 2\nname: nobody\n' }, [{ to: 2, interactive: true, up }]);
  const { text } = await migrateText('version: 1\na: 1\n', {
    ...options,
    prompt: { text: (one) => asked.push(one) && 'Ann' },
  });
  expect([text, asked]).toEqual(['version: 2\na: 2\nname: Ann\n', ['Name?']]);
});

test('a step that fails on the defaults alone costs a warning, and no value', async () => {
  const up = async (doc, { fs }) => doc.set('key', await fs.readFile('key.txt'));
  const options = only({ 1: 'a: 1\n', 2: 'a: 2\nkey: ""\n' }, [{ to: 2, up }]);
  const { text, warnings } = await migrateText('version: 1\na: 1\n', { ...options, fs: { readFile: async () => 'k' } });
  expect(text).toBe('version: 2\na: 2\nkey: k\n');
  expect(warnings).toEqual([expect.stringMatching(/old defaults.*key\.txt/)]);
});

describe('with a conversion', () => {
  const toml = 'version = 2\n\n# How long.\nwait = 10\n\n[log]\nlevel = "info"\n';
  const yaml = 'version: 1\n\n# How long.\nwait: 5\n\nlog:\n  level: info\n';
  const migrations = [{ to: 2, format: { from: 'yaml', to: 'toml' } }];

  test.for([
    { '1.yaml': yaml, '2.toml': toml },
    { 1: yaml, 2: toml },
  ])('%#', async (defaults) => {
    const options = { defaults, migrations };
    const own = yaml.replace('info', 'debug');
    const { text, undo } = await migrateText(own, { ...options, format: 'yaml' });
    expect(text).toBe(toml.replace('info', 'debug'));
    const back = (edited) => rollbackText(edited, undo, { ...options, format: 'toml' });
    expect((await back(text)).text).toBe(own);
    expect((await back(text.replace('debug', 'warn'))).text).toBe(yaml.replace('info', 'warn'));
  });

  test('a missing file gets the newest format', async () => {
    const box = sandbox();
    await createMigrator({ migrations, defaults: { '1.yaml': yaml } }).migrate(box.path('app.yaml'));
    expect(box.read('app.toml')).toBe(toml.replace('10', '5'));
  });
});

test('defaults in another format than the config are retyped', async () => {
  const options = { ...only({ '1.yaml': 'a: 1\n', '2.yaml': 'a: 2\n# Bee\nb: x\n' }), format: 'toml' };
  expect((await migrateText('version = 1\na = 1\n', options)).text).toBe('version = 2\na = 2\n# Bee\nb = "x"\n');
});

describe('on disk', () => {
  test('a current config is loaded without reading a default file', async () => {
    const box = sandbox({ 'app.yaml': 'version: 2\na: 1\n' });
    const unread = () => expect.unreachable();
    const migrator = createMigrator({ migrations: [], defaults: { 1: unread, 2: unread } });
    expect(await migrator.load(box.path('app.yaml'))).toEqual({ version: 2, a: 1 });
  });

  test('a default file may be a path or a URL, and a missing config is the latest', async () => {
    const box = sandbox({ 'one.yaml': ONE, 'two.yaml': TWO, 'app.yaml': owned(ONE) });
    const defaults = { 1: box.path('one.yaml'), 2: pathToFileURL(box.path('two.yaml')) };
    const migrator = createMigrator({ migrations: [server], defaults });
    for (const name of ['app.yaml', 'new.yaml']) await migrator.load(box.path(name));
    expect([box.read('app.yaml'), box.read('new.yaml')]).toEqual([owned(TWO), TWO]);
  });

  test("a live config gets its migrator's defaults", async () => {
    const box = sandbox({ 'app.yaml': owned(ONE) });
    const migrator = createMigrator({ migrations: [server], defaults: { 1: ONE, 2: TWO } });
    for (const name of ['app.yaml', 'new.yaml'])
      expect((await openConfig(box.path(name), { migrator })).get('vsync')).toBe(true);
  });

  test('several files, of which one is new', async () => {
    const box = sandbox({
      'd/1/app.yaml': 'a: 1\npassword: ""\n',
      'd/2/app.yaml': 'a: 2\n',
      'd/2/secrets.toml': '# Keep it secret.\npassword = ""\ntoken = ""\n',
      'd/2/theme.toml': 'dark = true\n',
      'app.yaml': 'version: 1\na: 1\npassword: hush\n',
    });
    const move = parseMigration('operations: [{ op: move_field, from: app.password, to: secrets.password }]', {
      name: '2.yaml',
    });
    const migrator = createMigrator({ migrations: [move], defaults: await loadDefaults(box.path('d')) });
    const files = { app: box.path('app.yaml'), secrets: box.path('secrets.toml'), theme: box.path('theme.toml') };
    await migrator.migrate(files);
    expect(['app.yaml', 'secrets.toml', 'theme.toml'].map(box.read)).toEqual([
      'version: 2\na: 2\n',
      '# Keep it secret.\npassword = "hush"\ntoken = ""\n',
      'dark = true\n',
    ]);
    await migrator.rollback(files);
    expect(box.read('app.yaml')).toBe('version: 1\na: 1\npassword: hush\n');
    expect(box.list()).not.toContain('theme.toml');
  });

  test('plain data with numbers for keys are still plain data', async () => {
    const box = sandbox();
    const migrator = createMigrator({ migrations: [], defaults: { 404: 'Not found' } });
    expect(await migrator.load(box.path('app.yaml'))).toMatchObject({ 404: 'Not found' });
  });

  test('a file with a bad name is an error', async () => {
    const box = sandbox({ 'd/v2.yaml': '' });
    await expect(loadDefaults(box.path('d'))).rejects.toMatchObject({
      code: 'BAD_VERSION',
      file: box.path('d/v2.yaml'),
    });
  });
});

test.for([
  ['no version key', { ...project, versionKey: null }, /need a version key/],
  ['one text', only('a: 1\n'), /by its version/],
  ['two files of one version', only({ '1.yaml': ONE, '1.toml': 'a = 1\n' }), /two default files/],
  ['a broken default file', only({ 1: ONE, '2.yaml': 'a: [\n' }), /2\.yaml/],
])('%s is refused', async ([, options, message]) => {
  await expect(migrateText(ONE, options)).rejects.toThrow(message);
});
