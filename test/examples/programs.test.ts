import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../testing/helpers.js';
import { example, node } from './helpers.js';

const source = example('self-upgrading/greet.mjs');

/** As the example's README builds it, in a folder with no node_modules above it. */
function bundle() {
  const outfile = join(folderWith({}), 'greet.mjs');
  const js = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
  buildSync({ entryPoints: [source], outfile, bundle: true, platform: 'node', format: 'esm', banner: { js } });
  return outfile;
}

describe.each([
  ['from source', () => source],
  ['as one bundle', bundle],
])('the self-upgrading program %s', (_, build) => {
  test('needs a terminal or --yes to upgrade, and neither afterwards', () => {
    const program = build();
    const old = readFileSync(example('self-upgrading/golden/first-release/input.toml'), 'utf8');
    const cwd = folderWith({ 'greet.toml': old });
    const read = (name) => readFileSync(join(cwd, name), 'utf8');

    expect(node([program], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('no terminal') });
    expect(read('greet.toml')).toBe(old);

    expect(node([program, '--yes'], { cwd })).toMatchObject({ stdout: 'HELLO, YOU!\n', stderr: '' });
    const expected = readFileSync(example('self-upgrading/golden/first-release/expected.toml'), 'utf8');
    expect(read('greet.toml')).toBe(expected.replace('clock = true', 'clock = false'));
    expect(read('greet.toml.v0.bak')).toBe(old);
    expect(node([program], { cwd }).stdout).toBe('HELLO, YOU!\n');
  });

  test('creates its config on the first start, without asking', () => {
    const cwd = folderWith({});
    expect(node([build()], { cwd })).toMatchObject({ stdout: 'Hello, world!\n', stderr: '' });
    expect(readFileSync(join(cwd, 'greet.toml'), 'utf8')).toMatch(/^version = 2\n[^]*# Also tell the time/);
  });
});

test('the demo shows both diffs, and its checks pass', () => {
  const { status, stdout, stderr } = node([example('demo/run.mjs')], { env: { ...process.env, FORCE_COLOR: '0' } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('+ address = "0.0.0.0"');
  expect(stdout).toContain('+   min: 3  # one for each zone');
  expect(stdout.match(/✓/g)).toHaveLength(4);
});
