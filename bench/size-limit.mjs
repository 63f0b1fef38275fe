/** One edit of a file as large as the default limit, in a process with a heap of 1 GB. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { SHAPES } from './generate.mjs';
import { report } from './measure.mjs';

const program = fileURLToPath(new URL('programs/edit-large.mjs', import.meta.url));

function editLarge(format, shape) {
  const args = ['--max-old-space-size=1024', program, format, shape, String(16 << 20)];
  const { time, peak } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  return `${(time / 1000).toFixed(1)} s, ${Math.round(peak / 1e6)} MB`;
}

export function sizeLimit() {
  const rows = ['toml', 'yaml', 'json', 'hocon'].map((format) => ({
    format: format.toUpperCase(),
    ...Object.fromEntries(SHAPES.map((shape) => [shape, editLarge(format, shape)])),
  }));
  report('One edit of 16 MiB: time and peak memory', rows);
}
