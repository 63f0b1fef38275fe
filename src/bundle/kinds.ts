/** The three kinds of bundle. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import vm from 'node:vm';
import type { BuildOptions } from 'esbuild';
import { FORMAT_WORDS, type FormatName, formatOf } from '../formats/index.js';
import { extensionsOf } from '../migrate/text/format-change.js';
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
  wrap(linked: Linked, payload: Payload, formats: readonly FormatName[]): string | Promise<string>;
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

/** What page/main.ts knows of the project. */
function settingsOf({ reading, files, usualFormat }: Payload, formats: readonly FormatName[]): object {
  const words = FORMAT_WORDS.filter((format) => formats.includes(formatOf(undefined, { format }).name));
  const format = reading.format ?? usualFormat;
  return {
    choices: format || Object.keys(files).length ? [] : words,
    format,
    encoding: reading.encoding,
    extensions: Object.fromEntries([...words, format ?? []].flat().map((word) => [word, extensionsOf(word)[0]])),
  };
}

const page: Kind = {
  ...module,
  load: (code) => vm.runInNewContext(`${code}emend`) as Api,
  async wrap(engine, payload, formats) {
    const part = (file: string, constants: object = {}): Promise<Linked> => {
      const define = Object.entries(constants).map(([key, value]): [string, string] => [key, JSON.stringify(value)]);
      return link(undefined, { entryPoints: [join(PAGE, file)], define: Object.fromEntries(define) });
    };
    const read = (file: string): string => readFileSync(join(PAGE, file), 'utf8');
    const [worker, style] = await Promise.all([part('worker.ts'), part('style.css')]);
    const [name, settings] = [escapeHtml(payload.name), settingsOf(payload, formats)];
    const main = await part('main.ts', { WORKER_CODE: engine.code + worker.code, SETTINGS: settings });
    return pageOf(read('page.html'), main.code, style.code, {
      signature: `<!-- ${SIGNATURE} -->`,
      title: `<title>${name} config upgrade</title>`,
      name,
      result: read('result.html'),
      licences: escapeHtml(licencesOf([engine, worker, main].flatMap(({ libraries }) => libraries))),
    });
  },
};

export const KINDS: Record<KindName, Kind> = { script, page, module };
