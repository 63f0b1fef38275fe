/** A user's project, with the packed package installed in it. */
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, manifest } from './manifest.js';

// `npm test` tells its children which package they belong to.
const OF_THIS_PACKAGE = /^(npm_(package_|lifecycle_|config_local_prefix)|NODE_PATH$|FORCE_COLOR$)/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_PACKAGE.test(name)));

/** Resolves to the standard output. A failure shows both outputs, since compilers and linters report on either. */
export function run(cwd, program, ...args) {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
}

/** Packs a copy without `prepare`, which would build again while other tests run, and which npm 10 cannot skip. */
export async function pack(folder) {
  const copy = join(folder, 'source');
  const named = manifest.files.map((pattern) => pattern.split('/')[0]);
  for (const entry of fs.readdirSync(ROOT, { withFileTypes: true })) {
    if (!entry.isFile() && !named.includes(entry.name)) continue;
    fs.cpSync(join(ROOT, entry.name), join(copy, entry.name), { recursive: true });
  }
  write(copy, { 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  const [{ filename, files }] = JSON.parse(await run(copy, 'npm', 'pack', '--json'));
  return { tarball: join(copy, filename), files: files.map(({ path }) => path) };
}

/** The URL of a new repository that has what this one would commit. */
export async function publishToGit(folder) {
  const names = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of names.split('\0').filter((one) => one && fs.existsSync(join(ROOT, one)))) {
    fs.cpSync(join(ROOT, name), join(folder, name));
  }
  const git = (...args) => run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'All of it');
  return `git+${pathToFileURL(folder)}`;
}

export async function install(project, source) {
  write(project, { 'package.json': '{ "private": true }' });
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
}

/** A second project with the same installation, and with more packages: those that this repository has. */
export function copyWith(project, copy, packages) {
  fs.cpSync(project, copy, { recursive: true, verbatimSymlinks: true });
  for (const name of packages) {
    const link = join(copy, 'node_modules', name);
    fs.mkdirSync(dirname(link), { recursive: true });
    fs.symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
}
