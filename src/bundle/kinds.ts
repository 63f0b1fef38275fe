/** The three kinds of bundle. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import vm from 'node:vm';
import type { BuildOptions } from 'esbuild';
import { escapeHtml, pageOf } from './html.js';
import { licencesOf } from './licences.js';
import { type Linked, MODULES, PAGE, link } from './link.js';
import type { Api } from './runtime/api.js';
import type { Payload } from './runtime/payload.js';

export type KindName = 'script' | 'page' | 'module';

export interface Kind {
  hasNode: boolean;
  /** The end of the entry, which has `payload` and `code` at hand. */
  entry: string;
  options: BuildOptions;
  /** Runs the linked code with no more in reach than its users have. */
  load(code: string): Api;
  /** The file around the linked code. */
  wrap(linked: Linked, payload: Payload, formats: readonly string[]): string | Promise<string>;
}

/** It stands near the top of every bundle, and tells a file that may be overwritten. */
export const SIGNATURE = 'Written by emend bundle';

const header = ({ libraries }: Linked): string =>
  `/*! ${SIGNATURE}. It holds the following.\n\n${licencesOf(libraries).replaceAll('*/', '* /')}*/\n`;

const script: Kind = {
  hasNode: true,
  entry: `import { runScript } from './cli/script.js';
    export const api = () => createApi(payload, code);
    export const main = () => runScript(payload, code);`,
  options: {
    platform: 'node',
    mainFields: ['module', 'main'],
    globalName: 'bundle',
    supported: { 'dynamic-import': false },
  },
  load(code) {
    const run = vm.compileFunction(`${code}return bundle.api()`, ['require']) as (require: unknown) => Api;
    return run((name: string) => process.getBuiltinModule(name));
  },
  // With no `import` and no global `require`, it is valid as an ES module and as CommonJS. Node's single executables
  // take only the latter.
  wrap: (linked) =>
    `#!/usr/bin/env node\n${header(linked)}((require) => {\n${linked.code}bundle.main();\n})((name) => process.getBuiltinModule(name));\n`,
};

const module: Kind = {
  hasNode: false,
  entry: 'globalThis.emend = createApi(payload, code);',
  options: { platform: 'browser', inject: [join(MODULES, 'bundle/runtime/globals.js')] },
  load: (code) => vm.runInNewContext(`delete globalThis.Intl; delete globalThis.console; ${code}emend`) as Api,
  wrap: (linked) => header(linked) + linked.code,
};

const page: Kind = {
  ...module,
  async wrap(engine, { name, reading, files }, formats) {
    const part = (file: string, constants: object = {}): Promise<Linked> => {
      const define = Object.entries(constants).map(([key, value]): [string, string] => [key, JSON.stringify(value)]);
      return link(undefined, { entryPoints: [join(PAGE, file)], define: Object.fromEntries(define) });
    };
    const read = (file: string): string => readFileSync(join(PAGE, file), 'utf8');
    const [worker, style] = await Promise.all([part('worker.ts'), part('style.css')]);
    const settings = { formats, encoding: reading.encoding, file: Object.values(files)[0] };
    const main = await part('main.ts', { WORKER_CODE: engine.code + worker.code, SETTINGS: settings });
    return pageOf(read('page.html'), main.code, style.code, {
      signature: `<!-- ${SIGNATURE} -->`,
      name: escapeHtml(name),
      result: read('result.html'),
      licences: escapeHtml(licencesOf([engine, worker, main].flatMap(({ libraries }) => libraries))),
    });
  },
};

export const KINDS: Record<KindName, Kind> = { script, page, module };
