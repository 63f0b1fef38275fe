/** Values that are written in the INI of one program, as that program reads them. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/formats/ini/index.js';
import { AWKWARD } from './dialects.js';
import { randomOf, rounds } from './random.js';
import { eachFile, has } from './readers.js';

const run = (program, args, texts) =>
  JSON.parse(execFileSync(program, args, { input: JSON.stringify(texts), encoding: 'utf8' }));
const lessLineEnd = (outputs) => outputs.map((output) => output?.replace(/\n$/, ''));

const PHP = `echo json_encode(array_map(fn($t) => @parse_ini_string($t, true)['s']['k'] ?? null, json_decode(file_get_contents('php://stdin'))));`;
const PYLINT = `import configparser, json, sys
def read(text):
    parser = configparser.RawConfigParser(inline_comment_prefixes=('#', ';'))
    parser.read_string(text)
    return parser['s']['k']
print(json.dumps([read(text) for text in json.loads(sys.stdin.buffer.read())]))`;
const GLIB = `import json, sys
from gi.repository import GLib
def read(text):
    file = GLib.KeyFile()
    file.load_from_data(text, len(text.encode()), 0)
    return file.get_string('s', 'k')
print(json.dumps([read(text) for text in json.loads(sys.stdin.buffer.read())]))`;
const hasGlib = has('/usr/bin/python3', ['-c', 'from gi.repository import GLib']);
const POSTGRES = (fs.existsSync('/usr/lib/postgresql') ? fs.readdirSync('/usr/lib/postgresql') : [])
  .map((version) => `/usr/lib/postgresql/${version}/bin/postgres`)
  .find(fs.existsSync);
const NPM_INI = join(dirname(fs.realpathSync(process.execPath)), '../lib/node_modules/npm/node_modules/ini');

/** `read` gives the value of `k` in each text. `differs` matches values of which the program changes even the plain text. */
const PROGRAMS = {
  php: {
    isThere: has('php'),
    olds: ['k = x', 'k = "x" ; c', "k='x'", 'k = "C:\\x\\"'],
    pieces: ['none', ' on', '${', '}', '{', '|', '^', ')'],
    read: (texts) => run('php', ['-r', PHP], texts),
  },
  mysql: {
    isThere: has('my_print_defaults'),
    olds: ['k=x', 'k = "x" # c', "k='a\\tb'", 'k'],
    read: (texts) =>
      lessLineEnd(eachFile(texts, 'my_print_defaults --defaults-file=./$f s')).map((one) => one?.replace(/^--k=?/, '')),
  },
  npm: {
    isThere: fs.existsSync(NPM_INI),
    olds: ['k=x', 'k="x"', 'k=x ; c', 'k=a\\;b'],
    read: (texts) => texts.map((text) => createRequire(import.meta.url)(NPM_INI).parse(text).s.k),
  },
  pylint: {
    isThere: has('python3'),
    olds: ['k=x', 'k = x  # c', 'k=a, # c\n  b ; d'],
    read: (texts) => run('python3', ['-c', PYLINT], texts),
  },
  desktop: {
    isThere: hasGlib,
    olds: ['k=x', 'k=a\\sb'],
    differs: /\\;/,
    read: (texts) => run('/usr/bin/python3', ['-c', GLIB], texts),
  },
  editorconfig: {
    isThere: has('editorconfig'),
    olds: ['k = x'],
    // Cores older than version 0.15 of the specification still see comments there.
    differs: /(?:^|\s)[#;]/,
    read: (texts) => lessLineEnd(eachFile(texts, 'editorconfig -f $f "$PWD/s"')).map((one) => one?.replace(/^k=/, '')),
  },
  postgresql: {
    isThere: !!POSTGRES,
    header: '',
    key: 'a.k',
    olds: ['a.k = x', "a.k 'it''s\\t' # c"],
    read: (texts) => lessLineEnd(eachFile(texts, `${POSTGRES} -C a.k -D . --config-file="$PWD/$f"`)),
    count: 60,
  },
  samba: {
    isThere: has('testparm'),
    olds: ['k = x'],
    // It makes one space of several, and drops quotes around some settings.
    differs: /\s\s|\t|^"|"$/,
    read: (texts) =>
      lessLineEnd(
        eachFile(
          texts.map((text) => text.replace('[s]\nk', '[s]\ncomment')),
          'testparm -s --section-name=s --parameter-name=comment ./$f 2>/dev/null',
        ),
      ),
    count: 20,
  },
};

describe.each(Object.keys(PROGRAMS))('%s', (dialect) => {
  const { isThere, olds, pieces = [], differs, read, count = 150, header = '[s]\n', key = 's.k' } = PROGRAMS[dialect];

  test.skipIf(!isThere)('the program reads old and new values as Emend does', () => {
    const docs = olds.map((old) => parse(`${header}${old}\n`, { dialect }));
    for (let seed = 0; seed < rounds(count); seed++) {
      const random = randomOf(seed);
      const doc = parse(`${header}${random.pick(olds)}\n`, { dialect });
      const value = random.pick(['', '', doc.get(key)]) + random.text(4, [...AWKWARD, ...pieces]);
      if (differs?.test(value)) continue;
      try {
        doc.set(key, value);
        docs.push(doc);
      } catch (error) {
        if (error.code !== 'UNSUPPORTED_VALUE') throw error;
      }
    }
    expect(docs.length).toBeGreaterThan(count / 4);
    const real = read(docs.map(String));
    expect(docs.flatMap((doc, at) => (real[at] === doc.get(key) ? [] : [[String(doc), real[at]]]))).toEqual([]);
  });
});
