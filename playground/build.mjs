/** Builds the playground from the built package. The page holds all that it needs, so it also runs from a disk. */
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as toml from 'emend/toml';
import * as yaml from 'emend/yaml';
import { build } from 'esbuild';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const read = (...parts) => readFileSync(join(HERE, ...parts), 'utf8');

/** Each with its migration in both languages. */
export const loadExamples = () =>
  Object.entries(yaml.parse(read('examples.yaml')).toJS()).map(([id, { migration, ...example }]) => ({
    id,
    version: '',
    ...example,
    migrations: { toml: migration, yaml: yaml.convert(toml.parse(migration)).toString() },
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
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** Of Emend, and of each library among the bundled files. */
function licences(inputs) {
  const libraries = inputs.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const licenceOf = (folder) => {
    const { name, license } = JSON.parse(read(folder, 'package.json'));
    const file = readdirSync(join(HERE, folder)).find((one) => /^licen[sc]e/i.test(one));
    return `==== ${name} (${license}) ====\n\n${file ? read(folder, file) : `https://spdx.org/licenses/${license}.html`}`;
  };
  return ['..', ...new Set(libraries)].map(licenceOf).join('\n\n');
}

const hashOf = (code) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

/** The site's files, by name. */
export async function buildSite() {
  const [worker, style] = await Promise.all([bundle('worker.ts'), bundle('style.css')]);
  const main = await bundle('main.ts', { WORKER_CODE: worker.code, EXAMPLES: loadExamples() });
  // esbuild escapes `</script`, but an HTML parser also gives `<!--` a meaning there.
  const script = main.code.replaceAll('<!--', '\\x3c!--');
  // A worker made from a blob is bound by its page's policy, which one loaded from an address is not.
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style.code)}`,
    'worker-src blob:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
    style: `<style>${style.code}</style>`,
    script: `<script type="module">${script}</script>`,
  };
  return new Map([
    ['index.html', read('src/index.html').replace(/<!-- (policy|style|script) -->/g, (_, name) => parts[name])],
    ['licences.txt', licences([...worker.inputs, ...main.inputs])],
  ]);
}
