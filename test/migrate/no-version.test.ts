import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openConfig } from '../../src/index.js';
import { contents, migratorOf, routeOf, sandbox } from './helpers.js';

const unversioned = (steps, options = {}) => migratorOf(steps, { versionKey: null, ...options });
const renameHost = (doc) => doc.rename('host', 'name');
const dropOld = (doc) => doc.remove('old');
const read = (file) => fs.readFileSync(file, 'utf8');
const OLD = 'host = "a"\n# Why\nold = 0x10\n';

describe('with no version key', () => {
  test('rollback takes back whole runs, the last first, and passes over runs that changed nothing', async () => {
    const file = sandbox({ 'app.toml': `${OLD}port = 1\n` })('app.toml');
    await unversioned([renameHost, dropOld]).migrate(file);
    const later = unversioned([renameHost, dropOld, (doc) => doc.rename('port', 'listen')]);
    await later.migrate(file);
    await later.migrate(file);
    fs.appendFileSync(file, 'mine = true\n');

    expect(routeOf((await later.rollback(file)).steps)).toBe('3>2');
    expect(read(file)).toBe('name = "a"\nport = 1\nmine = true\n');
    expect(routeOf((await later.rollback(file)).steps)).toBe('2>1 1>0');
    expect(read(file)).toBe(`${OLD}port = 1\nmine = true\n`);
    await expect(later.rollback(file)).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED' });
  });

  test('rollback leaves what was current before the run, although a down would change it', async () => {
    const text = 'list:\n  - host: a\n  - name: b\n';
    const file = sandbox({ 'app.yaml': text })('app.yaml');
    const step = { up: (doc) => doc.rename('list[*].host', 'name'), down: (doc) => doc.rename('list[*].name', 'host') };
    await unversioned([step]).migrate(file);
    await unversioned([step]).rollback(file);
    expect(read(file)).toBe(text);
  });

  test('a run that was undone by hand does not bar the one before it', async () => {
    const file = sandbox({ 'app.toml': OLD })('app.toml');
    const { text } = await unversioned([renameHost]).migrate(file);
    const migrator = unversioned([renameHost, dropOld]);
    await migrator.migrate(file);
    fs.writeFileSync(file, text);
    expect((await migrator.rollback(file)).changed).toBe(false);
    await migrator.rollback(file);
    expect(read(file)).toBe(OLD);
  });

  test('an irreversible step blocks only a run in which it changed something', async () => {
    const at = sandbox({ 'a.toml': OLD, 'b.toml': 'host = "a"\n' });
    const migrator = unversioned([renameHost, { up: dropOld, irreversible: true }]);
    for (const name of ['a.toml', 'b.toml']) await migrator.migrate(at(name));
    await expect(migrator.rollback(at('a.toml'))).rejects.toMatchObject({ code: 'ROLLBACK_BLOCKED' });
    expect((await migrator.rollback(at('b.toml'))).text).toBe('host = "a"\n');
  });

  test('the record keeps ten runs', async () => {
    const at = sandbox({ 'app.toml': 'runs = 0\n' });
    const migrator = unversioned([(doc) => doc.update('runs', (runs) => runs + 1)], { backup: false });
    for (let run = 0; run < 12; run++) await migrator.migrate(at('app.toml'));
    expect(JSON.parse(read(at('.app.toml.emend-undo')))).toMatchObject({ format: 1, steps: { length: 10 } });
  });

  test('a current file and its folder are not touched', async () => {
    const at = sandbox({ 'app.toml': 'name = "a"\n' });
    fs.utimesSync(at(), 1, 1);
    await unversioned([renameHost]).migrate(at('app.toml'));
    expect([contents(at()), fs.statSync(at()).mtimeMs]).toEqual([{ 'app.toml': 'name = "a"\n' }, 1000]);
  });

  test('a step runs once, unless the file changes before the lock is taken', async () => {
    const file = sandbox({ 'app.toml': OLD })('app.toml');
    let calls = 0;
    await unversioned([(doc) => (calls++, renameHost(doc))]).migrate(file);
    expect(calls).toBe(1);
    await unversioned([(doc) => (calls++ === 1 && fs.appendFileSync(file, 'mine = 1\n'), dropOld(doc))]).migrate(file);
    expect([calls, read(file)]).toEqual([3, 'name = "a"\nmine = 1\n']);
  });

  test('status and assertCurrent go by what would change', async () => {
    const file = sandbox({ 'app.toml': 'old = 1\n' })('app.toml');
    const migrator = unversioned([renameHost, dropOld]);
    expect(await migrator.status(file)).toMatchObject({ pending: [{ to: 2 }], unversioned: true });
    await expect(migrator.assertCurrent(file)).rejects.toMatchObject({ code: 'OUTDATED' });
    await migrator.migrate(file);
    expect((await migrator.status(file)).pending).toEqual([]);
    await migrator.assertCurrent(file);
  });

  test('a live config still takes in a file that a step would change', async () => {
    const file = sandbox({ 'app.toml': OLD })('app.toml');
    const config = await openConfig(file, { migrator: unversioned([renameHost]) });
    fs.writeFileSync(file, 'host = "b"\n');
    await config.reload();
    expect(config.get('host')).toBe('b');
    await config.close();
  });
});

