import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const isRoot = process.geteuid?.() === 0;
export const NOBODY = 65534;

/** A fresh folder with these files, removed after the test. Returns a function that gives paths in it. */
export function sandbox(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'emend-storage-')));
  fs.chmodSync(root, 0o755);
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), content);
  }
  return (...parts) => join(root, ...parts);
}

/** Every file under `folder` with its text, and every folder of Emend's own. */
export function contents(folder) {
  const found = {};
  for (const entry of fs.readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) found[relative(folder, path)] = fs.readFileSync(path, 'utf8');
    else if (entry.name.includes('.emend-')) found[relative(folder, path)] = '(folder)';
  }
  return found;
}

export const visible = (folder) =>
  Object.fromEntries(Object.entries(contents(folder)).filter(([name]) => !name.includes('.emend-')));

export const modeOf = (path) => fs.statSync(path).mode & 0o7777;

export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a failure')),
    (error) => error,
  );

export const script = (name) => fileURLToPath(new URL(`children/${name}.mjs`, import.meta.url));

/** Starts a script of children/. `line()` gives its next line of output. */
export function start(name, ...args) {
  const child = spawn(process.execPath, [script(name), ...args.map(String)], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ended = once(child, 'close').then(([code, signal]) => signal ?? code);
  return {
    child,
    ended,
    line: async () => (await lines.next()).value,
    go: () => child.stdin.end(),
    kill: (signal = 'SIGKILL') => (child.kill(signal), ended),
  };
}

/** Runs `code` in a child process that has the Files API as globals, and gives what it returns or throws. */
export function attempt(cwd, code, prefix = []) {
  const [command, ...args] = [...prefix, process.execPath, script('attempt'), code];
  const { stdout, stderr, status } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`The child ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Runs the rest of a command line after `setup`, in a mount namespace that ends with it. */
export const withMounts = (setup) => ['unshare', '-rm', 'sh', '-ec', `${setup}; exec "$@"`, 'sh'];

export const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', tmpdir()]).status === 0;

export const systemError = (code) => Object.assign(new Error(`${code}: injected`), { code });
