/** Runs a module of JavaScript or TypeScript. Its imports of Emend get this copy, so that it needs no node_modules. */
import { readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Jiti, createJiti } from 'jiti';
import { FORMAT_NAMES, loadFormat } from '../../../formats/index.js';

// jiti's cache of compiled code may lie in the shared temporary folder, where others could plant code.
const UNCACHED = { fsCache: false, moduleCache: false };

/** The manifest of the package that this file lies in. A bundle lies in none, and as CommonJS has no URL either. */
function ownManifest(): string | undefined {
  const { url } = import.meta as { url?: string };
  const found = url && createJiti(url, UNCACHED).esmResolve('emend/package.json', { try: true });
  const manifest = found && fileURLToPath(found);
  return manifest && fileURLToPath(url).startsWith(dirname(manifest) + sep) ? manifest : undefined;
}

function installedLoader(manifest: string): Jiti {
  const { exports } = JSON.parse(readFileSync(manifest, 'utf8')) as { exports: Record<string, { default?: string }> };
  const alias = Object.entries(exports).flatMap(([path, { default: file }]): [string, string][] =>
    file ? [[path.replace('.', 'emend'), join(dirname(manifest), file)]] : [],
  );
  return createJiti(manifest, { ...UNCACHED, alias: Object.fromEntries(alias) });
}

/** A bundle has no files to point at. It hands over what a step needs: what `emend/text` exports, and the formats. */
async function bundledLoader(path: string): Promise<Jiti> {
  const text = await import('../../../text.js');
  const virtualModules: Record<string, object> = { emend: { ...text }, 'emend/text': { ...text } };
  for (const name of FORMAT_NAMES) virtualModules[`emend/${name}`] = await loadFormat({ name });
  // Only this entry point names its compiler where a bundler finds it, at the price of loading it at once.
  return (await import('jiti/static')).createJiti(path, { ...UNCACHED, virtualModules });
}

const manifest = ownManifest();
const installed = manifest === undefined ? undefined : installedLoader(manifest);

/** The default export of the file at an absolute path. */
export async function importFile<T>(path: string): Promise<T> {
  return (installed ?? (await bundledLoader(path))).import<T>(path, { default: true });
}