describe('findings', () => {
  const TEXT = 'title: x\njobs:\n  - uses: old\n  - uses: new\n    with: 1\n---\nkind: b\n';
  const run = (steps, options = {}) => migratorOf(steps, options).migrateText(TEXT, { file: 'ci.yaml', lint: true });
  const lines = (findings) => findings.map(({ line, column, message }) => `${line}:${column} ${message}`);
  const shuffle = (doc) => {
    doc.remove('jobs[0]');
    doc.move('jobs', 'ci.tasks');
    doc.insert('ci.tasks', 0, { uses: 'first' });
  };

  test('a warning is placed in the file as it was given, through moves, steps and the version key', async () => {
    const warn = (doc, ctx) => {
      ctx.warn('ci.tasks[*].with', 'by hand');
      ctx.warn('ci.tasks[*].absent', 'never');
      ctx.warn('ci.tasks[0].uses', 'new');
      ctx.warn('ci.tasks[1].needed', 'missing');
      ctx.warn('kind', 'second', doc.documents[1]);
    };
    const { notices, warnings } = await run([shuffle, warn]);
    expect(lines(notices)).toEqual(['2:1 new', '4:3 missing', '5:5 by hand', '7:1 second']);
    expect(notices[2]).toEqual({ file: 'ci.yaml', line: 5, column: 5, path: ['jobs', 1, 'with'], message: 'by hand' });
    expect(warnings).toContain('ci.yaml:5:5: by hand');
  });

  test('a warning names the file of its document', async () => {
    const at = sandbox({ 'a.toml': '', 'b.toml': 'x = 1\ny = 2\n' });
    const migrator = migratorOf([(_, ctx) => ctx.warn('y', 'look', ctx.files.b)]);
    const { notices } = await migrator.migrate({ a: at('a.toml'), b: at('b.toml') });
    expect(notices).toMatchObject([{ file: at('b.toml'), line: 2 }]);
  });

  test('each change is listed with the description of its operation, or else of its step', async () => {
    const up = (doc, ctx) => {
      doc.set('ci.tasks[1].with', 2);
      ctx.noteOperation({ label: '', changed: true, description: 'with is 2 now' });
      doc.remove('title');
    };
    expect(lines((await run([shuffle, { description: 'Tidy', up }])).outdated)).toEqual([
      '1:1 Version 0 is outdated; migrating leads to 2',
      '1:1 Tidy (remove title)',
      '2:1 move jobs → ci.tasks',
      '2:1 add ci.tasks[0]',
      '3:3 remove jobs[0]',
      '5:5 with is 2 now',
    ]);
  });

  test('a rewritten text is listed by its lines', async () => {
    const { outdated } = await run([{ upText: (text) => text.replace('new', 'newer') }], { versionKey: null });
    expect(lines(outdated)).toEqual(['4:1 rewrite the text']);
  });
});
