/** Every JavaScript block of the manual is a program that a reader can save in an empty folder and run. */
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { MANUAL, ROOT, read, samplesIn } from './pages.js';

const PACKAGES = { emend: ROOT, zod: join(ROOT, 'node_modules/zod') };

let project;

beforeAll(() => {
  project = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'emend-docs-')));
  fs.mkdirSync(join(project, 'node_modules'));
  for (const [name, folder] of Object.entries(PACKAGES)) {
    fs.symlinkSync(folder, join(project, 'node_modules', name), 'junction');
  }
});

afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

/** Rejects with the sample's standard error, unless it exits with 0. */
function runSample({ line, code }) {
  const cwd = fs.mkdtempSync(join(project, 'sample-'));
  // The blank lines make a stack trace count lines as the page does.
  fs.writeFileSync(join(cwd, 'sample.mjs'), '\n'.repeat(line) + code);
  const env = { ...process.env, CI: undefined, EMEND_UPDATE: undefined, FORCE_COLOR: undefined };
  return promisify(execFile)(process.execPath, ['sample.mjs'], { cwd, env, timeout: 60_000 });
}

for (const page of MANUAL) {
  for (const sample of samplesIn(read(page))) test.concurrent(`${page}:${sample.line}`, () => runSample(sample));
}

test('a sample that is wrong fails, at its line of the page', async () => {
  const page = [
    '```ts',
    'a fragment',
    '```',
    '1. In a list:',
    '   ```js',
    "   import assert from 'node:assert/strict';",
    "   import { parse } from 'emend/toml';",
    "   assert.equal(parse('a = 1').get('a'), 2);",
    '   ```',
  ];
  const samples = samplesIn(page.join('\n'));
  expect(samples).toHaveLength(1);
  await expect(runSample(samples[0])).rejects.toThrow(/1 !== 2[^]*sample\.mjs:8:/);
});
