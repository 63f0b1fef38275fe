import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, sandbox } from '../cli/sandbox.js';
import { ROOT } from '../package/manifest.js';
import { DECLARATIVE, IN_CODE, NEW, OLD, RENAME, bundled, moduleOf, onPath } from './projects.js';

test.for([
  ['declarative steps', DECLARATIVE],
  ['a step in code', IN_CODE],
])('a module with %s upgrades, and rolls back around an edit', async ([, files]) => {
  const emend = await moduleOf(files);
  const { text, diff, warnings, undo } = await emend.upgrade(OLD);
  expect([text, warnings.length, emend.latest]).toEqual([NEW, 0, 2]);
  expect(diff).toContain('+wait = 5000');
  expect((await emend.rollback(text.replace('ours', 'mine'), undo)).text).toBe(OLD.replace('ours', 'mine'));
  await expect(emend.upgrade('a = = 1')).rejects.toMatchObject({ code: 'PARSE_ERROR', line: 1 });
  await expect(emend.upgrade(7)).rejects.toMatchObject({ code: 'BAD_USAGE' });
});

test('a TOML module with no expressions is under 400 KB, and says which formats it lacks', async () => {
  const out = await bundled(RENAME, 'up.js --as module');
  expect(out.bytes('up.js').length).toBeLessThan(400_000);
  await expect((await moduleOf(RENAME)).upgrade('host: a\n', { format: 'yaml' })).rejects.toMatchObject({
    code: 'UNKNOWN_FORMAT',
    reason: expect.stringContaining('only for toml'),
  });
});

test.for([
  ['values of each kind', `{ a: 1.0, "b c": [1, -2, true], d: "\\"\\t\\x7f日", e: {} }`],
  ['numbers whose spelling only their own format keeps', '[0o644, 0xFF, 1e3, +1]'],
])('a YAML migration with %s gives what it gives unbundled', async ([, value]) => {
  const operations = `# A comment\n\noperations:\n  - op: set_value\n    path: x\n    value: ${value}\n\n  - { op: append, path: y, value: 1 }\n`;
  const files = { 'emend.toml': 'format = "toml"\n', 'migrations/1.yaml': operations };
  const { stdout } = await sandbox(files).emend('migrate -', { input: 'y = []\n' });
  const emend = await moduleOf(files);
  expect((await emend.upgrade('y = []\n')).text).toBe(stdout);
  await expect(emend.upgrade('y = 1\n')).rejects.toMatchObject({ reason: expect.stringContaining('1.yaml:8: append') });
});

test.for([
  ['a guard', `operations: [{ op: set_value, path: a, value: y, when: "value == 'x'" }]`, 'a = "y"'],
  ['a pattern', 'operations: [{ op: replace, path: a, pattern: "x+", with: y }]', 'a = "y"'],
  ['a pattern in an expression', `operations: [{ op: transform, path: a, expr: "value.matches('x')" }]`, 'a = true'],
  [
    'a document in a string',
    'operations: [{ op: set_value, path: k, value: 2, within: { path: b, format: json } }]',
    '"k": 2',
  ],
])('a module has the part that %s needs', async ([, migration, expected]) => {
  const emend = await moduleOf({ 'emend.toml': 'format = "toml"\n', 'migrations/1.yaml': migration });
  expect((await emend.upgrade(`a = "x"\nb = '{ "k": 1 }'\n`)).text).toContain(expected);
});

test('default files go along: a module and a script merge them, and make a missing config', async () => {
  const files = {
    'emend.toml': 'defaults_dir = "defaults"\n',
    'defaults/1.toml': '# Where\nhost = "a"\nwait = 5\n',
    'defaults/2.toml': '# Where\nhost = "a"\nwait = 9\n# How often\ntries = 3\n',
  };
  const old = 'version = 1\n# Where\nhost = "mine"\nwait = 5\n';
  const upgraded = 'version = 2\n# Where\nhost = "mine"\nwait = 9\n# How often\ntries = 3\n';
  const module = await bundled(files, 'up.js --as module');
  expect(module.bytes('up.js').length).toBeLessThan(400_000);
  const emend = await moduleOf(files);
  const { text, undo } = await emend.upgrade(old);
  expect([text, (await emend.rollback(text, undo)).text]).toEqual([upgraded, old]);
  expect((await emend.upgrade(null)).text).toBe(upgraded.replace('mine', 'a'));

  const script = await bundled(files, 'up.mjs');
  script.write('app.toml', old);
  await script.run(process.execPath, ['up.mjs', 'migrate', 'app.toml']);
  expect(script.read('app.toml')).toBe(upgraded);
});

test('after a conversion, a text is known by its version and not only by what parses', async () => {
  const emend = await moduleOf({
    'emend.toml': '[files]\nconfig = "app.yaml"\n',
    'migrations/1.yaml': 'format: { from: json, to: yaml }\n',
    'migrations/2.yaml': 'operations:\n  - { op: rename_field, from: a, to: b }\n',
  });
  const old = '{\n  "a": [1]\n}\n';
  const { text, undo, files } = await emend.upgrade(old);
  expect(files.config).toMatchObject({ file: 'app.yaml', formerFile: 'app.json', format: 'yaml' });
  expect(text).toMatch(/^version: 2\nb:/);
  expect((await emend.upgrade('version: 1\na: 1\n')).text).toBe('version: 2\nb: 1\n');
  expect((await emend.rollback(text, undo)).text).toBe(old);
});

