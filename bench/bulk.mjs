/** Many files in one command, and a large diff. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'emend/toml';
import { generate } from './generate.mjs';
import { compare, ms, report, times } from './measure.mjs';

const { bin } = JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const command = fileURLToPath(new URL(`../${bin.emend}`, import.meta.url));

const ROUNDS = 5;

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function writeAtomically(file, text) {
  fs.writeFileSync(`${file}.tmp`, text, { flush: true });
  fs.renameSync(`${file}.tmp`, file);
  const folder = fs.openSync(dirname(file), 'r');
  fs.fsyncSync(folder);
  fs.closeSync(folder);
}

/** The milliseconds of bare writes, of a dry run and of the command, on one fresh folder. */
function migrateMany(scratch, count) {
  const { text } = generate('toml', 'sections', 1000);
  const cwd = fs.mkdtempSync(join(scratch, 'many-'));
  fs.mkdirSync(join(cwd, 'migrations'));
  fs.writeFileSync(
    join(cwd, 'migrations', '0001-rename.mjs'),
    "export default { up: (doc) => doc.rename('*.host', 'hostname') };",
  );
  const names = Array.from({ length: count }, (_, index) => `${index}.toml`);
  // Synced, so that both sides replace files that are on the disk.
  for (const name of names) fs.writeFileSync(join(cwd, name), text, { flush: true });
  const args = [command, 'migrate', ...names, '--migrations', 'migrations', '--quiet'];
  const run = (...flags) => timed(() => execFileSync(process.execPath, [...args, ...flags], { cwd, stdio: 'ignore' }));
  const bare = timed(() => names.forEach((name) => writeAtomically(join(cwd, name), text)));
  const [dry, emend] = [run('--dry-run'), run()];
  if (!fs.readFileSync(join(cwd, names.at(-1)), 'utf8').includes('hostname')) throw new Error('Nothing was migrated');
  return { bare, dry, emend };
}

export function manyFiles(scratch) {
  const rows = [100, 1000].map((count) => {
    const rounds = Array.from({ length: ROUNDS }, () => migrateMany(scratch, count));
    const { bare, dry, emend } = rounds.sort((a, b) => a.emend / a.bare - b.emend / b.bare)[ROUNDS >> 1];
    return {
      files: count,
      '`emend migrate`': ms(emend),
      'its dry run': ms(dry),
      'bare atomic writes': ms(bare),
      ratio: times(emend / bare),
    };
  });
  report(`Many files (the round with the median ratio, of ${ROUNDS})`, rows);
}

export async function largeDiff() {
  const rows = [];
  for (const [label, size] of Object.entries({ '100 KB': 100_000, '1 MB': 1_000_000 })) {
    const { text, sections } = generate('toml', 'sections', size);
    const doc = parse(text);
    const changed = sections.slice(0, size / 125);
    for (const section of changed) doc.rename([...section, 'host'], 'hostname');
    doc.toString();
    const result = await compare({ diff: () => doc.diff(), parse: () => parse(text) });
    rows.push({
      file: label,
      'changed lines': changed.length,
      diff: ms(result.diff),
      'one parse': ms(result.parse),
      ratio: times(result.diff / result.parse),
    });
  }
  report('A large diff', rows);
}
