import { describe, expect, test } from 'vitest';
import { parse, stringify } from '../../src/formats/toml/index.js';
import { formatReport } from '../../src/testing/index.js';
import { EXPECTED, INPUT, PAIR, renameHost, runCase } from './helpers.js';

const replacing = (pattern, replacement) => ({ upText: (text) => text.replace(pattern, replacement) });
const skipping = (files, ...names) => ({ ...files, 'case.toml': `skip = ${JSON.stringify(names)}` });

describe('a second run', () => {
  const files = { 'input.toml': 'wait = 2\n', 'expected.toml': 'wait = 2000\n' };
  const scale = { up: (doc) => doc.update('wait', (seconds) => seconds * 1000) };

  test('must change nothing, unless the case opts out', async () => {
    const { failures } = await runCase(files, scale);
    expect(failures).toMatchObject([{ check: 'second-run', diff: expect.stringContaining('+wait = 2000000') }]);
    expect((await runCase(skipping(files, 'second-run'), scale)).ok).toBe(true);
  });

  test('must not fail', async () => {
    const step = { up: (doc) => doc.set('hosts', doc.get('hosts').split(',')) };
    const { failed } = await runCase({ 'input.toml': 'hosts = "a"\n', 'expected.toml': 'hosts = ["a"]\n' }, step);
    expect(failed).toEqual(['second-run']);
  });

  test('runs no step where a version key says that it is done', async () => {
    const versioned = { ...files, 'expected.toml': 'version = 1\nwait = 2000\n' };
    expect((await runCase(versioned, scale, { versionKey: 'version' })).failures).toEqual([]);
  });
});

describe('rollback', () => {
  const wrongDown = { ...renameHost, down: (doc) => doc.rename('server.hostname', 'hots') };

  test('must give the input back, unless the case opts out or the step is irreversible', async () => {
    const { failures } = await runCase(PAIR, wrongDown);
    expect(failures).toMatchObject([{ check: 'rollback', diff: expect.stringContaining('+hots = "a"') }]);
    expect((await runCase(skipping(PAIR, 'rollback'), wrongDown)).ok).toBe(true);
    expect((await runCase(PAIR, { ...renameHost, irreversible: true })).ok).toBe(true);
  });

  test('must not fail', async () => {
    const down = () => Promise.reject(new Error('no way back'));
    const { failures } = await runCase(PAIR, { ...renameHost, down });
    expect(failures).toMatchObject([{ check: 'rollback', message: expect.stringContaining('no way back') }]);
  });

  test.each([1, '1.0.0'])('passes a right down, from a file with no version to %j', async (to) => {
    const step = { ...renameHost, to, down: (doc) => doc.rename('server.hostname', 'host') };
    const files = { ...PAIR, 'expected.toml': `version = ${JSON.stringify(to)}\n\n${EXPECTED}` };
    expect((await runCase(files, step, { versionKey: 'version' })).failures).toEqual([]);
  });
});

