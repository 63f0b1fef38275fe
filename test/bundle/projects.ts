/** Projects to bundle, and the programs that run bundles. */
import fs from 'node:fs';
import { delimiter, join } from 'node:path';
import vm from 'node:vm';
import { expect } from 'vitest';
import { sandbox } from '../cli/sandbox.js';

export const OLD = '# Inside only\nhost = "db" # ours\nwait = 5\n';
export const NEW = 'version = 2\n# Inside only\naddress = "db" # ours\nwait = 5000\n';

export const RENAME = {
  'emend.toml': 'format = "toml"\n',
  'migrations/0001-address.yaml':
    'description: Rename host\noperations:\n  - { op: rename_field, from: host, to: address }\n',
};

/** From `OLD` to `NEW`. */
export const DECLARATIVE = {
  ...RENAME,
  'migrations/0002-ms.toml': '[[operations]]\nop = "transform"\npath = "wait"\nexpr = "value * 1000"\n',
};

/** The same, with a step in TypeScript that imports Emend and a helper. */
export const IN_CODE = {
  ...RENAME,
  'migrations/_units.ts': 'export const SECOND: number = 1000;\n',
  'migrations/0002-ms.ts': `import { defineMigration } from 'emend';
    import { SECOND } from './_units.js';
    export default defineMigration({ up: (doc) => doc.update('wait', (wait: number) => wait * SECOND) });`,
};

export const GOLDEN = { 'golden/old/input.toml': OLD, 'golden/old/expected.toml': NEW };

/** A folder that has only the bundle of a project, which `flags` name first. */
export async function bundled(files, flags) {
  const [project, out] = [sandbox(files), sandbox()];
  const [name, ...rest] = Array.isArray(flags) ? flags : flags.split(' ');
  const { code, stdout, stderr } = await project.emend(['bundle', out.path(name), ...rest]);
  expect(code, stdout + stderr).toBe(0);
  return out;
}

/** The `emend` of a project's module, in a realm with nothing but the language. */
export async function moduleOf(files) {
  const out = await bundled(files, 'upgrade.js --as module');
  return vm.runInNewContext(`${out.read('upgrade.js')};emend`);
}

export const onPath = (program) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(fs.existsSync);
