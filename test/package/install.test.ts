/** The package as users get it: packed, and installed in an empty folder. */
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GOLDEN, IN_CODE, NEW, OLD } from '../bundle/projects.js';
import { brokenLinksIn } from '../docs/pages.js';
import { ENTRY_POINTS, ROOT, exportsOf, manifest } from './manifest.js';
import { copyWith, install, pack, publishToGit, run, write } from './project.js';
import { followTutorial } from './tutorial.js';

let scratch, packed;
/** Has Emend and its dependencies, and nothing else. */
let bare;
/** Also has zod and the types of Node. */
let full;

beforeAll(async () => {
  scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'emend-package-')));
  [bare, full] = [join(scratch, 'bare'), join(scratch, 'full')];
  packed = await pack(scratch);
  await install(bare, packed.tarball);
  copyWith(bare, full, ['zod', '@types/node']);
}, 300_000);

afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const tool = (name) => join(ROOT, 'node_modules/.bin', name);
const npx = (cwd, ...args) => run(cwd, 'npx', '--no', '--', ...args);

/** What `expression` comes to in a program of the project. */
async function evaluate(project, type, expression) {
  const program = `Promise.resolve(${expression}).then((value) => console.log(JSON.stringify(value)))`;
  return JSON.parse(await run(project, process.execPath, `--input-type=${type}`, '--eval', program));
}

