import fs from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { openConfig, parseMigration } from '../../src/index.js';
import { migratorOf, modeOf, sandbox } from '../migrate/helpers.js';

const OLD = `# Mine

base: &base
  size: 11 # points
font: *base
shell: null

# The window
window:
  alpha: 0.90
`;
const NEW = `# Mine

version = 1

# shell: null

[base]
size = 11 # points

[font]
size = 11

# The window
[window]
opacity = 0.90
`;
const STEP = { format: { from: 'yaml', to: 'toml' }, up: (doc) => doc.rename('window.alpha', 'opacity') };

function setUp(steps = [STEP], options = {}, text = OLD) {
  const dir = sandbox()();
  const [yml, toml] = ['app.yml', 'app.toml'].map((name) => join(dir, name));
  if (text) fs.writeFileSync(yml, text, { mode: 0o600 });
  const edit = (from, to) => fs.writeFileSync(toml, read(toml).replace(from, to));
  return { dir, yml, toml, edit, migrator: migratorOf(steps, options), names: () => fs.readdirSync(dir).sort() };
}
const read = (file) => fs.readFileSync(file, 'utf8');

describe('a migration that changes the format', () => {
  test.each(['yml', 'toml'])('writes the new file and retires the old one, given the name app.%s', async (name) => {
    const config = setUp();
    const { migrator, toml, yml } = config;
    expect(await migrator.status(config[name])).toMatchObject({ version: 0, pending: [{ to: 1 }] });
    const result = await migrator.migrate(config[name]);
    expect(read(toml)).toBe(NEW);
    expect(config.names()).toEqual(['.app.toml.emend-undo', 'app.toml', 'app.yml.v0.bak']);
    expect(read(result.backup)).toBe(OLD);
    expect(modeOf(toml)).toBe(0o600);
    expect(result.files.config).toMatchObject({ file: toml, formerFile: yml, format: 'toml' });
    expect(result.warnings).toEqual([expect.stringContaining('*base'), expect.stringContaining('null')]);
    expect(await migrator.load(config[name])).toMatchObject({ window: { opacity: 0.9 } });

    await migrator.rollback(config[name]);
    expect(read(yml)).toBe(OLD);
    expect(modeOf(yml)).toBe(0o600);
    expect(config.names()).toEqual(['app.yml', 'app.yml.v0.bak']);
  });

  test('writes nothing in a dry run, or when a later step fails', async () => {
    const { migrator, yml, names } = setUp([STEP, (doc) => doc.set('a', null)]);
    expect((await migrator.migrate(yml, { to: 1, dryRun: true })).diff).toMatch(
      /^--- .*app\.yml[^]*\+\+\+ .*app\.toml/,
    );
    await expect(migrator.migrate(yml)).rejects.toMatchObject({ code: 'MIGRATION_FAILED' });
    expect(names()).toEqual(['app.yml']);
  });

  test('takes the earlier steps of the record along, which has format 2 only meanwhile', async () => {
    const { migrator, yml, dir } = setUp([(doc) => doc.set('a', 1), STEP, (doc) => doc.set('b', 2)]);
    const formatOf = (name) => JSON.parse(read(join(dir, `.${name}.emend-undo`))).format;
    await migrator.migrate(yml, { to: 1 });
    await migrator.migrate(yml);
    expect(formatOf('app.toml')).toBe(2);
    await migrator.rollback(yml, { to: 1 });
    expect(formatOf('app.yml')).toBe(1);
    await migrator.rollback(yml);
    expect(read(yml)).toBe(OLD);
  });

  test('refuses to choose between two files', async () => {
    const { migrator, yml, toml } = setUp();
    fs.writeFileSync(toml, 'version = 1\n');
    await expect(migrator.load(yml)).rejects.toMatchObject({ code: 'FILE_EXISTS' });
  });

  test('runs once for programs that start together', async () => {
    const { migrator, yml, toml, names } = setUp();
    const loaded = await Promise.all([yml, toml, yml].map((file) => migrator.load(file, { onWarning() {} })));
    expect(loaded.map(({ version }) => version)).toEqual([1, 1, 1]);
    expect(names()).toEqual(['.app.toml.emend-undo', 'app.toml', 'app.yml.v0.bak']);
  });

  test('installs defaults in the newest format', async () => {
    const { migrator, yml, names } = setUp([STEP], { defaults: { a: 1 } }, '');
    expect(await migrator.load(yml)).toEqual({ version: 1, a: 1 });
    expect(names()).toEqual(['app.toml']);
  });

  test('gives a live config the new file', async () => {
    const { migrator, yml, toml } = setUp([{ format: 'toml' }], {}, 'a: 1 # one\n');
    const config = await openConfig(yml, { migrator });
    config.set('a', 2);
    await config.save();
    await config.close();
    expect(read(toml)).toBe('version = 1\na = 2 # one\n');
  });

  test('works on text, with no version key, and from a declarative file', async () => {
    const step = parseMigration('format = "toml"', { name: '0001-toml.toml' });
    const migrator = migratorOf([step], { versionKey: null });
    const { text, files } = await migrator.migrateText('a: 1\n', { format: 'yaml' });
    expect([text, files.config.format]).toEqual(['a = 1\n', 'toml']);
    expect((await migrator.migrateText(text, { format: 'toml' })).changed).toBe(false);
  });

  test('names a format that exists', async () => {
    await expect(migratorOf([{ format: 'xml' }]).status('a.yml')).rejects.toMatchObject({ code: 'BAD_USAGE' });
    expect(() => parseMigration('format = "xml"', { name: '0001-a.toml' })).toThrow('name of a format');
  });
});

