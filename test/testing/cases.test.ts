import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { MigrationAbortError } from '../../src/migrate/text/errors.js';
import { formatReport, runGolden } from '../../src/testing/index.js';
import { EXPECTED, INPUT, PAIR, folderWith, renameHost, runCase } from './helpers.js';

afterEach(() => vi.unstubAllEnvs());

const migrations = [{ to: 1, ...renameHost }];

describe('finding cases', () => {
  test('takes folders in order, and passes over plain files and hidden folders', async () => {
    const dir = folderWith({
      'b/input.toml': '',
      'b/input.toml.v1.bak': '',
      'b/expected.toml': '',
      'a/input.toml': INPUT,
      'a/expected.toml': EXPECTED,
      'rename.cases': 'text',
      '.cache/x': '',
    });
    const report = await runGolden({ dir: pathToFileURL(dir), migrations, versionKey: null });
    expect(report.cases.map(({ name }) => name)).toEqual(['a', 'b']);
    expect(report.ok).toBe(true);
    expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  });

  test.each(['.', 'absent'])('fails with no cases in "%s"', async (name) => {
    const report = await runGolden({ dir: join(folderWith({ 'notes.txt': '' }), name), migrations });
    expect(report.ok).toBe(false);
    expect(formatReport(report)).toContain('There are no cases');
  });

  test.each([
    [{ 'expected.toml': '' }, 'needs a file input.<ext>'],
    [{ ...PAIR, 'input.yaml': '' }, 'both input.toml and input.yaml'],
    [{ 'input.xml': '' }, 'Cannot tell the format'],
    [{ 'input/a.toml': '', 'input/a.yaml': '' }, 'Two files have the key "a"'],
    [{ ...PAIR, 'case.toml': '\ntarget = 2\n' }, 'case.toml:2:1: Unknown key "target"'],
    [{ ...PAIR, 'case.toml': 'skip = ["rolback"]' }, 'skip must be a list of any of second-run, rollback'],
    [{ ...PAIR, 'case.toml': '[files]\na.txt = ""' }, 'each path in quotes'],
    [{ ...PAIR, 'case.toml': 'to = ' }, 'Invalid TOML'],
  ])('explains a malformed case: %j', async (files, message) => {
    const { failures } = await runCase(files, renameHost);
    expect(failures).toEqual([{ check: 'case', message: expect.stringContaining(message) }]);
  });

  test('throws for invalid migrations', async () => {
    await expect(runCase(PAIR, {})).rejects.toMatchObject({ code: 'INVALID_MIGRATION' });
  });
});

describe('comparing bytes', () => {
  test.each([
    ['a value', EXPECTED.replace('80', '81')],
    ['line ends', EXPECTED.replaceAll('\n', '\r\n')],
    ['the final line end', EXPECTED.trimEnd()],
    ['a byte order mark', `\uFEFF${EXPECTED}`],
    ['the encoding', Buffer.from(EXPECTED, 'utf16le')],
  ])('fails on %s', async (_, expected) => {
    expect((await runCase({ ...PAIR, 'expected.toml': expected }, renameHost)).failed).toEqual(['output']);
  });

  test('a missing expected file fails, also for an empty output', async () => {
    const { failures } = await runCase({ 'input.toml': '' }, renameHost);
    expect(failures).toEqual([{ check: 'output', message: expect.stringMatching(/expected.toml is missing/) }]);
  });

  test.each([
    ['utf16le', '\uFEFF# é\n', ''],
    ['latin1', '# é\n', 'encoding = "latin1"'],
    ['latin1', '# é\n', ''],
  ])('keeps %s', async (encoding, head, settings) => {
    const [input, expected] = [INPUT, EXPECTED].map((text) => Buffer.from(head + text, encoding));
    const files = { 'input.toml': input, 'expected.toml': expected, 'case.toml': settings };
    expect((await runCase(files, renameHost)).failures).toEqual([]);
  });

  test('refuses undecodable bytes in data, as a real run does', async () => {
    const files = { 'input.toml': Buffer.from('a = "é"\n', 'latin1'), 'case.toml': 'error = "ENCODING"' };
    expect((await runCase(files, renameHost)).failures).toEqual([]);
  });
});

describe('update', () => {
  test('writes what is missing or differs, and lists only that', async () => {
    vi.stubEnv('CI', '');
    const dir = folderWith({
      'new/input.toml': INPUT,
      'same/input.toml': INPUT,
      'same/expected.toml': EXPECTED,
      'stale/input.toml': INPUT,
      'stale/expected.toml': INPUT,
    });
    const report = await runGolden({ dir, migrations, versionKey: null, update: true });
    const written = ['new', 'stale'].map((name) => join(dir, name, 'expected.toml'));
    expect(report.cases.flatMap((one) => one.written)).toEqual(written);
    for (const file of written) expect(readFileSync(file, 'utf8')).toBe(EXPECTED);
    expect(formatReport(report)).toContain(`updated ${written[0]}`);
    expect(report.ok).toBe(true);
  });

  test('does not excuse the other checks', async () => {
    vi.stubEnv('CI', 'false');
    const { failed, written } = await runCase(
      { 'input.toml': 'a = [1]\n' },
      { up: (doc) => doc.append('a', 2) },
      { update: true },
    );
    expect([failed, written.length]).toEqual([['second-run'], 1]);
  });

  test('writes nothing under CI, and says so', async () => {
    vi.stubEnv('CI', 'true');
    const { report, folder } = await runCase({ 'input.toml': INPUT }, renameHost, { update: true });
    expect(existsSync(join(folder, 'expected.toml'))).toBe(false);
    expect(report.ok).toBe(false);
    expect(formatReport(report)).toContain('Nothing was written, because CI is set');
  });
});

