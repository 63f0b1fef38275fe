/**
 * Joins the compiler's modules (build/) into the few files of dist/. Loading a module takes Node a while however small
 * it is, and `import 'emend'` runs at the start of other people's programs. Beside them go what `emend bundle` works
 * from: the same modules one by one, and the page.
 */
import { chmodSync, cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { transformSync } from 'esbuild';
import { build } from 'rolldown';
import { licencesOf } from '../build/bundle/licences.js';

const { bin, exports, dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const nameOf = (file) => /dist\/(.*)\.js/.exec(file)[1];
const entryPoints = Object.values(exports).flatMap((entry) => (entry.default ? nameOf(entry.default) : []));
const inputsFor = (names) => Object.fromEntries(names.map((name) => [name, `build/${name}.js`]));
const installed = Object.keys({ ...dependencies, ...peerDependencies });

/** Each chunk also takes what its modules import, unless an earlier one has. All but the last need nothing of Node's. */
const chunks = {
  common: /(?:document.(?:public|paths.path|basics.(?:limits|frame))|unresolved|toml.read)\.js$/,

  steps: /migrate.text.(?:project|define|errors|texts|declarative.parse|release.index)\.js$/,
  main: /build.index\.js$/,
};

/** The small libraries that every edit needs are joined in too, so their licences go along. */
const JOINED = /^(.*node_modules.([\w-]+))(.*)/;
const joinedAmong = (ids) => ids.filter((id) => JOINED.test(id));
const licences = ({ moduleIds }) =>
  joinedAmong(moduleIds).length ? `/*!\n${licencesOf(joinedAmong(moduleIds))}*/` : '';

/**
 * The usual banner of an ES module bundle declares `createRequire`, and jiti imports that name too. esbuild does not
 * read banners, but leaves alone any name that some module takes for a global.
 */
const reservedNames = ({ moduleIds }) =>
  moduleIds.some((id) => /import-file\.js$/.test(id)) ? 'typeof createRequire;' : '';

/** An `import` of node:fs reads each of its lazy properties, and so loads all of Node's streams. */
const plainFs = {
  name: 'plain-fs',
  transform: (code) => code.replace("import fs from 'node:fs';", "const fs = process.getBuiltinModule('node:fs');"),
};

/** Even a module that Node has loaded already takes a while to `import`, for it is wrapped first. */
const plainBuiltins = {
  name: 'plain-builtins',
  renderChunk: (code, { name }) =>
    name === 'main'
      ? code.replace(/^import (\{[\w, ]*\}) from "(node:\w+)";/gm, 'const $1 = process.getBuiltinModule("$2");')
      : null,
};

/** Node reads all of these chunks at each start, so they go without indentation. Short lines keep errors readable. */
const compact = {
  name: 'compact',
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle).filter(({ name }) => name in chunks))
      chunk.code = transformSync(chunk.code, { minifyWhitespace: true, lineLimit: 160, legalComments: 'inline' }).code;
  },
};

const common = {
  external: (id) => id.startsWith('node:') || installed.some((name) => id === name || id.startsWith(`${name}/`)),
  platform: 'neutral',
  plugins: [plainFs],
  // Of js-yaml only the parser is used. Its schemas and its dumper are built by calls that have no other effect.
  treeshake: {
    manualPureFunctions: [
      'defineScalarTag',
      'defineSequenceTag',
      'defineMappingTag',
      'Schema',
      'RegExp',
      'CORE_SCHEMA',
      'DEFAULT_SCHEMA',
      'YAML11_SCHEMA',
    ],
    propertyReadSideEffects: false,
  },
  preserveEntrySignatures: 'strict',
};

for (const folder of ['chunks', 'modules', 'page']) rmSync(`dist/${folder}`, { recursive: true, force: true });

const { output } = await build({
  ...common,
  plugins: [plainFs, plainBuiltins, compact],
  input: inputsFor([nameOf(bin.emend), ...entryPoints]),
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    postBanner: licences,
    postFooter: reservedNames,
    comments: false,
    // One other character would make Node decode the file slowly, and hold it at two bytes a character.
    charset: 'ascii',
    // The names of functions stay, for stack traces. Node compiles the rest sooner when it is compressed.
    minify: { compress: true, mangle: { toplevel: false, keepNames: true }, codegen: { removeWhitespace: false } },
    codeSplitting: {
      groups: Object.entries(chunks).map(([name, test], index, all) => ({ name, test, priority: all.length - index })),
    },
  },
});
chmodSync(bin.emend, 0o755);

const joined = joinedAmong(output.flatMap(({ moduleIds }) => moduleIds));
writeFileSync('dist/THIRD-PARTY.txt', `These libraries are compiled into Emend.\n\n${licencesOf(joined)}`);

await build({
  ...common,
  input: inputsFor([
    ...entryPoints.filter((name) => name !== 'testing/index'),
    ...['api', 'globals', 'left-out'].map((name) => `bundle/runtime/${name}`),
    'cli/script',
  ]),
  output: {
    dir: 'dist/modules',
    preserveModules: true,
    minifyInternalExports: false,
    comments: false,
    entryFileNames({ facadeModuleId: id }) {
      const [, , library, rest] = JOINED.exec(id) ?? [];
      return library ? `vendor/${library}${rest}` : id.startsWith('\0') ? 'runtime.js' : relative('build', id);
    },
  },
});
// From these a bundle learns which libraries it holds.
for (const [, folder, library] of joined.map((id) => JOINED.exec(id))) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const copy = `dist/modules/vendor/${library}`;
  writeFileSync(`${copy}/package.json`, JSON.stringify({ name, version, license, type: 'module', sideEffects: false }));
  for (const file of readdirSync(folder).filter((one) => /^licen[sc]e/i.test(one)))
    cpSync(`${folder}/${file}`, `${copy}/${file}`);
}

cpSync('src/bundle/page', 'dist/page', { recursive: true, filter: (file) => !file.endsWith('tsconfig.json') });
