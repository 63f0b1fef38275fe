/** The line formats in all that is built on documents. */
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formatOf, readData } from '../../src/formats/index.js';
import * as env from '../../src/formats/env/index.js';
import * as ini from '../../src/formats/ini/index.js';
import * as properties from '../../src/formats/properties/index.js';
import { createMigrator, editFile, openConfig, readDocument } from '../../src/index.js';
import { configSchema } from '../../src/schema/index.js';
import { sandbox } from '../cli/sandbox.js';
import { openText, tempFile, textOf } from '../config/helpers.js';

test('stringify writes new files', () => {
  expect(env.stringify({ A: 1, B: 'x y' })).toBe("A=1\nB='x y'\n");
  expect(properties.stringify({ log: { '': 'a', level: true } })).toBe('log=a\nlog.level=true\n');
  expect(ini.stringify({ a: { k: [1, 2], l: [3] }, top: 0 })).toBe('top = 0\n\n[a]\nk = 1\nk = 2\nl = 3\n');
  expect(ini.stringify({ remote: { Up: { pushURL: 'x' } } }, { dialect: 'git' })).toBe(
    '[remote "Up"]\n\tpushURL = x\n',
  );
  for (const { stringify } of [env, properties, ini]) {
    expect(stringify({})).toBe('');
    expect(() => stringify({ a: null })).toThrow(/no way to write null/);
    expect(() => stringify([1])).toThrow(/is a map/);
  }
});

test('the quick readers know dialects and limits', async () => {
  expect(await readData(formatOf('.gitconfig'), '[A "B"]\nC\n')).toEqual({ a: { B: { c: 'true' } } });
  const deep = readData(formatOf('a.properties'), 'a.b.c=1', { limits: { maxDepth: 2 } });
  await expect(deep).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', line: 1 });
  expect(() => env.parse('A=12345', { limits: { maxBytes: 4 } })).toThrow(/larger than 4 bytes/);
});

describe.each([
  ['.env', 'V', 'OLD', '# Who\nOLD=a\nB=${OLD}\n', 'V=1\n# Who\nnew=a\nB=${new}\n'],
  ['a.properties', 'v', 'a.old', 'v=0\n! Who\na.old : a\n', 'v=1\n! Who\na.new : a\n'],
  ['a.ini', 'v', 'a.old', '[a]\nold = 1 ; Who\n', 'v = 1\n\n[a]\nnew = 1 ; Who\n'],
  ['tox.ini', 'a.v', 'a.old', '[a]\nold =\n  x\n', '[a]\nv = 1\nnew =\n  x\n'],
  ['.gitconfig', 'a.v', 'a.old', '[A]\n\tOld\n', '[A]\n\tv = 1\n\tnew\n'],
  ['a.service', 'a.V', 'a.old', '[a]\nold=1\nold=2\n', '[a]\nV=1\nnew=1\nnew=2\n'],
])('%s', (name, versionKey, path, before, after) => {
  const migrator = createMigrator({ versionKey, migrations: [{ to: 1, up: (doc) => doc.rename(path, 'new') }] });

  test('is migrated once, and rolled back', async () => {
    const file = tempFile(name, before);
    await migrator.migrate(file);
    await migrator.migrate(file);
    expect(textOf(file)).toBe(after);
    await migrator.rollback(file);
    expect(textOf(file)).toBe(before);
  });
});

describe('a schema', () => {
  const net = z.object({
    port: z.number().default(80),
    tls: z.boolean().default(false),
    hosts: z.array(z.string()).default([]),
    name: z.string().default('1'),
  });
  const schema = configSchema(z.object({ net }));
  const text = '[net]\nport = 8080\ntls = yes\nhosts = a\nname = 7\n';
  const values = { net: { port: 8080, tls: true, hosts: ['a'], name: '7' } };

  test('reads text as what it asks for, and keeps text that means the same', () => {
    const doc = ini.parse(text);
    expect(schema.read(doc)).toEqual(values);
    schema.write(doc, { net: { ...values.net, port: 81, hosts: ['a', 'b'] } });
    expect(doc.toString()).toBe('[net]\nport = 81\ntls = yes\nhosts = a\nhosts = b\nname = 7\n');
    expect(schema.check(ini.parse('[net]\nport = x\n'))).toMatchObject([{ path: ['net', 'port'], line: 2 }]);
  });

  test('generates and corrects files without the empty lists that they cannot have', async () => {
    expect(await schema.generate('ini-git')).toBe('[net]\n\tport = 80\n\ttls = false\n\tname = 1\n');
    const doc = properties.parse('net.port=x\n');
    expect(schema.correct(doc).problems).toEqual([]);
    expect(doc.toJS()).toEqual({ net: { port: '80', tls: 'false', name: '1' } });
  });

  test('does so for load and for a live config', async () => {
    const migrator = createMigrator({ versionKey: null, migrations: [] });
    expect(await migrator.load(tempFile('a.ini', text), { schema })).toEqual(values);
    const { config, file } = await openText('a.ini', text, { schema });
    config.set('net.port', 82);
    fs.appendFileSync(file, '; Mine\nhosts = b\n');
    await config.save();
    expect(textOf(file)).toBe(`${text.replace('8080', '82')}; Mine\nhosts = b\n`);
    expect(config.values.net).toMatchObject({ port: 82, hosts: ['a', 'b'] });
  });
});

