import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const BIN = fileURLToPath(new URL('../../dist/cli/bin.js', import.meta.url));

export const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

const SWITCHES = ['CI', 'NO_COLOR', 'FORCE_COLOR', 'EMEND_UPDATE'];
const baseEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SWITCHES.includes(name)));

/** A temporary folder with `files` in it, in which to run the built command. */
export function sandbox(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'emend-cli-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  const path = (name) => join(dir, name);

  function write(name, content) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
  }

  function run(program, args, { input = '', env = {}, onStart = () => {} } = {}) {
    const child = spawn(program, args, { cwd: dir, env: { ...baseEnv, ...env } });
    const [out, err] = [[], []];
    child.stdout.on('data', (chunk) => out.push(chunk));
    child.stderr.on('data', (chunk) => err.push(chunk));
    child.stdin.on('error', () => {}).end(input);
    onStart(child);
    return new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (code) => {
        const bytes = Buffer.concat(out);
        const stdout = bytes.toString();
        resolve({ code, bytes, stdout, stderr: Buffer.concat(err).toString(), json: () => JSON.parse(stdout) });
      });
    });
  }

  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    path,
    write,
    run,
    /** `line` is the arguments: a list, or a string to split at spaces. */
    emend: (line, options) => run(process.execPath, [BIN, ...(Array.isArray(line) ? line : line.split(' '))], options),
    read: (name) => fs.readFileSync(path(name), 'utf8'),
    bytes: (name) => fs.readFileSync(path(name)),
    list: (name = '.') => fs.readdirSync(path(name)).sort(),
  };
}

export const OLD = '# The server\n[server]\n# Who we are\nhost = "a" # short\n# No longer read\nlegacy = true\n';
export const NEW = 'version = 2\n\n# The server\n[server]\n# Who we are\nhostname = "a" # short\n';

/** From `OLD` to `NEW`. */
export const MIGRATIONS = {
  'migrations/0001-rename.toml':
    'description = "Rename host"\n[[operations]]\nop = "rename_field"\nfrom = "server.host"\nto = "hostname"\n',
  'migrations/0002-drop.toml':
    'description = "Drop legacy"\n[[operations]]\nop = "remove_field"\npath = "server.legacy"\n',
};

export const STACK_FRAME = /^\s+at /m;
