/**
 * Joins the compiler's modules (build/) into the few files of dist/. Loading a module takes Node a while however small
 * it is, and `import 'emend'` runs at the start of other people's programs.
 */
import { chmodSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

const { bin, exports, dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = [bin.emend, ...Object.values(exports).flatMap((entry) => entry.default ?? [])];
const installed = Object.keys({ ...dependencies, ...peerDependencies });

/** Each chunk also takes what its modules import, unless an earlier one has. All but the last need nothing of Node's. */
const chunks = {
  common: /(?:document.(?:public|paths.path|basics.(?:limits|frame))|unresolved|toml.read)\.js$/,

  steps: /migrate.text.(?:project|define|errors|texts|declarative.parse)\.js$/,
  main: /build.index\.js$/,
};

/** The small libraries that every edit needs are joined in too, so their licences go along. */
function licences({ moduleIds }) {
  const packages = new Set(moduleIds.flatMap((id) => /.*node_modules.[\w-]+/.exec(id)?.[0] ?? []));
  const licenceIn = (folder) => `${folder}/${readdirSync(folder).find((name) => /^licen[sc]e/i.test(name))}`;
  return [...packages].map((folder) => `/*!\n${readFileSync(licenceIn(folder), 'utf8')}*/`).join('\n');
}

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

rmSync('dist/chunks', { recursive: true, force: true });
await build({
  input: Object.fromEntries(
    entries.map((file) => /dist\/(.*)\.js/.exec(file)[1]).map((name) => [name, `build/${name}.js`]),
  ),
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
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    postBanner: licences,
    postFooter: reservedNames,
    comments: false,
    // Names and lines stay, for stack traces. Node compiles the rest sooner when it is compressed.
    minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
    codeSplitting: {
      groups: Object.entries(chunks).map(([name, test], index, all) => ({ name, test, priority: all.length - index })),
    },
  },
});
chmodSync(bin.emend, 0o755);
