import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runGolden } from '../../src/testing/index.js';

/** A temporary folder with these files. */
export function folderWith(files) {
  const dir = mkdtempSync(join(tmpdir(), 'emend-golden-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

/** Runs one case, made of `files`, through one step with no version key unless `options` say otherwise. */
export async function runCase(files, step, options = {}) {
  const dir = folderWith(Object.fromEntries(Object.entries(files).map(([path, text]) => [`one/${path}`, text])));
  const report = await runGolden({ dir, migrations: [{ to: 1, ...step }], versionKey: null, ...options });
  const [result] = report.cases;
  const failed = result.failures.map(({ check, respelling }) => respelling ?? check);
  return { ...result, report, failed, folder: join(dir, 'one') };
}

export const renameHost = { up: (doc) => doc.rename('server.host', 'hostname') };

export const INPUT = '[server]\n# Where to listen\nhost = "a"\nport = 80\n';
export const EXPECTED = INPUT.replace('host', 'hostname');
export const PAIR = { 'input.toml': INPUT, 'expected.toml': EXPECTED };