test('a .properties file that is not UTF-8 is ISO-8859-1, and stays so', async () => {
  const file = tempFile('a.properties', Buffer.from('# für\na=café\n', 'latin1'));
  expect((await readDocument(file)).get('a')).toBe('café');
  await editFile(file, (doc) => doc.set('b', 'é €'));
  expect(fs.readFileSync(file, 'latin1')).toBe('# für\na=café\nb=é \\u20ac\n');
});

test('the command writes a word as the text that it is', async () => {
  const { emend, read } = sandbox({ '.env': 'A=1\n' });
  expect(await emend('set .env A 2')).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/string/) });
  await emend(['set', '.env', 'B', '[1, 2]']);
  expect(read('.env')).toBe("A=2\nB='[1, 2]'\n");
});

test.each(['.env', 'setup.cfg'])('a new project for %s passes its own golden case', async (name) => {
  const { emend } = sandbox();
  expect(await emend(['init', name])).toMatchObject({ code: 0 });
  expect(await emend('test')).toMatchObject({ code: 0 });
});

test("git's version key is found in any letter case", async () => {
  const { path: at } = sandbox({ '.gitconfig': '[a]\n\tn = 1\n' });
  const migrations = [{ to: 1, up: (doc) => doc.update('a.n', (n) => n * 1000) }];
  const migrator = createMigrator({ migrations, versionKey: 'emend.schemaVersion' });
  await migrator.migrate(at('.gitconfig'));
  expect(await migrator.load(at('.gitconfig'))).toEqual({ emend: { schemaversion: '1' }, a: { n: '1000' } });
  expect((await migrator.rollback(at('.gitconfig'))).text).toBe('[a]\n\tn = 1\n');
});

test('a live config appends in order to a key that was there once', async () => {
  const { path: at } = sandbox({ 'a.service': '[Service]\nPre=0\n' });
  const config = await openConfig(at('a.service'));
  for (const item of [1, 2]) config.append('Service.Pre', item);
  fs.appendFileSync(at('a.service'), '\n# Typed meanwhile\n');
  await config.close();
  expect(config.get('Service.Pre')).toEqual(['0', '1', '2']);
});

describe.each([
  [
    'wg0.conf',
    '[Peer]\nKey = a\n\n# Bob\n[Peer]\nKey = b\n\n[Peer]\nKey = c\n',
    'Peer[Key=a]',
    '# Bob\n[Peer]\nKey = b\n\n[Peer]\nKey = c\n',
  ],
  ['a.properties', 'a[0].k=x\n# Why\na[1].k=y\n', 'a[k=x]', '# Why\na[0].k=y\n'],
  ['setup.cfg', '[s]\na =\n  x\n  # Why\n  y\n', 's.a[=x]', '[s]\na =\n  # Why\n  y\n'],
])('%s with lists', (name, before, path, after) => {
  test("is migrated, and rolled back with its owner's comment", async () => {
    const migrations = [{ to: 1, up: (doc) => doc.remove(path) }];
    const migrator = createMigrator({ versionKey: name.endsWith('cfg') ? 's.v' : 'v', migrations });
    const file = tempFile(name, before);
    await migrator.migrate(file, { lists: true });
    expect(textOf(file).replace(/^v ?= ?1\n+/m, '')).toBe(after);
    fs.writeFileSync(file, textOf(file).replace(/Why|Bob/, 'Mine'));
    await migrator.rollback(file, { lists: true });
    expect(textOf(file)).toBe(before.replace(/Why|Bob/, 'Mine'));
  });
});

test("a rollback puts a key back into each of Spring's documents", async () => {
  const before = 'a=1\nold=1\n#---\nspring.config.activate.on-profile=dev\nold=2\n';
  const migrator = createMigrator({ versionKey: 'v', migrations: [{ to: 1, up: (doc) => doc.remove('old') }] });
  const file = tempFile('application.properties', before);
  await migrator.migrate(file);
  fs.writeFileSync(file, textOf(file).replace('a=1', 'a=2'));
  await migrator.rollback(file);
  expect(textOf(file)).toBe(before.replace('a=1', 'a=2'));
});
