import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { inspect } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadMigrations, openConfig } from '../../src/index.js';
import { createTestContext, runGolden } from '../../src/testing/index.js';
import { migrateText } from '../../src/text.js';
import { contents, failure, migratorOf, sandbox } from './helpers.js';

const SECRET = 'placeholder-secret';
const setPort = (doc) => doc.set('port', 81);

describe('logs', () => {
  const openers = {
    load: (file, migrator) => migrator.load(file),
    openConfig: async (file, migrator) => (await openConfig(file, { migrator })).close(),
  };

  test.for(Object.keys(openers))('%s warns with no value and no control character', async (name) => {
    const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => emit.mockRestore());
    const file = sandbox({ 'app.yaml': `# Ask first.\nold: 1 # was: ${SECRET}\nport: 80\n` })('app.yaml');
    await openers[name](file, migratorOf([(doc, { prompt }) => (prompt.warn('\x1b[7m'), doc.remove('old'))]));
    const log = emit.mock.calls.map(([message]) => message).join('\n');
    expect(log).toMatch(/\\u001b\[7m[^]*# Ask first\.\n\(1 not shown.*app\.yaml\.v0\.bak\)/);
    expect(log).not.toContain(SECRET);
  });

  test.for(['toml', 'yaml', 'json', 'conf'])('an error of load shows no line of a broken .%s file', async (format) => {
    const line = format === 'toml' ? `a = "${SECRET}"` : `"a": "${SECRET}"`;
    const file = sandbox({ [`app.${format}`]: `${format === 'json' ? '{' : ''}${line} ]\n` })(`app.${format}`);
    for (const open of Object.values(openers)) {
      const error = await failure(open(file, migratorOf([setPort])));
      expect(error).toMatchObject({ code: 'PARSE_ERROR', line: 1, excerpt: expect.stringContaining(SECRET) });
      expect(inspect(error, { depth: 9 })).not.toContain(SECRET);
    }
  });
});

describe('the undo record', () => {
  test.for([true, false])('loses a secret to an irreversible step, with undo %s, also if damaged', async (undo) => {
    const record = '.app.toml.emend-undo';
    const at = sandbox({ 'app.toml': `password = "${SECRET}"\n`, [record]: `{"${SECRET}` });
    await migratorOf([setPort], { backup: false }).migrate(at('app.toml'));
    expect(Object.keys(contents(at()))).toContain(`${record}.unread.bak`);
    const forget = { irreversible: true, up: (doc) => doc.remove('password') };
    await migratorOf([setPort, forget], { backup: false, undo }).migrate(at('app.toml'));
    expect(JSON.stringify(contents(at()))).not.toContain(SECRET);
    expect(fs.existsSync(at(record))).toBe(undo);
  });

  const strays = {
    'not a regular file': (path) => (process.platform === 'win32' ? fs.mkdirSync(path) : spawnSync('mkfifo', [path])),
    'too large': (path) => (fs.writeFileSync(path, '{'), fs.truncateSync(path, 200e6)),
  };
  test.for(Object.keys(strays))('is left unread if it is %s', async (why) => {
    const at = sandbox({ 'app.toml': 'port = 80\n' });
    strays[why](at('.app.toml.emend-undo'));
    const migrator = migratorOf([setPort]);
    expect((await migrator.migrate(at('app.toml'))).warnings).toEqual([expect.stringContaining(why)]);
    await expect(migrator.rollback(at('app.toml'))).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED' });
  });
});

describe('options', () => {
  const migrations = [{ to: 1, up: setPort }];
  const slips = {
    createMigrator: (file) => migratorOf([setPort], { backups: false }).migrate(file),
    migrate: (file) => migratorOf([setPort]).migrate(file, { dryrun: true }),
    'an ill-typed value': (file) => migratorOf([setPort]).migrate(file, { dryRun: 'false' }),
    rollback: (file) => migratorOf([setPort]).rollback(file, { dry_run: true }),
    status: (file) => migratorOf([setPort]).status(file, { limits: { maxBytes: NaN } }),
    load: (file) => migratorOf([setPort]).load(file, { shema: {} }),
    'migrator.migrateText': () => migratorOf([setPort]).migrateText('', { format: 'toml', dotedKeys: true }),
    migrateText: () => migrateText('', { migrations, format: 'toml', version_key: 'v' }),
    'a migration': (file) => migratorOf([{ up: setPort, irreversable: true }]).migrate(file),
    loadMigrations: () => loadMigrations('.', { migrable: 'no' }),
    'a migration file': () => loadMigrations(sandbox({ '1.mjs': 'export default { up() {}, irreversable: true };' })()),
    openConfig: (file) => openConfig(file, { autoSave: true }),
    runGolden: () => runGolden({ dir: 'golden', migrations, updtae: true }),
    createTestContext: async () => createTestContext({ dryrun: true }),
  };
  test.for(Object.keys(slips))('a slip in %s is refused, and nothing is written', async (name) => {
    const at = sandbox({ 'app.toml': 'port = 80\n' });
    await expect(slips[name](at('app.toml'))).rejects.toMatchObject({ code: 'BAD_USAGE' });
    expect(contents(at())).toEqual({ 'app.toml': 'port = 80\n' });
  });

  test('other names, null, and false for "none" pass', async () => {
    const file = sandbox({ 'app.toml': 'port = 80\n' })('app.toml');
    const migrator = migratorOf([{ up: setPort, down: false, sources: [], id: 7 }], { logger: console });
    const schema = Object.assign(() => {}, { '~standard': { validate: (value) => ({ value }) } });
    expect(await migrator.load(file, { schema, prompt: false, encoding: null, verbose: 2 })).toMatchObject({
      port: 81,
    });
  });
});