describe('respelling', () => {
  const SAMPLES = {
    toml: INPUT,
    yaml: 'server:\n  host: a\n  port: 80\n',
    json: '{\n  "server": {\n    "host": "a",\n    "port": 80\n  }\n}\n',
    jsonc: '{\n  // Listening\n  "server": {\n    "host": "a",\n    "port": 80\n  }\n}\n',
    conf: 'server {\n  host = a\n  port = 80\n}\n',
  };
  const pair = (ext) => ({
    [`input.${ext}`]: SAMPLES[ext],
    [`expected.${ext}`]: SAMPLES[ext].replace('host', 'hostname'),
  });

  test.each([
    ['toml', ['dotted', 'inline', 'indent', 'comments', 'crlf']],
    ['yaml', ['flow', 'indent', 'comments', 'crlf']],
    ['json', ['compact', 'indent', 'crlf']],
    ['jsonc', ['compact', 'indent', 'comments', 'crlf']],
    ['conf', ['dotted', 'indent', 'comments', 'crlf']],
  ])('passes a step by path on %s', async (ext, respellings) => {
    expect(await runCase(pair(ext), renameHost)).toMatchObject({ failures: [], respellings });
  });

  test.each([
    ['toml', /^host =/m, 'hostname =', ['dotted', 'inline', 'indent']],
    ['toml', /\bhost( = "\w*"\n)/, 'hostname$1', ['inline', 'comments', 'crlf']],
    ['yaml', /^ {2}host:/m, '  hostname:', ['flow', 'indent']],
    ['yaml', /(server:\n +)host:/, '$1hostname:', ['flow', 'comments', 'crlf']],
    ['json', / "host":/, ' "hostname":', ['compact', 'indent']],
    ['conf', /^(\s+)host /m, '$1hostname ', ['dotted']],
  ])('catches a regex on %s: %s', async (ext, pattern, replacement, failed) => {
    expect((await runCase(pair(ext), replacing(pattern, replacement))).failed).toEqual(failed);
  });

  test('shows the respelled input, and where the data differ', async () => {
    const text = formatReport((await runCase(PAIR, replacing(/^host =/m, 'hostname ='))).report);
    expect(text).toContain('With dotted keys, server.hostname ends up absent, but should be "a"');
    expect(text).toContain('2 | server.host = "a"');
  });

  test('a case can leave out one, or all', async () => {
    const step = replacing(/^host =/m, 'hostname =');
    expect((await runCase(skipping(PAIR, 'dotted', 'inline'), step)).failed).toEqual(['indent']);
    expect(await runCase(skipping(PAIR, 'respelling'), step)).toMatchObject({ ok: true, respellings: [] });
  });

  test('catches a step that breaks the syntax', async () => {
    const files = { 'input.toml': '[a]\nb = 1\n', 'expected.toml': '[a]\nb = 2\n' };
    const { failures } = await runCase(files, replacing(/b = 1.*/, 'b = 2'));
    expect(failures[0]).toMatchObject({ respelling: 'inline', message: expect.stringContaining('Invalid TOML') });
  });

  test.each([
    ['eats the rest of a line', replacing(/port = .*/, 'port = 81')],
    ['reprints the file', { upText: (text) => stringify({ ...parse(text).toJS(), port: 81 }) }],
    ['is irreversible too', { ...replacing(/port = .*/, 'port = 81'), irreversible: true }],
  ])('catches a lost comment where a step %s', async (_, step) => {
    const { failures } = await runCase({ 'input.toml': 'port = 80\n', 'expected.toml': 'port = 81\n' }, step);
    expect(failures).toMatchObject([{ respelling: 'comments', message: expect.stringContaining('is lost') }]);
  });

  test.each([
    ['a comment that goes with its entry', 'a = 1\nb = 2\n', 'b = 2\n', { up: (doc) => doc.remove('a') }],
    ['the same in raw text', 'a = 1\nb = 2\n', 'b = 2\n', replacing(/^\s*a = .*\r?\n/m, '')],
    ['a reworded comment', '# old\na = 1\n', '# new\na = 1\n', replacing('# old', '# new')],
    ['an emptied table', '[a]\nb = 1\n', '[a]\n', { up: (doc) => doc.remove('a.b') }],
  ])('does not blame %s', async (_, input, expected, step) => {
    expect((await runCase({ 'input.toml': input, 'expected.toml': expected }, step)).failures).toEqual([]);
  });

  test('does not blame an edit at an anchor, which reaches its aliases', async () => {
    const input = 'base: &base\n  port: 80\nweb:\n  <<: *base\nall: *base\n';
    const files = { 'input.yaml': input, 'expected.yaml': input.replace('80', '81') };
    const result = await runCase(files, { up: (doc) => doc.set('base.port', 81) });
    expect(result).toMatchObject({ failures: [], respellings: ['flow', 'indent', 'comments', 'crlf'] });
  });

  test('leaves out a respelling that would change the data', async () => {
    const text = 'a = """one\ntwo"""\n';
    const { ok, respellings } = await runCase({ 'input.conf': text, 'expected.conf': text }, renameHost);
    expect(ok).toBe(true);
    expect(respellings).toContain('indent');
    expect(respellings).not.toContain('crlf');
  });
});

describe('what no case exercises', () => {
  test('names steps that changed nothing or never ran, without failing', async () => {
    const migrations = [
      { to: 1, ...renameHost },
      { to: 2, description: 'Drop debug', up: (doc) => doc.remove('debug') },
      { to: 3, up: (doc) => doc.set('a', 1) },
    ];
    const { report } = await runCase({ ...PAIR, 'case.toml': 'to = 2' }, {}, { migrations });
    expect(report.unexercised.steps.map(({ to }) => to)).toEqual([2, 3]);
    expect(formatReport(report)).toContain('step 1 → 2 (Drop debug)');
    expect(report.ok).toBe(true);
  });

  test('tells a shortcut from the steps that it passes by', async () => {
    const migrations = [1, 2].map((to) => ({ to, ...renameHost })).concat({ from: 0, to: 2, ...renameHost });
    const { report } = await runCase(PAIR, {}, { migrations });
    expect(report.unexercised.steps).toEqual([
      { from: 0, to: 1 },
      { from: 1, to: 2 },
    ]);
  });
});
