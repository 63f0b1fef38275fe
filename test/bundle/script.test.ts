import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../package/manifest.js';
import { DECLARATIVE, IN_CODE, NEW, OLD, RENAME, bundled, onPath } from './projects.js';

/** Node's own recipe. */
async function singleExecutable(out) {
  out.write('sea.json', JSON.stringify({ main: 'up.mjs', output: 'up.blob', disableExperimentalSEAWarning: true }));
  await out.run(process.execPath, ['--experimental-sea-config', 'sea.json']);
  fs.copyFileSync(process.execPath, out.path('shed'));
  const fuse = ['--sentinel-fuse', 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2'];
  await out.run(process.execPath, [
    join(ROOT, 'node_modules/postject/dist/cli.js'),
    'shed',
    'NODE_SEA_BLOB',
    'up.blob',
    ...fuse,
  ]);
  return [out.path('shed')];
}

async function compiledByBun(out) {
  await out.run('bun', ['build', '--compile', 'up.mjs', '--outfile', 'shed']);
  // conda-forge's Bun has its libraries beside it, and the executable is a copy of that Bun.
  return ['env', `LD_LIBRARY_PATH=${join(onPath('bun'), '../../lib')}`, out.path('shed')];
}

// A Node that is linked to a shared library, as Debian's is, has no room for a script.
const takesScripts = process.platform === 'linux' && !process.config.variables.node_shared;

/** Whether each can be tried here, and what gives its command line. */
const RUNTIMES = {
  Node: [true, (out) => [out.path('up.mjs')]],
  Bun: [onPath('bun'), () => ['bun', 'up.mjs']],
  Deno: [onPath('deno'), () => ['deno', 'run', '--allow-all', '--no-config', 'up.mjs']],
  "Bun's executable": [onPath('bun'), compiledByBun],
  "Node's single executable": [takesScripts, singleExecutable],
};

for (const [runtime, [isHere, prepare]] of Object.entries(RUNTIMES)) {
  test.skipIf(!isHere)(`a script migrates and rolls back safely on ${runtime}`, { timeout: 300_000 }, async () => {
    const out = await bundled(IN_CODE, 'up.mjs --name shed-upgrade');
    const [program, ...first] = await prepare(out);
    const shed = (line, options) => out.run(program, [...first, ...line.split(' ')], options);
    const inLatin1 = (text) => Buffer.from(text.replace('ours', 'à nous').replaceAll('\n', '\r\n'), 'latin1');
    out.write('conf/real.toml', inLatin1(OLD));
    fs.chmodSync(out.path('conf/real.toml'), 0o640);
    fs.symlinkSync('conf/real.toml', out.path('app.toml'));

    expect((await shed('--help')).stdout).toMatch(/^Usage: shed-upgrade /);
    expect((await shed('status conf')).stdout).toContain('2 migrations pending');
    expect((await shed('migrate -', { input: OLD })).stdout).toBe(NEW);
    expect(await shed('migrate app.toml --shared-lock')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('backup'),
    });
    expect(out.bytes('conf/real.toml')).toEqual(inLatin1(NEW));
    expect(fs.statSync(out.path('conf/real.toml')).mode & 0o777).toBe(0o640);
    expect((await shed('rollback app.toml --to 0')).code).toBe(0);
    expect(out.bytes('conf/real.toml')).toEqual(inLatin1(OLD));
    expect(await shed('migrate missing.toml')).toMatchObject({ code: 1 });
  });
}

test('a script has three commands, and reads no project from the disk', async () => {
  const out = await bundled(DECLARATIVE, 'up.mjs');
  out.write('emend.toml', 'not = TOML at all');
  out.write('migrations/0003-more.toml', '');
  out.write('app.toml', OLD);
  const up = (line) => out.run(process.execPath, ['up.mjs', ...line.split(' ')]);
  expect((await up('--help')).stdout.match(/(?<=^ {2})[a-z]+(?= {2})/gm)).toEqual([
    'migrate',
    'rollback',
    'status',
    'help',
  ]);
  expect(await up('migrate')).toMatchObject({ code: 2, stderr: 'error: Name the files\n' });
  await up('migrate app.toml');
  expect(out.read('app.toml')).toBe(NEW);
});

test('the paths of [files] are those of the machine that runs it', async () => {
  const out = await bundled({ ...DECLARATIVE, 'emend.toml': '[files]\nconfig = "$SHED_HOME/shed.toml"\n' }, 'up.mjs');
  out.write('home/shed.toml', OLD);
  await out.run(process.execPath, ['up.mjs', 'migrate'], { env: { SHED_HOME: out.path('home') } });
  expect(out.read('home/shed.toml')).toBe(NEW);
});

test('flags that were given when bundling hold in the script', async () => {
  const step = { 'steps/1.yaml': RENAME['migrations/0001-address.yaml'] };
  const out = await bundled(step, 'up.mjs --migrations steps --format ini --version-key rev');
  const { stdout } = await out.run(process.execPath, ['up.mjs', 'migrate', '-'], { input: 'host=a b\n' });
  expect(stdout).toBe('rev=1\naddress=a b\n');
});

test("a step may import Node's modules, a library and a format", async () => {
  const out = await bundled(
    {
      'emend.toml': 'format = "toml"\n',
      'node_modules/shout/package.json': '{ "name": "shout", "version": "1.2.3", "license": "ISC" }',
      'node_modules/shout/LICENSE': 'Keep this */ notice',
      'node_modules/shout/index.js': 'module.exports = (text) => text.toUpperCase();',
      'migrations/1.mjs': `import { posix } from 'node:path';
        import shout from 'shout';
        import { parse } from 'emend/yaml';
        export default { up: (doc) => doc.set('a', shout(posix.join(...parse(doc.get('a')).toJS()))) };`,
    },
    'up.mjs',
  );
  const { stdout } = await out.run(process.execPath, ['up.mjs', 'migrate', '-'], { input: 'a = "[x, y]"\n' });
  expect(stdout).toBe('version = 1\na = "X/Y"\n');
  expect(out.read('up.mjs')).toContain('==== shout 1.2.3 (ISC) ====\n\nKeep this * / notice');
});
