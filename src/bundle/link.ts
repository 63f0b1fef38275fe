/** Joins JavaScript with esbuild. */
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildFailure, type BuildOptions, type Message, type Plugin, build } from 'esbuild';
import { EmendError } from '../document/basics/errors.js';
import type { Omission } from './parts.js';

const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The engine with one file for each module, so that any of them can be left out. */
export const MODULES = inPackage('dist/modules');
/** The sources of the page. */
export const PAGE = inPackage('dist/page');

export const manifest = JSON.parse(readFileSync(inPackage('package.json'), 'utf8')) as {
  version: string;
  exports: Record<string, { default?: string }>;
};

export interface Linked {
  code: string;
  /** The files of Emend and of libraries that went into it. */
  libraries: string[];
}

const isLibrary = (file: string): boolean =>
  [MODULES, PAGE].some((folder) => file.startsWith(folder + sep)) || file.split(sep).includes('node_modules');

/** `entry` is a program whose relative imports start at `MODULES`. Only a migration can be at fault in it. */
export async function link(entry: string | undefined, options: BuildOptions): Promise<Linked> {
  const { outputFiles, metafile, warnings } = await build({
    ...(entry !== undefined && { stdin: { contents: entry, resolveDir: MODULES } }),
    bundle: true,
    format: 'iife',
    target: 'es2023',
    minify: true,
    legalComments: 'none',
    logLevel: 'silent',
    // Steps are loaded without their tsconfig.json elsewhere too.
    tsconfigRaw: {},
    ...options,
    absWorkingDir: process.cwd(),
    metafile: true,
    write: false,
  }).catch((cause: BuildFailure) => {
    throw cause.errors?.[0] ? failure(cause.errors[0]) : cause;
  });
  const homeless = warnings.find(
    ({ id, location }) => id === 'empty-import-meta' && !isLibrary(resolve(location!.file)),
  );
  if (homeless) throw failure({ ...homeless, text: 'import.meta has no meaning in a bundle; import the data instead' });
  const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs);
  const used = inputs.filter(([, { bytesInOutput }]) => bytesInOutput).map(([file]) => resolve(file));
  return { code: outputFiles[0]!.text, libraries: used.filter(isLibrary) };
}

function failure({ text, location }: Message): EmendError {
  const place = location && { file: relative('', location.file), line: location.line, column: location.column + 1 };
  return new EmendError('INVALID_MIGRATION', `This cannot be bundled: ${text}`, { ...place });
}

/** A step's imports of Emend get the bundle's own copy. Without Node, `emend` stands for `emend/text`. */
export const ownImports = (hasNode: boolean): Plugin => ({
  name: 'own-imports',
  setup(build) {
    build.onResolve({ filter: /^emend(?:\/|$)/ }, ({ path }) => {
      const entry = path === 'emend' && !hasNode ? './text' : path.replace('emend', '.');
      const file = entry === './testing' ? undefined : manifest.exports[entry]?.default;
      return file
        ? { path: join(MODULES, file.replace('./dist/', '')) }
        : { errors: [{ text: `a bundle has no ${path}` }] };
    });
    if (hasNode) return;
    build.onResolve({ filter: /^[a-z]/ }, ({ path, importer }) => {
      const text = `only a script has Node's modules, such as "${path}"`;
      return isBuiltin(path) && !isLibrary(importer) ? { errors: [{ text }] } : undefined;
    });
  },
});

export const omitting = (omissions: readonly Omission[]): Plugin => ({
  name: 'omitting',
  setup(build) {
    const omissionOf = (name: string) => omissions.find(({ modules }) => modules.includes(name));
    build.onResolve({ filter: /./ }, ({ path, importer, resolveDir }) => {
      if (!importer.startsWith(MODULES + sep)) return undefined;
      const name = path.startsWith('.') ? relative(MODULES, join(resolveDir, path)).replaceAll(sep, '/') : path;
      return omissionOf(name) && { path: name, namespace: 'left-out', sideEffects: false };
    });
    build.onLoad({ filter: /./, namespace: 'left-out' }, ({ path }) => {
      const { code, reason } = omissionOf(path)!;
      const call = `leftOut(${JSON.stringify(code)}, ${JSON.stringify(reason)})`;
      return { contents: `module.exports = require('./bundle/runtime/left-out.js').${call}`, resolveDir: MODULES };
    });
  },
});
