/** The format entry points need nothing but the language. */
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

test.for(Object.keys(EDITS))('emend/%s bundles for a browser, and edits a file there', async (format) => {
  // For this platform, esbuild refuses to resolve a module of Node.
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents: program(format), resolveDir: ROOT },
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  expect(warnings).toEqual([]);
  expect(Object.values(metafile.outputs).flatMap((output) => output.imports)).toEqual([]);

  const [source, expected] = EDITS[format];
  const result = {};
  vm.runInNewContext(outputFiles[0].text, { source, result });
  expect(result).toEqual({
    text: expected,
    diff: expect.stringMatching(/^\+.*8080/m),
    port: 8080,
    code: 'PARSE_ERROR',
  });
});
