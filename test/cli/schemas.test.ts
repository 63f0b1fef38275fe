import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { schemas } from '../../scripts/schemas.js';
import { readDocument } from '../../src/index.js';
import { sandbox } from './sandbox.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const committed = (name) => JSON.parse(fs.readFileSync(resolve(ROOT, `schemas/${name}.json`), 'utf8'));
const ajv = new Ajv({ strict: true });
const validators = { migration: ajv.compile(committed('migration')), project: ajv.compile(committed('project')) };
const errorsIn = (name, data) => (validators[name](data) ? [] : validators[name].errors);

it.each(['migration', 'project'])('schemas/%s.json is what `npm run schemas` writes', (name) => {
  expect(committed(name)).toEqual(schemas()[name]);
});

it('every file of the examples is valid', async () => {
  const files = fs.readdirSync(resolve(ROOT, 'examples'), { recursive: true });
  const own = files.filter((file) => /^[^/\\]+.(?:emend\.toml|migrations.*\.(?:toml|yaml))$/.test(file));
  expect(own.length).toBeGreaterThan(7);
  for (const file of own) {
    const data = (await readDocument(resolve(ROOT, 'examples', file))).toJS();
    expect(errorsIn(file.endsWith('emend.toml') ? 'project' : 'migration', data), file).toEqual([]);
  }
});

const removal = { op: 'remove_field', path: 'a' };

it.each([
  { op: 'remove_feild', path: 'a' },
  { op: 'rename_field', from: 'a' },
  { path: 'a' },
  { ...removal, prnue: true },
  { ...removal, prune: 'yes' },
  { ...removal, documents: 'Job' },
  { ...removal, down: { op: 'set_value', path: 'a' } },
  { op: 'add_field', path: 'a', position: 'middle' },
])('the operation %j is refused', (operation) => {
  expect(errorsIn('migration', { operations: [{ ...removal, down: [removal] }] })).toEqual([]);
  expect(errorsIn('migration', { operations: [operation] })).not.toEqual([]);
});

it.each([{ version_key: true }, { migrations: 'm' }, { include: 'a' }, { files: { app: 1 } }])(
  'the project %j is refused',
  (data) => expect(errorsIn('project', data)).not.toEqual([]),
);

function pointedAt(file) {
  const [, address] = /^#(?::schema | yaml-language-server: \$schema=)(.*)/.exec(fs.readFileSync(file, 'utf8'));
  return address.startsWith('file:') ? fileURLToPath(address) : resolve(dirname(file), address);
}

it('what init, new and merge write points at the installed schemas', async () => {
  const { emend, path, read } = sandbox({
    'node_modules/emend/schemas/migration.json': '{}',
    'node_modules/emend/schemas/project.json': '{}',
  });
  await emend('init');
  await Promise.all([emend('new a --next --type yaml'), emend('new b --next --type yaml')]);
  const schema = path('node_modules/emend/schemas/migration.json');
  expect(pointedAt(path('migrations/next/a.yaml'))).toBe(schema);
  await emend('merge 2');
  expect(pointedAt(path('emend.toml'))).toBe(path('node_modules/emend/schemas/project.json'));
  expect(['0001-rename-host.toml', '0002.yaml'].map((name) => pointedAt(path(`migrations/${name}`)))).toEqual([
    schema,
    schema,
  ]);
  expect(read('migrations/0002.yaml').match(/\$schema/g)).toHaveLength(1);
  expect((await readDocument(path('migrations/0001-rename-host.toml'))).get('operations[0].commented')).toBe(true);
});

it('where Emend is no dependency, they point at the copy that ran', async () => {
  const { emend, path } = sandbox();
  await emend('init');
  expect(pointedAt(path('emend.toml'))).toBe(resolve(ROOT, 'schemas/project.json'));
});
