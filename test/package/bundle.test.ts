/** A program that is bundled into one file still loads a folder of migrations, with no node_modules in reach. */
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { sandbox } from '../cli/sandbox.js';
import { ROOT } from './manifest.js';

const BANNER = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

const STEPS = {
  'migrations/1.yaml': 'operations:\n  - { op: rename_field, from: a, to: b }\n',
  'migrations/2.mjs': "import { raw } from 'emend';\nexport default { up: (doc) => doc.set('b', raw('0x10')) };\n",
  'migrations/3.ts': `import { type ConfigDocument, defineMigration } from 'emend';
    import { parse } from 'emend/yaml';
    export default defineMigration({ up: (doc: ConfigDocument) => doc.merge([], parse('c: 3').toJS()) });`,
};

const contents = `import { createMigrator, loadMigrations } from 'emend';
  loadMigrations('migrations')
    .then((migrations) => createMigrator({ migrations }).migrateText('a = 1\\n', { format: 'toml' }))
    .then(({ text }) => process.stdout.write(text));`;

test.for(['esm', 'cjs'])('loadMigrations works in a bundle in the format %s', async (format) => {
  const box = sandbox(STEPS);
  const outfile = box.path(format === 'esm' ? 'app.mjs' : 'app.cjs');
  const banner = { js: format === 'esm' ? BANNER : '' };
  await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    logLevel: 'silent',
    format,
    banner,
    outfile,
  });
  expect(await box.run(process.execPath, [outfile])).toMatchObject({
    stdout: 'version = 3\nb = 0x10\nc = 3\n',
    stderr: '',
  });
});
