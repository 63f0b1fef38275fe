import { expect, test } from 'vitest';
import { FORMAT_WORDS, formatOf, isSearchedName, loadFormat, nameOfFormat, readData } from '../../src/formats/index.js';

const wordOf = (file, text?) => nameOfFormat(formatOf(file, {}, text));

// prettier-ignore
test.each(Object.entries({
  toml: ['Pipfile', 'config.toml.example', 'Cargo.lock', '/etc/telegraf/telegraf.conf'],
  yaml: ['app.yml.dist', '.clang-format', 'CITATION.cff', 'a.yaml.local.bak', '.kube/config', 'chart/templates/a.yaml'],
  'yaml-template': ['a.yml.j2', 'values.yaml.gotmpl'],
  json: ['.env.json', 'a.json.sample', 'composer.lock'],
  jsonc: ['a.code-workspace'],
  hocon: ['app.conf', 'app.conf.dist', '/home/me/systemd/app/src/app.conf'],
  env: ['.env', 'a/.ENV.local', 'prod.env', 'app.env.example', 'env.example', '/etc/default/grub'],
  properties: ['A.Properties', 'a.properties.template', 'zoo.cfg'],
  ini: ['app.INI', 'my.cfg', 'not-setup.cfg'],
  'ini-python': ['Setup.cfg', 'a\\tox.ini', '.flake8', 'pip.conf', 'extra.repo', '/root/.aws/credentials'],
  'ini-pylint': ['.pylintrc', 'supervisord.conf', '/etc/supervisor/conf.d/a.conf'],
  'ini-git': ['.gitconfig', 'work.gitconfig', '.GitModules', 'repo/.git/config', '.gitconfig.local'],
  'ini-systemd': ['a.service', 'a.TIMER', 'a.service.d/override.conf', 'journald.conf', '/etc/systemd/system.conf'],
  'ini-php': ['php.ini', 'php.ini-production', '.user.ini', '/etc/php/8.2/fpm/conf.d/20-a.ini', '/etc/php/8.2/fpm/pool.d/www.conf'],
  'ini-mysql': ['my.cnf', 'my.ini', '50-server.cnf'],
  'ini-npm': ['.npmrc'],
  'ini-desktop': ['a.desktop', 'NetworkManager.conf'],
  'ini-samba': ['smb.conf'],
  'ini-editorconfig': ['.editorconfig'],
  'ini-wireguard': ['wg0.conf'],
  'ini-flat': ['sysctl.conf', '/etc/sysctl.d/99-a.conf'],
  'ini-rabbitmq': ['rabbitmq.conf'],
  'ini-postgresql': ['postgresql.conf', 'postgresql.auto.conf'],
}))('%s is known by its file names', (word, files) => {
  expect(files.map((file) => wordOf(file))).toEqual(files.map(() => word));
});

test.each([
  ['.shedrc', '// Mine\n{ "a": 1 }\n', 'json'],
  ['.shedrc', '\uFEFFa: 1\r\nb:\r\n  - c\r\n', 'yaml'],
  ['.shedrc', 'a = "b"\n', 'toml'],
  ['.shedrc', 'a = b c\n', 'ini-flat'],
  ['.envrc', 'export A="one\ntwo"\n', 'env'],
  ['config', '[a]\nb = 1\n', 'ini'],
  ['a.conf', '[a]\nb = 1\n', 'ini'],
  ['a.conf', '#[a]\n#b=1\n', 'ini'],
  ['a.conf', '[a]\nb = "c"\n', 'toml'],
  ['a.conf', 'storage:\n  path: /var\n', 'yaml'],
  ['a.conf', 'PORT=1\nHOST="a"\n', 'env'],
  ['a.conf', 'url = http://a/b\n', 'ini-flat'],
  ['a.conf', 'vm.swappiness = 1\n', 'ini-flat'],
  ['a.conf', '[Interface]\n[Peer]\n', 'ini-wireguard'],
  ['a.conf', 'quiet\nserver=a\n', 'ini'],
  ['a.cfg', 'a: 1\n', 'yaml'],
  ['a.cfg', '[a]\nb = "c"\n', 'ini'],
  ['a.ini', '[a]\nb: 1\n', 'ini-python'],
  ['a.ini', '[a]\nb =\n  run this\n  and that\n', 'ini'],
  ['a.ini', '[PHP]\n', 'ini-php'],
  ['a.cnf', '[ req ]\nbits = 1\n', 'ini'],
  ['templates/a.yaml', 'a: {{ .Values.a }}\n', 'yaml-template'],
  ['templates/a.yaml', 'a: ${{ parameters.a }}\n', 'yaml'],
])('%s with %j is %s', (file, text, word) => {
  expect(wordOf(file, text)).toBe(word);
});

