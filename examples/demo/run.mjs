// Upgrades two hand-edited files in a temporary folder with the built `emend` command, then rolls them back.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { styleText } from 'node:util';

const bin = fileURLToPath(new URL('../../dist/cli/bin.js', import.meta.url));
const LINE_STYLES = { '+': 'green', '-': 'red', ' ': 'dim' };

const paint = (style, text) => styleText(style, text, { stream: process.stdout });
const check = (passed, text) => {
  console.log(`  ${passed ? paint('green', '✓') : paint('red', '✗')} ${text}`);
  if (!passed) process.exitCode = 1;
};

function show(title, project, file) {
  const cwd = mkdtempSync(join(tmpdir(), 'emend-demo-'));
  const emend = (command) => JSON.parse(execFileSync(process.execPath, [bin, command, '--json'], { cwd })).results[0];
  const read = () => readFileSync(join(cwd, file), 'utf8');
  try {
    cpSync(fileURLToPath(new URL(project, import.meta.url)), cwd, { recursive: true });
    const before = read();
    const { steps, diff } = emend('migrate');

    const [migration] = readdirSync(join(cwd, 'migrations'));
    console.log(`\n${paint('bold', title)}  ${paint('dim', `examples/demo/${project}/migrations/${migration}`)}\n`);
    console.log(`  ${paint('cyan', '$ emend migrate')}`);
    for (const { from, to, description } of steps) console.log(`  ${file} ${from} → ${to}: ${description}\n`);
    for (const line of diff.trimEnd().split('\n').slice(3)) {
      console.log(`    ${paint(LINE_STYLES[line[0]] ?? 'dim', `${line[0]} ${line.slice(1)}`.trimEnd())}`.trimEnd());
    }

    console.log();
    const comments = before.match(/# .*/g);
    const kept = comments.filter((comment) => read().includes(comment));
    check(kept.length === comments.length, `${kept.length} of ${comments.length} comments kept`);
    emend('rollback');
    check(read() === before, `${paint('cyan', 'emend rollback')} gives the old file back, byte for byte`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

if (existsSync(bin)) {
  show('TOML, by a declarative migration', 'server', 'server.toml');
  show('YAML, by a migration in TypeScript', 'deploy', 'deploy.yaml');
  console.log(
    `\nTo start on a config of your own, run ${paint('cyan', 'emend init')}. Real upgrades are in examples/.`,
  );
} else {
  console.error('Emend is not built yet; run `npm run build`.');
  process.exitCode = 1;
}
