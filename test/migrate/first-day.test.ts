/** What someone who has not read the manual would try. */
import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { editFile, openConfig, openStorage, readDocument, writeFileAtomic } from '../../src/index.js';
import { configSchema } from '../../src/schema/index.js';
import { sandbox as project } from '../cli/sandbox.js';
import { inChild } from '../config/helpers.js';
import { failure, migratorOf, sandbox } from './helpers.js';

const nothing = () => {};
afterEach(() => void vi.unstubAllEnvs());

describe('a strict schema', () => {
  const strict = z.strictObject({ port: z.number() });

  test.each([
    ['version', strict],
    ['meta.version', strict],
    ['version', strict.refine(async () => true)],
    ['version', configSchema(strict)],
  ])('need not know the key %s', async (versionKey, schema) => {
    const file = sandbox({ 'app.toml': 'port = 1\n' })('app.toml');
    const migrator = migratorOf([nothing], { versionKey });
    for (let start = 0; start < 2; start++) expect(await migrator.load(file, { schema })).toEqual({ port: 1 });
    const config = await openConfig(file, { migrator, schema });
    config.set('port', 2);
    await config.close();
    expect([config.values, config.get(versionKey)]).toEqual([{ port: 2 }, 1]);
  });

  test('may know it, also among several files, and is blamed only for what is wrong', async () => {
    const at = sandbox({ 'a.toml': 'port = 1\n', 'b.toml': 'port = 1\nprot = 2\n', 'c.toml': 'port = "x"\n' });
    const { load } = migratorOf([nothing]);
    const knowing = strict.extend({ version: z.number() });
    expect(await load(at('a.toml'), { schema: knowing })).toEqual({ version: 1, port: 1 });
    expect(await load({ a: at('a.toml') }, { schema: z.object({ a: strict }) })).toEqual({ a: { port: 1 } });
    expect((await failure(load(at('b.toml'), { schema: strict }))).reason).toMatch(/key: "prot"$/);
    for (const schema of [strict, knowing])
      expect((await failure(load(at('c.toml'), { schema }))).reason).not.toContain('version');
  });
});

test('a file that is stamped with the version of the program is not too new', async () => {
  const at = sandbox({ 'app.json': '{"version": "1.4.2"}', 'later.json': '{"version": "1.5.0"}' });
  const { load } = migratorOf([{ to: '1.2.0', up: nothing }], { programVersion: '1.4.2' });
  expect(await load(at('app.json'))).toEqual({ version: '1.4.2' });
  expect((await failure(load(at('later.json')))).code).toBe('TOO_NEW');

  const box = project({ 'emend.toml': 'program_version = "1.4.2"', 'migrations/1.2.0.toml': '' });
  expect((await box.emend(['migrate', at('app.json')])).code).toBe(0);
  expect((await box.emend(['migrate', at('later.json')])).stderr).toContain('emend rollback');
});

test("errors for a program's users name no command that they lack", async () => {
  const at = sandbox({ 'new.toml': 'version = 9\n', 'old.toml': '', 'live.toml': 'version = 1\n' });
  const migrator = migratorOf([{ up: nothing, interactive: true }]);
  const config = await openConfig(at('live.toml'), { migrator });
  fs.writeFileSync(at('live.toml'), 'version = 0\n');
  const errors = await Promise.all(
    [migrator.load(at('new.toml')), migrator.load(at('old.toml')), config.reload()].map(failure),
  );
  expect(errors.map(({ code }) => code)).toEqual(['TOO_NEW', 'MIGRATION_FAILED', 'OUTDATED']);
  for (const { reason, message } of errors) expect(reason + message).not.toMatch(/`emend|--yes/);
});

test('a path may start with ~', async () => {
  const at = sandbox({ 'defaults.toml': 'a = 1\n' });
  vi.stubEnv('HOME', at());
  await migratorOf([nothing], { defaults: '~/defaults.toml' }).load('~/.config/x.toml');
  await editFile('~/.config/x.toml', (doc) => doc.set('a', 2));
  await writeFileAtomic('~/y.toml', 'b = 1\n');
  expect(fs.readFileSync(at('.config/x.toml'), 'utf8')).toBe('version = 1\na = 2\n');
  expect((await readDocument('~/y.toml')).get('b')).toBe(1);
  expect([(await openConfig('~/y.toml')).file, openStorage('~/z').dir]).toEqual([at('y.toml'), at('z')]);
  expect(fs.existsSync('~')).toBe(false);
});

test.each([
  ['{}', '', 'a = 1\n', true],
  ['{}', 'process.exit()', 'a = 1\n', true],
  ['{}', 'await config.save()', 'a = 2\n', false],
  ['{}', "process.on('exit', () => config.saveSync())", 'a = 2\n', false],
  ['{ autosave: true }', 'process.exit()', 'a = 2\n', false],
])('an edit with %s and then %j is saved, or else reported', async (options, ending, text, warns) => {
  const file = sandbox({ 'app.toml': 'a = 1\n' })('app.toml');
  const script = `const config = await (await emend()).openConfig(file, ${options}); config.set('a', 2); ${ending}`;
  const { stderr } = await inChild(file, script);
  expect([fs.readFileSync(file, 'utf8'), /EmendWarning.*not saved/.test(stderr)]).toEqual([text, warns]);
});

test("init makes its case from the user's file, as private as that", async () => {
  const own = '# Mine\ntimeout = 30\n';
  const box = project({ 'app.toml': own });
  fs.chmodSync(box.path('app.toml'), 0o600);
  expect((await box.emend('init app.toml')).stderr).toContain('secrets');
  expect(box.read('golden/sample/input.toml')).toBe(own);
  expect(fs.statSync(box.path('golden/sample/input.toml')).mode & 0o077).toBe(0);
  expect(fs.statSync(box.path('emend.toml')).mode).toBe(fs.statSync(box.path('migrations/0001-start.toml')).mode);
  box.write('migrations/0002.toml', '[[operations]]\nop = "transform"\npath = "timeout"\nexpr = "value * 1000"\n');
  expect((await box.emend('test --update')).code).toBe(0);
  expect(box.read('golden/sample/expected.toml')).toContain('timeout = 30000');
});
