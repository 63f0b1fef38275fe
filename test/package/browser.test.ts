/** The format entry points and `emend/text` need nothing but the language. */
import vm from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from './manifest.js';

const EDITS = {
  toml: ['# Who\nhost = "é" # short\nport = 80\n', '# Who\nname = "é" # short\nport = 8080\ntags = ["a", "b"]\n'],
  yaml: ['# Who\nhost: é # short\nport: 80\n', '# Who\nname: é # short\nport: 8080\ntags:\n  - a\n  - b\n'],
  json: [
    '{\n  // Who\n  "host": "é",\n  "port": 80\n}\n',
    '{\n  // Who\n  "name": "é",\n  "port": 8080,\n  "tags": ["a", "b"]\n}\n',
  ],
  hocon: ['# Who\nhost = é // short\nport = 80\n', '# Who\nname = é // short\nport = 8080\ntags = ["a", "b"]\n'],
};

const program = (format) => `
  import { parse, stringify } from 'emend/${format}';
  const doc = parse(source);
  doc.rename('host', 'name');
  doc.set('port', 8080);
  doc.set('tags', ['a', 'b']);
  result.text = doc.toString();
  result.diff = doc.diff();
  result.port = parse(stringify(doc.toJS())).get('port');
  try { parse('{ a = [') } catch (error) { result.code = error.code }
`;

async function runInBrowser(contents, source) {
  // For this platform, esbuild refuses to resolve a module of Node.
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  expect(warnings).toEqual([]);
  expect(Object.values(metafile.outputs).flatMap((output) => output.imports)).toEqual([]);

  const result = {};
  vm.runInNewContext(outputFiles[0].text, { source, result, TextEncoder, TextDecoder });
  await result.done;
  return result;
}

test.for(Object.keys(EDITS))('emend/%s bundles for a browser, and edits a file there', async (format) => {
  const [source, expected] = EDITS[format];
  expect(await runInBrowser(program(format), source)).toEqual({
    text: expected,
    diff: expect.stringMatching(/^\+.*8080/m),
    port: 8080,
    code: 'PARSE_ERROR',
  });
});

test.for(['env', 'properties', 'ini'])('emend/%s bundles for a browser, and edits a file there', async (format) => {
  const contents = `
    import { parse } from 'emend/${format}';
    const doc = parse(source);
    doc.rename('host', 'name');
    doc.set('port', 8080);
    result.text = doc.toString();`;
  expect(await runInBrowser(contents, '# Who\nhost=é\nport=80\n')).toEqual({ text: '# Who\nname=é\nport=8080\n' });
});

test('emend/text bundles for a browser, and migrates a text there', async () => {
  const operations = `operations:
    - { op: rename_field, from: host, to: name }
    - { op: transform, path: port, expr: value + 8000 }
    - { op: remove_where, path: tags, match_mode: regex, where: 'o.*' }`;
  const contents = `
    import { migrateText, parseMigration } from 'emend/text';
    const migrations = [parseMigration(${JSON.stringify(operations)}, { name: '1.yaml' })];
    const reading = [{ to: 1, up: (doc, { fs }) => fs.exists('other') }];
    result.done = Promise.all([
      migrateText(source, { migrations, format: 'toml' }),
      migrateText(source, { migrations: reading, format: 'toml' }).catch((error) => error.message),
    ]);`;
  const [{ text }, refusal] = await (
    await runInBrowser(contents, 'host = "a" # short\nport = 80\ntags = ["old", "b"]\n')
  ).done;
  expect(text).toBe('version = 1\nname = "a" # short\nport = 8080\ntags = ["b"]\n');
  expect(refusal).toMatch(/give the option `fs`/);
});
