import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { openConfig } from '../../src/index.js';

const ENTRY = new URL('../../dist/index.js', import.meta.url).href;

export const textOf = (file) => fs.readFileSync(file, 'utf8');
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** A path in a fresh folder; with `text`, the file is there. */
export function tempFile(name, text?) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'emend-config-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  if (text !== undefined) fs.writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** An open config, with all that it has emitted. */
export async function opened(file, options?) {
  const config = await openConfig(file, options);
  const events = { change: [], conflict: [], error: [] };
  for (const [name, seen] of Object.entries(events)) config.on(name, (event) => seen.push(event));
  onTestFinished(() => config.close().catch(() => {}));
  return { config, file, events };
}

export const openText = (name, text, options?) => opened(tempFile(name, text), options);

/** Runs a script in another process, with `fs`, `file`, `sleep` and `emend()` at hand. Rejects unless it exits by itself. */
export function inChild(file, script) {
  const prelude = `
    import fs from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    const file = process.argv[1];
    const emend = () => import(${JSON.stringify(ENTRY)});`;
  return promisify(execFile)(process.execPath, ['--input-type=module', '-e', prelude + script, file], {
    timeout: 60_000,
  });
}