describe('rollback after the owner has edited the new file', () => {
  test.each([
    ['a value', ['0.90', '0.5'], OLD.replace('0.90', '0.5')],
    ['a comment', ['# The window', '# My window'], OLD.replace('The window', 'My window')],
    ['a new setting', ['0.90\n', '0.90\n# Mine too\ntitle = "x"\n'], `${OLD}  # Mine too\n  title: x\n`],
    ['what was null', ['# shell: null', 'shell = "zsh"'], OLD.replace('null', 'zsh')],
  ])('keeps %s, and brings back the anchor', async (_, change, expected) => {
    const { migrator, yml, edit, names } = setUp();
    await migrator.migrate(yml);
    edit(...change);
    await migrator.rollback(yml);
    expect(read(yml)).toBe(expected);
    expect(names()).toEqual(['app.toml.v1.bak', 'app.yml', 'app.yml.v0.bak']);
  });

  test('is blocked where the old format cannot hold the edit', async () => {
    const { migrator, dir } = setUp([{ format: 'yaml' }], {}, '');
    const [toml, yaml] = ['a.toml', 'a.yaml'].map((name) => join(dir, name));
    fs.writeFileSync(toml, 'a = 1\n');
    await migrator.migrate(toml);
    fs.appendFileSync(yaml, 'b: !secret x\n');
    await expect(migrator.rollback(toml)).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED' });
    expect(read(yaml)).toContain('!secret');
  });

  test('retypes the file for a `down` that has no record', async () => {
    const down = (doc) => doc.rename('window.opacity', 'alpha');
    const { migrator, yml } = setUp([{ ...STEP, down }], { undo: false }, 'window:\n  alpha: 1 # c\n');
    await migrator.migrate(yml);
    const { files } = await migrator.rollback(yml);
    expect([basename(files.config.file), read(files.config.file)]).toEqual([
      'app.yaml',
      'version: 0\n\nwindow:\n  alpha: 1 # c\n',
    ]);
  });

  test('reads a stored record of format 2', async () => {
    const { migrator, dir, yml, edit } = setUp([STEP], {}, '');
    fs.cpSync(fileURLToPath(new URL('fixtures/undo-v2', import.meta.url)), dir, { recursive: true });
    edit('0.90', '0.5');
    await migrator.rollback(yml);
    expect(read(yml)).toBe('# Mine\nwindow:\n  alpha: 0.5\nshell: null\n');
  });
});

describe('the new file', () => {
  test.each([
    ['app.properties', Buffer.from('a=caf\xe9\n', 'latin1'), 'yaml', 'version: "1"\na: café\n'],
    ['app.yaml', Buffer.from('\uFEFFa: café\n'), 'properties', 'version=1\na=caf\\u00e9\n'],
    ['app.yaml', Buffer.from('\uFEFFa: café\n', 'utf16le'), 'toml', 'version = 1\na = "café"\n'],
  ])('is plain UTF-8, and %s comes back as it was', async (name, bytes, to, expected) => {
    const at = sandbox({ [name]: bytes });
    const migrator = migratorOf([{ format: { from: name.slice(4), to } }]);
    await migrator.migrate(at(name));
    expect(read(at(`app.${to}`))).toBe(expected);
    await migrator.rollback(at(name));
    expect(fs.readFileSync(at(name))).toEqual(bytes);
  });

  test('of one .env file is not that of another', async () => {
    const at = sandbox({ '.env': 'A=1\n', '.env.test': 'A=2\n' });
    const migrator = migratorOf([{ format: { from: 'env', to: 'toml' } }]);
    expect(await migrator.load(at('.env.toml'))).toMatchObject({ A: '1' });
    expect(await migrator.load(at('.env.test'))).toMatchObject({ A: '2' });
    expect(read(at('.env.test.toml'))).toContain('A = "2"');
    await migrator.rollback(at('.env.test'));
    expect(read(at('.env.test'))).toBe('A=2\n');
  });
});