describe.concurrent('the tarball', () => {
  test('has the manual and the licence, and neither sources nor tests', () => {
    expect(packed.files).toEqual(expect.arrayContaining(['LICENSE', 'docs/api.md']));
    expect(packed.files.filter((file) => /^(src|test|golden|bench|scripts)\//.test(file))).toEqual([]);
  });

  test('has all that its pages link to', () => {
    const pages = packed.files.filter((file) => file.endsWith('.md'));
    expect(pages).toEqual(expect.arrayContaining(['README.md', 'examples/README.md']));
    const broken = pages.flatMap((page) =>
      brokenLinksIn(page, join(bare, 'node_modules/emend')).map((link) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  test('names the version of each library that is compiled into it', () => {
    const notices = fs.readFileSync(join(bare, 'node_modules/emend/dist/THIRD-PARTY.txt'), 'utf8');
    for (const name of ['js-yaml', 'smol-toml', 'get-east-asian-width']) {
      const { version } = JSON.parse(fs.readFileSync(join(ROOT, 'node_modules', name, 'package.json'), 'utf8'));
      expect(notices).toContain(`==== ${name} ${version} `);
    }
  });

  test('passes publint', () => run(scratch, tool('publint'), '--strict', packed.tarball));

  // Every Node that Emend supports can require an ES module.
  test('passes are-the-types-wrong', () =>
    run(scratch, tool('attw'), packed.tarball, '--no-definitely-typed', '--ignore-rules', 'cjs-resolves-to-esm'));
});

/** In a folder of its own, since the tutorial has a project at the top. */
async function makeBundles(project) {
  const [source, out] = [join(project, 'to-bundle'), `${project}-bundles`];
  write(source, { ...IN_CODE, ...GOLDEN });
  for (const [file, kind] of [
    ['up.mjs', 'script'],
    ['up.html', 'page'],
    ['up.js', 'module'],
  ]) {
    await npx(project, 'emend', 'bundle', join(out, file), '--as', kind, '--config-dir', source);
  }
  write(out, { 'app.toml': OLD });
  await run(out, process.execPath, 'up.mjs', 'migrate', 'app.toml');
  expect(fs.readFileSync(join(out, 'app.toml'), 'utf8')).toBe(NEW);
  expect(fs.readFileSync(join(out, 'up.js'), 'utf8')).toMatch(/==== emend [^]*==== smol-toml /);
}

describe.concurrent('the tutorial, and all three bundles,', () => {
  test('run on the tarball', async () => {
    const project = join(scratch, 'from-tarball');
    await install(project, packed.tarball);
    await makeBundles(project);
    expect(await followTutorial(project)).toBeGreaterThan(10);
  }, 300_000);

  // npm installs all that a build needs, and builds, which takes a minute.
  test.runIf(process.env.EMEND_TEST_GIT)(
    'run on an installation from a git URL',
    async () => {
      const project = join(scratch, 'from-git');
      await install(project, await publishToGit(join(scratch, 'repository')));
      await makeBundles(project);
      expect(await followTutorial(project)).toBeGreaterThan(10);
    },
    600_000,
  );
});

describe.concurrent('the command', () => {
  test('knows its version', async () => {
    expect(await npx(bare, 'emend', '--version')).toBe(`${manifest.version}\n`);
  });

  test('migrates every format with a TypeScript step and a declarative one', async () => {
    const configs = {
      'app.toml': ['version = 0\n# Who\nhost = "a"\nold = 1\n', 'version = 2\n# Who\nname = "a"\nratio = 2.0\n'],
      'app.yaml': ['version: 0\n# Who\nhost: a\nold: 1\n', 'version: 2\n# Who\nname: a\nratio: 2.0\n'],
      'app.conf': ['version = 0\n# Who\nhost = a\nold = 1\n', 'version = 2\n# Who\nname = a\nratio = 2.0\n'],
      'app.jsonc': [
        '{\n  "version": 0,\n  // Who\n  "host": "a",\n  "old": 1\n}\n',
        '{\n  "version": 2,\n  // Who\n  "name": "a",\n  "ratio": 2.0\n}\n',
      ],
    };
    for (const [name, [old]] of Object.entries(configs)) write(bare, { [name]: old });
    write(bare, {
      'migrations/0001-rename.ts': `
        import { type ConfigDocument, defineMigration, float } from 'emend';
        export default defineMigration({
          up(doc: ConfigDocument): void {
            doc.rename('host', 'name');
            doc.set('ratio', float(2));
          },
        });`,
      'migrations/0002-drop.toml': '[[operations]]\nop = "remove_field"\npath = "old"\n',
    });

    await npx(bare, 'emend', 'migrate', ...Object.keys(configs));
    for (const [name, [, expected]] of Object.entries(configs)) {
      expect(fs.readFileSync(join(bare, name), 'utf8')).toBe(expected);
    }
  });
});

describe.concurrent('the library', () => {
  test.for(ENTRY_POINTS)('%s can be imported and required', async (name) => {
    const project = name === 'emend/schema' ? full : bare;
    const built = exportsOf(name);
    expect(await evaluate(project, 'module', `import('${name}').then(Object.keys)`)).toEqual(built);
    expect(await evaluate(project, 'commonjs', `Object.keys(require('${name}'))`)).toEqual(built);
  });

  test('migrates from CommonJS', async () => {
    const migration = `require('emend')
      .createMigrator({ migrations: [{ to: 1, up: (doc) => doc.rename('a', 'b') }] })
      .migrateText('version: 0\\na: 1 # one\\n', { format: 'yaml' })`;
    expect(await evaluate(bare, 'commonjs', migration)).toMatchObject({ text: 'version: 1\nb: 1 # one\n' });
  });

  test('has one EmendError for all entry points', async () => {
    const classes = `${JSON.stringify(ENTRY_POINTS)}.map((name) => require(name).EmendError).filter(Boolean)`;
    expect(await evaluate(full, 'commonjs', `new Set(${classes}).size`)).toBe(1);
  });

  test('comes without zod, which emend/schema asks for by name', async () => {
    await expect(evaluate(bare, 'module', `import('emend/schema')`)).rejects.toThrow("Cannot find package 'zod'");
  });
});

describe.concurrent('the types', () => {
  const CONSUMERS = ['text', 'formats', 'migrations', 'schema'];
  const consumer = (name) => fs.readFileSync(new URL(`consumer/${name}.ts`, import.meta.url), 'utf8');

  function typeCheck(project, files, options) {
    const folder = fs.mkdtempSync(join(project, 'typed-'));
    const compilerOptions = {
      strict: true,
      exactOptionalPropertyTypes: true,
      skipLibCheck: false,
      skipDefaultLibCheck: true,
      noEmit: true,
      target: 'es2022',
      lib: ['es2022'],
      ...options,
    };
    for (const file of files) write(folder, { [file]: consumer(file.split('.')[0]) });
    write(folder, { 'tsconfig.json': JSON.stringify({ compilerOptions, files }) });
    return run(folder, tool('tsc'));
  }

  test('are tried for every entry point', () => {
    const sources = CONSUMERS.map(consumer).join('');
    expect(ENTRY_POINTS.filter((name) => !sources.includes(`from '${name}'`))).toEqual([]);
  });

  test('check under nodenext, from ES modules and from CommonJS', () => {
    const files = CONSUMERS.flatMap((name) => [`${name}.mts`, `${name}.cts`]);
    return typeCheck(full, files, { module: 'nodenext' });
  });

  test('check under bundler', () => {
    const files = CONSUMERS.map((name) => `${name}.ts`);
    return typeCheck(full, files, { module: 'esnext', moduleResolution: 'bundler' });
  });

  test('of the formats need neither zod nor the types of Node', () =>
    typeCheck(bare, ['formats.ts'], { module: 'esnext', moduleResolution: 'bundler' }));
});