test.each([
  'a.b = 1\nc = word\n',
  'a: 1\nb: "x=y:z"\n',
  'a = 1e+5 // see: this\n',
  'a =\n  [1]\n',
  'a = [\n  [1]\n]\n',
  'PORT=1\nhost=a\n',
  'include "other"\n',
  'q = """\n[a]\nSELECT b FROM c;\n"""\n',
  '# db {\n#   url=a\n# }\n',
  '# Nothing yet\n',
])('HOCON stays HOCON: %j', (text) => {
  expect(wordOf('a.conf', text)).toBe('hocon');
});

test('HOCON stays HOCON under the name of another program', () => {
  expect(wordOf('redis.conf', 'redis.host = a\n')).toBe('hocon');
  expect(wordOf('postgresql.conf', 'db {\n  url = a\n}\n')).toBe('hocon');
});

test.each([
  ['redis.conf', '# port 6379\n'],
  ['cache.conf', 'port 6379\nsave 60 1\n'],
  ['site.conf', 'server {\n  listen 80;\n}\n'],
  ['site.conf', '<VirtualHost *:80>\n  ServerName a\n</VirtualHost>\n'],
  ['proxy.cfg', 'global\n  maxconn 100\n'],
  ['hosts.cfg', 'define host {\n  use generic\n}\n'],
  ['logs.conf', '[INPUT]\n  Name cpu\n'],
  ['realms.conf', '[realms]\n  A = {\n    kdc = a\n  }\n'],
  ['pipe.conf', 'input {\n  file { path => "a" }\n}\n'],
  ['mod.cfg', 'general {\n  B:x=true\n}\n'],
  ['.bashrc', 'export A=1\nalias x=y\n'],
  ['run', '#!/bin/sh\nA=1\n'],
  ['notes', 'What to buy\n'],
  ['notes.txt', 'a: 1\n'],
  ['a.ini.j2', '[a]\n'],
  ['app.env.ts', ''],
  ['.env.d.ts', ''],
])('%s with %j is refused, with all the formats to choose from', (file, text) => {
  expect(() => formatOf(file, {}, text)).toThrow(`--format, one of ${FORMAT_WORDS.join(', ')}`);
});

test('the whole path counts, and messages have the name', () => {
  expect(nameOfFormat(formatOf('override.conf', { path: '/etc/a.service.d/override.conf' }))).toBe('ini-systemd');
  expect(() => formatOf('a.txt', { path: '/etc/a.txt' })).toThrow(/^a\.txt: /);
});

test('a parse error tells of a guess, and only of that', async () => {
  await expect(readData(formatOf('a.conf'), 'a {\n')).rejects.toThrow(
    /read as hocon, because its name ends in \.conf.*--format/,
  );
  const text = '[a]\nb: 1\nb: 2\n';
  const { parse } = await loadFormat(formatOf('a.ini', {}, text));
  expect(() => parse(text)).toThrow(/^line 3:1: .*read as ini-python, because it has sections, and keys with a colon/);
  await expect(readData(formatOf('a.conf', { format: 'hocon' }), 'a {\n')).rejects.not.toThrow(/--format/);
});

test('each word names a format that has just that word', () => {
  expect(FORMAT_WORDS.map((format) => nameOfFormat(formatOf(undefined, { format })))).toEqual(FORMAT_WORDS);
});

test('a search takes fewer names than can be read', () => {
  const taken = ['a.yml', 'a.conf', '.env.local', '.pylintrc', 'a.service', '.editorconfig', 'a/.git/config'];
  const others = ['.prettierrc', 'a.yml.dist', 'my.cnf', 'Pipfile', 'a.desktop', 'a.yml.j2', '.env.ts'];
  expect([...taken, ...others].filter((file) => isSearchedName(file))).toEqual(taken);
  expect(taken.filter((file) => isSearchedName(file, 'hocon'))).toEqual(['a.conf']);
});

test.each([
  ['app.conf', 'port = 1\n', 'x.y', 1, 1],
  ['app.conf', 'port = 1\n', 'url', 'http://a', 1],
  ['app.conf', 'port = 1\n', 'port', 2, 0],
  ['app.conf', 'name = "a"\n', 'x.y', 1, 0],
  ['application.conf', 'port = 1\n', 'x.y', 1, 0],
])('%s with %j may not be HOCON: setting %s to %j gives %i warnings', async (file, text, path, value, count) => {
  const doc = (await loadFormat(formatOf(file, {}, text))).parse(text);
  doc.set(path, value);
  expect(doc.changes.flatMap(({ problems }) => problems)).toMatchObject(
    Array(count).fill({ code: 'READ_DIFFERENTLY' }),
  );
});