test('a config of several files goes in and comes out by key', async () => {
  const emend = await moduleOf({
    'emend.toml': '[files]\napp = "$UNSET/app.toml"\ndb = "db.yaml"\n',
    'migrations/1.yaml': 'operations:\n  - { op: move_field, from: app.host, to: db.host }\n',
  });
  const { files, undo } = await emend.upgrade({ db: null, app: 'port = 1\nhost = "a" # ours\n' });
  expect([files.app.text, files.db.text]).toEqual([
    'version = 1\nport = 1\n',
    expect.stringMatching(/^host: .* # ours\n$/),
  ]);
  const back = await emend.rollback({ app: files.app.text, db: files.db.text }, undo);
  expect(back.text).toBe('port = 1\nhost = "a" # ours\n');
  await expect(emend.upgrade('port = 1\n')).rejects.toMatchObject({ reason: expect.stringContaining('{ app, db }') });
});

/** Those whose config is one file. */
const EXAMPLES = fs.readdirSync(join(ROOT, 'examples')).filter((name) => {
  const has = (file) => fs.existsSync(join(ROOT, 'examples', name, file));
  return has('emend.toml') && has('golden') && name !== 'setup-cfg';
});

describe.skipIf(!onPath('qjs'))('in QuickJS (needs qjs on PATH)', () => {
  /** The new text, and what a rollback makes of that, for each input. */
  async function inQuickJs(out, inputs) {
    out.write(
      'main.js',
      `(async () => {
        const results = [];
        for (const [text, file] of ${JSON.stringify(inputs)}) {
          const result = await emend.upgrade(text, { file });
          const back = await emend.rollback(result.text, result.undo, { file: Object.values(result.files)[0].file });
          results.push([result.text, back.text]);
        }
        return results;
      })().catch((error) => error + error.stack).then((results) => print(JSON.stringify(results)));`,
    );
    const { stdout, stderr } = await out.run('qjs', ['--include', 'up.js', 'main.js']);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }

  test.for(EXAMPLES)('the example %s gives its golden files, and takes them back', async (name) => {
    const [out, golden] = [sandbox(), join(ROOT, 'examples', name, 'golden')];
    await out.emend(['bundle', 'up.js', '--as', 'module', '--config-dir', join(golden, '..')]);
    const cases = fs.readdirSync(golden).flatMap((folder) => {
      const find = (stem) => fs.readdirSync(join(golden, folder)).find((file) => file.startsWith(stem));
      const read = (stem) => fs.readFileSync(join(golden, folder, find(stem)), 'utf8');
      return find('case') ? [] : { file: find('input'), input: read('input'), expected: read('expected') };
    });
    expect(cases.length).toBeGreaterThan(0);
    const inputs = cases.map(({ input, file }) => [input, file]);
    expect(await inQuickJs(out, inputs)).toEqual(cases.map(({ input, expected }) => [expected, input]));
  });

  test('every format, wide characters, sorting, patterns and bytes come out as in Node', async () => {
    const operations = `operations:
      - { op: rename_field, from: s.a, to: longer, optional: true }
      - { op: transform, path: s.b, expr: 'string(bytes(value)) + string(size(bytes(value)))', optional: true }
      - { op: remove_where, path: tags, match_mode: regex, where: '\\p{Lu}.*', optional: true }
      - { op: add_field, path: ports.9, default: x, position: sorted, optional: true }`;
    const inputs = Object.entries({
      'a.toml':
        'tags = ["Éa", "b"]\n[s]\na = "👩‍👩‍👧 é🇸🇪" # one\nb = "日本語😀"   # two\nc = 1          # three\n[ports]\n8 = 1\n10 = 1\n',
      'a.yaml': 's:\n  a: 1 # one\n  b: é\n',
      'a.jsonc': '{\n  // One\n  "s": { "a": 1, "b": "é" },\n}\n',
      'a.hocon': 's { a = 1, b = é }\nc = ${s.a}\n',
      'a.properties': '# One\ns.a=1\ns.b=\\u00e9\n',
      'a.ini': '[s]\n; One\na = 1\nb = é\n',
      '.env': '# One\nA=1\n',
    }).map(([file, text]) => [text, file]);
    const files = { 'migrations/1.yaml': operations };
    const inNode = sandbox({ ...files, ...Object.fromEntries(inputs.map(([text, file]) => [file, text])) });
    expect((await inNode.emend(['migrate', ...inputs.map(([, file]) => file)])).code).toBe(0);
    const results = await inQuickJs(await bundled(files, 'up.js --as module'), inputs);
    expect(results).toEqual(inputs.map(([text, file]) => [inNode.read(file), text]));
  });

  test.skipIf(!onPath('cc') || !onPath('make'))('the C example upgrades its config with nothing on PATH', async () => {
    const box = sandbox();
    fs.cpSync(join(ROOT, 'examples/embedded-c'), box.path('.'), { recursive: true });
    const made = await box.run('make', ['--always-make', `EMEND="${process.execPath}" "${BIN}"`]);
    expect(made.code, made.stderr).toBe(0);
    const shed = (...args) => box.run(box.path('shed'), args, { env: { PATH: '' } });
    const [old, expected] = ['input', 'expected'].map((name) => box.read(`golden/first-release/${name}.toml`));
    box.write('shed.toml', old);
    expect(await shed()).toMatchObject({ code: 0, stderr: expect.stringContaining('shed.toml:5:1: Passwords') });
    expect(box.read('shed.toml')).toBe(expected);
    expect((await shed()).stdout).toBe('shed.toml is up to date\n');
    box.write('shed.toml', expected.replace('8_443', '9_443'));
    await shed('--rollback');
    expect(box.read('shed.toml')).toBe(old.replace('8_443', '9_443'));
  });
});
