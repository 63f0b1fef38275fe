/** The built command's arguments, flags and exit codes, as its help gives them. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const NOT_COMMANDS = ['Options', 'Exit codes', 'Examples'];

/** The usage line, and each section's rows as `[term, description]`. */
async function helpOf(bin, args) {
  const env = { ...process.env, NO_COLOR: '1' };
  const { stdout } = await promisify(execFile)(process.execPath, [bin, ...args, '--help'], { env });
  const unwrapped = stdout.replace(/\n {3,}/g, ' ');
  const rowsOf = (lines) => lines.match(/\S.*/g).map((line) => line.split(/ {2,}/));
  const sections = [...unwrapped.matchAll(/^(\S.*):\n((?: {2}.*\n)+)/gm)];
  return {
    usage: /^Usage: (.*)/.exec(unwrapped)[1],
    sections: new Map(sections.map(([, title, lines]) => [title, rowsOf(lines)])),
  };
}

function synopsisOf({ usage, sections }) {
  const flags = sections.get('Options').map(([flag, description]) => {
    const choices = /\(choices: .*\)/.exec(description);
    return choices ? `${flag} ${choices[0]}` : flag;
  });
  return [usage, ...flags].join('\n    ');
}

export async function readCommand(bin) {
  const main = await helpOf(bin, []);
  const names = [...main.sections]
    .filter(([title]) => !NOT_COMMANDS.includes(title))
    .flatMap(([, rows]) => rows.map(([name]) => name))
    .filter((name) => name !== 'help');
  const commands = await Promise.all(names.sort().map((name) => helpOf(bin, [name])));
  return { synopses: [main, ...commands].map(synopsisOf), exitCodes: main.sections.get('Exit codes') };
}
