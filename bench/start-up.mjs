/** Whole processes that read a config which is already current. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generate } from './generate.mjs';
import { compare, ms, report, times } from './measure.mjs';

export async function startUp(scratch) {
  const file = join(scratch, 'current.toml');
  writeFileSync(file, `version = 1\n\n${generate('toml', 'sections', 10_000).text}`);
  // With no environment: a variable such as NODE_EXTRA_CA_CERTS slows every process, which would flatter the ratio.
  const run = (name) => () =>
    execFileSync(process.execPath, [fileURLToPath(new URL(`programs/${name}.mjs`, import.meta.url)), file], {
      env: {},
    });
  const { load, read } = await compare({ load: run('load'), read: run('read') }, { least: 60 });
  report('Start-up', [
    { file: '10 KB of TOML', '`migrator.load`': ms(load), 'smol-toml alone': ms(read), ratio: times(load / read) },
  ]);
}
