import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BIN, isInstalled, sandbox } from './sandbox.js';

const DRIVER = fileURLToPath(new URL('drive-terminal.py', import.meta.url));
const [ENTER, DOWN, CTRL_C] = ['\r', '\x1b[B', '\x03'];
const COLOUR = new RegExp(String.raw`\x1b\[3\dm`);

const OLD = '# Mine\nport = 1\n';
const STEP = `export default {
  interactive: true,
  async up(doc, { prompt }) {
    prompt.info('Three questions follow');
    doc.set('tls', await prompt.confirm('Turn on TLS?', false));
    doc.set('level', await prompt.choose('Which level?', ['info', 'debug']));
    doc.set('name', await prompt.text('What name?', 'none'));
  },
};`;
const project = () => sandbox({ 'migrations/0001-ask.mjs': STEP, 'a.toml': OLD, 'b.toml': OLD });

describe.skipIf(process.platform === 'win32' || !isInstalled('python3'))('on a pseudo-terminal', () => {
  const drive = (box, line, script, env = {}) =>
    box.run('python3', [DRIVER, JSON.stringify(script), process.execPath, BIN, ...line.split(' ')], {
      env: { TERM: 'xterm', ...env },
    });

  test('files take turns to ask, and each gets its own answers', async () => {
    const box = project();
    const { code, stdout } = await drive(box, 'migrate a.toml b.toml', [
      ['Turn on TLS?', 'y'],
      ['Which level?', DOWN + ENTER],
      ['What name?', `Ann${ENTER}`],
      ['Turn on TLS?', ENTER],
      ['Which level?', ENTER],
      ['What name?', ENTER],
    ]);
    expect(code).toBe(0);
    expect(box.read('a.toml')).toContain('# Mine\nport = 1\ntls = true\nlevel = "debug"\nname = "Ann"\n');
    expect(box.read('b.toml')).toContain('tls = false\nlevel = "info"\nname = "none"\n');
    expect(stdout).toMatch(/Three questions[^]*about a\.toml[^]*1\/2 files[^]*about b\.toml[^]*2 files: 2 migrated/);
  });

  test('Ctrl+C writes nothing, leaves no lock, and does not go on to the next file', async () => {
    const box = project();
    const script = [
      ['Turn on TLS?', 'y'],
      ['Which level?', CTRL_C],
    ];
    const { code, stdout } = await drive(box, 'migrate a.toml b.toml', script, { NO_COLOR: '1' });
    expect(code).toBe(3);
    expect(stdout).toMatch(/a\.toml: The migration was cancelled[^]*1 failed, 1 not tried/);
    expect(stdout).not.toMatch(COLOUR);
    expect([box.read('a.toml'), box.read('b.toml')]).toEqual([OLD, OLD]);
    expect(box.list()).toEqual(['a.toml', 'b.toml', 'migrations']);
  });

  test('--check asks nothing, and a diff is coloured', async () => {
    const { code, stdout } = await drive(project(), 'migrate a.toml --check --dry-run', []);
    expect(code).toBe(1);
    expect(stdout).toContain('\x1b[32m+tls = false');
    expect(stdout).not.toContain('Turn on TLS?');
  });
});

test('with no terminal it fails and says why, and --yes takes the defaults', async () => {
  const box = project();
  const refused = await box.emend('migrate a.toml');
  expect([refused.code, box.read('a.toml')]).toEqual([3, OLD]);
  expect(refused.stderr).toMatch(/no terminal.*--yes/);
  expect((await box.emend('migrate a.toml --yes')).stderr).toContain('a.toml: Three questions follow');
  expect(box.read('a.toml')).toContain('tls = false\nlevel = "info"\nname = "none"\n');
});