describe('case.toml', () => {
  test('to stops at a version', async () => {
    const steps = [1, 2].map((to) => ({ to, up: (doc) => doc.set('step', to) }));
    const files = { 'input.toml': 'step = 0\n', 'expected.toml': 'version = 1\nstep = 1\n', 'case.toml': 'to = 1' };
    expect((await runCase(files, {}, { migrations: steps, versionKey: 'version' })).failures).toEqual([]);
  });

  const asking = {
    interactive: true,
    async up(doc, { prompt }) {
      doc.set('a', await prompt.confirm('Keep the cache?'));
      doc.set('b', await prompt.choose('Which theme?', ['light', { value: 'dark', label: 'Dark' }]));
      doc.set('c', await prompt.text('Your name?', 'me'));
    },
  };
  const answered = (answers, expected) =>
    runCase({ 'input.toml': '', 'expected.toml': expected, 'case.toml': `[answers]\n${answers}` }, asking);

  test('answers questions by their words, and the rest by default', async () => {
    const all = await answered(
      'cache = false\ntheme = "dark"\n"Your name?" = "Al"',
      'a = false\nb = "dark"\nc = "Al"\n',
    );
    expect(all.failures).toEqual([]);
    expect((await answered('', 'a = true\nb = "light"\nc = "me"\n')).failures).toEqual([]);
  });

  test.each([
    ['colour = "dark"', 'no question contains those words'],
    ['cache = "no"', 'must be a boolean'],
    ['theme = "pink"', 'not one of its choices'],
  ])('refuses the answer %s', async (answer, message) => {
    const { failures } = await answered(answer, 'a = true\nb = "light"\nc = "me"\n');
    expect(failures).toMatchObject([{ message: expect.stringContaining(message) }]);
  });

  test('ctx.fs sees the listed files and nothing else', async () => {
    let seen;
    const up = async (_, { fs }) => {
      seen = await Promise.all([
        fs.readFile('./themes/../themes/dark.css'),
        fs.readdir('.'),
        fs.readdir('themes/'),
        fs.readdir('/etc'),
        fs.isDirectory('cache'),
        fs.isDirectory('themes/dark.css'),
        fs.exists('../shared.toml'),
        fs.exists('case.toml'),
        fs.readFile('input.toml').catch(({ code }) => code),
      ]);
    };
    const listed = '[files]\n"themes/dark.css" = "body"\n"cache/" = ""\n"/etc/app" = ""\n"../shared.toml" = ""';
    await runCase({ 'input.toml': '', 'case.toml': listed }, { up });
    expect(seen).toEqual(['body', ['cache', 'themes'], ['dark.css'], ['app'], true, false, true, false, 'ENOENT']);
  });

  const clash = '[server]\nhost = 1\nhostname = 2\n';
  const expecting = (error, input, step = renameHost) =>
    runCase({ 'input.toml': input, 'case.toml': `error = "${error}"` }, step);

  test.each(['KEY_EXISTS', 'MIGRATION_FAILED', 'hostname'])('error = "%s" passes', async (error) => {
    expect((await expecting(error, clash)).failures).toEqual([]);
  });

  test('error matches an abort', async () => {
    const up = () => Promise.reject(new MigrationAbortError('Not today'));
    expect((await expecting('ABORTED', INPUT, { up })).ok).toBe(true);
  });

  test('fails on another error, on none, and on one that is not expected', async () => {
    expect((await expecting('TOO_NEW', clash)).failures[0].message).toContain('another (MIGRATION_FAILED, KEY_EXISTS)');
    expect((await expecting('input', clash)).failed).toEqual(['run']);
    expect((await expecting('KEY_EXISTS', INPUT)).failures[0].message).toContain('the migration succeeds');
    expect((await runCase({ 'input.toml': clash }, renameHost)).failed).toEqual(['run']);
  });
});

describe('several files', () => {
  const split = { up: (doc, { files }) => doc.move('token', 'token', { into: files.keys }) };
  const options = { versionKey: 'version', versionFile: 'main' };
  const files = {
    'input/main.toml': 'name = "a"\n# Secret\ntoken = "t"\n',
    'expected/main.toml': 'version = 1\nname = "a"\n',
    'expected/keys.toml': '# Secret\ntoken = "t"\n',
  };

  test('a file that is only expected is missing at first', async () => {
    const { failures, respellings } = await runCase(files, split, options);
    expect(failures).toEqual([]);
    expect(respellings).toContain('comments');
  });

  test('each file is compared', async () => {
    const { failures } = await runCase({ ...files, 'expected/keys.toml': '' }, split, options);
    expect(failures).toMatchObject([{ check: 'output', diff: expect.stringContaining('keys.toml') }]);
  });

  test('update makes the folder, fills an empty file and removes one that no step creates', async () => {
    vi.stubEnv('CI', '');
    const listing = async (given, step) => {
      const { folder } = await runCase(given, step, { ...options, update: true });
      const names = readdirSync(join(folder, 'expected'));
      return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, 'expected', name), 'utf8')]));
    };
    expect(await listing({ 'input/main.toml': '' }, renameHost)).toEqual({ 'main.toml': 'version = 1\n' });
    expect(await listing({ ...files, 'expected/keys.toml': '', 'expected/other.toml': '' }, split)).toEqual({
      'main.toml': files['expected/main.toml'],
      'keys.toml': files['expected/keys.toml'],
    });
  });

  test('an expected file that no step creates fails', async () => {
    const { failures } = await runCase({ ...files, 'expected/other.toml': '' }, split, options);
    expect(failures).toMatchObject([{ message: expect.stringContaining('no step creates that file') }]);
  });
});
