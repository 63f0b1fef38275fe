/** npm run bench -- [folder of real files] [--only toml,yaml,json,real,replay,fidelity,scaling,growth,releases,size-limit,start-up,files,diff] */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { largeDiff, manyFiles } from './bulk.mjs';
import { fidelity } from './fidelity.mjs';
import { growth } from './growth.mjs';
import { oneEdit, realEdits } from './one-edit.mjs';
import { currentWithDefaults, releases } from './release.mjs';
import { replay } from './replay.mjs';
import { scaling } from './scaling.mjs';
import { sizeLimit } from './size-limit.mjs';
import { startUp } from './start-up.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, work: { type: 'string' } },
});
const [folder] = positionals;
const scratch = mkdtempSync(join(tmpdir(), 'emend-bench-'));

const benchmarks = {
  toml: () => oneEdit('toml'),
  yaml: () => oneEdit('yaml'),
  json: () => oneEdit('json'),
  real: () => folder && realEdits(folder),
  replay: () => folder && replay(folder),
  fidelity: () => folder && fidelity(folder),
  scaling,
  growth: () => growth(values.work),
  releases: async () => {
    await releases();
    await currentWithDefaults(scratch);
  },
  'size-limit': sizeLimit,
  'start-up': () => startUp(scratch),
  files: () => manyFiles(scratch),
  diff: largeDiff,
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
try {
  for (const name of values.only?.split(',') ?? Object.keys(benchmarks)) await benchmarks[name]();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
