/** Builds the playground from the built package. The page holds all that it needs, so it also runs from a disk. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as toml from 'emend/toml';
import * as yaml from 'emend/yaml';
import { build } from 'esbuild';
import { pageOf } from '../build/bundle/html.js';
import { licencesOf } from '../build/bundle/licences.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const read = (...parts) => readFileSync(join(HERE, ...parts), 'utf8');

/** Each with its migration in both languages. */
export const loadExamples = () =>
  Object.entries(yaml.parse(read('examples.yaml')).toJS()).map(([id, { migration = '', ...example }]) => ({
    id,
    version: '',
    ...example,
    migrations: { toml: migration, yaml: migration && yaml.convert(toml.parse(migration)).toString() },
  }));

async function bundle(entry, constants = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: HERE,
    entryPoints: [`src/${entry}`],
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    bundle: true,
    minify: true,
    platform: 'browser',
    legalComments: 'eof',
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs).map((file) => join(HERE, file)) };
}

/** The operations and their fields, from the JSON Schema of migrations. */
export function loadReference() {
  const { properties, definitions } = JSON.parse(read('../schemas/migration.json'));
  const names = definitions.operation.properties.op.enum;
  const resolved = (field) => (field.$ref ? definitions[field.$ref.split('/').at(-1)] : field);
  const entriesOf = (fields) =>
    Object.entries(fields).map(([name, field]) => ({ name, description: resolved(field).description }));
  const common = entriesOf(definitions[names[0]].properties).filter(
    ({ name }) => name !== 'op' && names.every((one) => name in definitions[one].properties),
  );
  const operations = names.map((name) => {
    const { properties: own, required = [] } = definitions[name];
    const listed = ['op', ...required, ...common.map((field) => field.name)];
    const optional = Object.keys(own).filter((field) => !listed.includes(field));
    return { name, description: own.op.description, required, optional };
  });
  return { operations, common, heading: entriesOf(properties).filter(({ description }) => description) };
}

/** The site's files, by name. */
export async function buildSite() {
  const [worker, style] = await Promise.all([bundle('worker.ts'), bundle('style.css')]);
  const constants = { WORKER_CODE: worker.code, EXAMPLES: loadExamples(), REFERENCE: loadReference() };
  const main = await bundle('main.ts', constants);
  const result = read('../src/bundle/page/result.html');
  const compiledIn = read('../dist/THIRD-PARTY.txt');
  return new Map([
    ['index.html', pageOf(read('src/index.html'), main.code, style.code, { result })],
    ['licences.txt', `${licencesOf([...worker.inputs, ...main.inputs])}\n${compiledIn}`],
  ]);
}
