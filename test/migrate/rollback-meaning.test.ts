import { describe, expect, test } from 'vitest';
import { failure } from './helpers.js';
import { rollback } from './typed-rollback.js';

/** The owner's edit shows in the original just as it was typed, or as `expected` has it. */
const shows = (cases) =>
  test.each(cases)('%s', async (_, extension, text, up, [from, to], expected = text.replace(from, () => to)) => {
    expect(await rollback(extension, text, up, [from, to])).toBe(expected);
  });

const renameHost = (doc) => doc.rename('host', 'address');
const addDb = (doc) => doc.set('db', { pool: 4 });

describe('what the owner wrote beyond the data stays', () => {
  shows([
    ['a tag on a renamed key', 'yaml', 'host: a\n', renameHost, [' a\n', ' !env a\n']],
    ['a tag on a moved key', 'yaml', 'host: a\nb: 1\n', (doc) => doc.move('host', 'net.host'), [' a\n', ' !env a\n']],
    ['an anchor and its alias', 'yaml', 'host: a\n', renameHost, [' a\n', ' &h a\nmine: *h\n']],
    [
      'an override of a renamed key',
      'conf',
      'host = a\nport = 80\n',
      renameHost,
      ['port', 'address = ${?HOST}\nport'],
      'host = a\nhost = ${?HOST}\nport = 80\n',
    ],
    [
      'a substitution of a renamed key',
      'conf',
      'host = a\nport = 80\n',
      renameHost,
      ['80\n', '80\nurl = ${address}"/x"\n'],
      'host = a\nport = 80\nurl = ${host}"/x"\n',
    ],
    ['an overridden definition of a renamed key', 'conf', 'host = a\nhost = b\n', renameHost, ['= a', '= typed']],
    [
      'an include in an added block',
      'conf',
      'port = 80\n',
      addDb,
      ['pool = 4', 'pool = 4\n  include "x"'],
      'port = 80\ndb {\n  include "x"\n}\n',
    ],
    [
      'an optional key in an added block',
      'conf',
      'port = 80\n',
      addDb,
      ['pool = 4', 'pool = 4\n  url = ${?U}'],
      'port = 80\ndb {\n  url = ${?U}\n}\n',
    ],
  ]);

  test.each([
    ['a tag on an added value', 'yaml', 'a: 1\n', (doc) => doc.set('t', 'T'), ['t: ', 't: !env '], ['t']],
    ['a tag on an added map', 'yaml', 'a: 1\n', addDb, ['db:', 'db: !pool'], ['db']],
    ['an anchor on an added value', 'yaml', 'a: 1\n', (doc) => doc.set('t', 'T'), ['t: T', 't: &t T\nu: *t'], ['t']],
    ['a tag on a changed value', 'yaml', 'a: x\n', (doc) => doc.set('a', 'z'), ['a: z', 'a: !env z'], ['a']],
    [
      'an override of an added value',
      'conf',
      'a = 1\n',
      addDb,
      ['pool = 4', 'pool = 4\n  pool = ${?P}'],
      ['db', 'pool'],
    ],
    ['a substitution of an added value', 'conf', 'a = 1\n', addDb, ['a = 1', 'a = 1\nb = ${db.pool}'], ['db']],
    [
      'a definition that an added one overrides',
      'conf',
      'a = 1\n',
      addDb,
      ['pool = 4', 'pool = 9\n  pool = 4'],
      ['db', 'pool'],
    ],
  ])('or blocks: %s', async (_, extension, text, up, edit, path) => {
    expect(await failure(rollback(extension, text, up, edit))).toMatchObject({ code: 'ROLLBACK_BLOCKED', path });
  });

  test('an override of a changed value', async () => {
    const up = (doc) => doc.set('a', 2);
    expect(await rollback('conf', 'a = 1\n', up, ['a = 2', 'a = 2\na = ${?A}'])).toBe('a = 1\na = ${?A}\n');
  });
});

describe('what comes back is written as it was', () => {
  /** Moving the neighbours leaves nothing for a merge of lines to hold on to. */
  const swapped = (a, b) => [a + b, b + a];
  test.each([
    ['yaml', 'pw: !secret db', (doc) => doc.remove('pw')],
    ['yaml', 'pw: !secret db', (doc) => doc.set('pw', 5)],
    ['yaml', 'pw: !secret db', (doc) => doc.remove('pw') + doc.set('pw', 'db')],
    ['yaml', 'mode: 0x1F', (doc) => doc.remove('mode') + doc.set('mode', 31)],
    ['yaml', 'v: 3.10', (doc) => doc.set('v', 'new')],
    ['yaml', 'l: [!a x, 0x10]', (doc) => doc.set('l', [])],
    ['yaml', 'ref: *a', (doc) => doc.remove('ref')],
    ['yaml', 'ref: *a', (doc) => doc.set('ref', 5)],
    ['conf', 'ref = ${a}"/x"', (doc) => doc.remove('ref')],
    ['conf', 'ref = ${a}"/x"', (doc) => doc.set('ref', 5)],
    ['conf', 'opt = ${?OPT}', (doc) => doc.remove('opt')],
    ['conf', 'port = 80\nport = ${?PORT}', (doc) => doc.remove('port')],
    ['toml', 'n = 1_000', (doc) => doc.set('n', 'x')],
  ])('%s: %s', async (extension, line, up) => {
    const [a, b, c] =
      extension === 'yaml' ? ['a: &a one\n', 'b: 2\n', 'c: 3\n'] : ['a = "one"\n', 'b = 2\n', 'c = 3\n'];
    const step = (doc) => up(doc) + doc.move('c', 'c', { before: 'b' }) + doc.set('b', 7);
    const seven = b.replace('2', '7');
    const result = await rollback(
      extension,
      `${a}${b}${line}\n${c}`,
      step,
      swapped(c, `${seven}`).with(1, `# Mine.\n${seven}# Too.\n${c}`),
    );
    expect(result).toContain(`\n${line}\n`);
    expect(result).toContain('# Mine.\n');
  });
});

test('a substitution that was written out comes back, and the comment typed into it stays', async () => {
  const text = 'a = [1, 2]\nb = ${a}\n';
  const result = await rollback('conf', text, (doc) => doc.remove('b[0]'), ['[2]', '[\n  # Mine.\n  2\n]']);
  expect(result).toBe('a = [1, 2]\n# Mine.\nb = ${a}\n');
});

describe('every kind of edit is taken back', () => {
  const MARKED = '# --- Net ---\nhost = "a"\n\n# BEGIN tls\ncert = "c"\n# END tls\n\n# --- Log ---\nlevel = "x"\n';
  const SLEEPING = 'host = "a"\n# Fallback.\n# port = 80\nlevel = "x"\n';
  const STEPS = 'l:\n  - uses: a # first\n    n: 1\n  - uses: b\n    n: 2\n';
  const wrap = (doc) => doc.edit((data) => void ((data.db = { pw: data.pw }), delete data.pw));
  shows([
    ['edit', 'yaml', '# Ours.\npw: !secret one\nb: 1\n', wrap, ['one', 'two']],
    ['update', 'yaml', STEPS, (doc) => doc.update('l', (l) => l.reverse()), ['    n: 1', '    n: 5']],
    ['copy', 'yaml', 'a: !t one\nb: 1\n', (doc) => doc.copy('a', 'c.a'), ['b: 1', 'b: 2']],
    ['copy, with the source changed', 'yaml', 'a: !t one\nb: 1\n', (doc) => doc.copy('a', 'c.a'), ['one', 'two']],
    ['a filter', 'yaml', STEPS, (doc) => doc.rename('l[uses=b].n', 'm'), [': 2', ': 5']],
    [
      'a commented-out setting',
      'toml',
      SLEEPING,
      (doc) => doc.rename('port', 'listen', { commented: true }),
      ['"x"', '"y"'],
    ],
    [
      'a commented-out setting that the owner changed',
      'toml',
      SLEEPING,
      (doc) => doc.rename('port', 'listen', { commented: true }),
      ['80', '81'],
    ],
    [
      'a commented-out setting that the owner woke',
      'toml',
      SLEEPING,
      (doc) => doc.rename('port', 'listen', { commented: true }),
      ['# listen = 80', 'listen = 81'],
      SLEEPING.replace('# port = 80', 'port = 81'),
    ],
    [
      'a commented-out setting that moved',
      'toml',
      SLEEPING,
      (doc) => doc.move('port', 'net.port', { commented: true }),
      ['"a"', '"b"'],
    ],
    [
      'a dotted key that the owner spelled out',
      'conf',
      'a = 1\nb.c = 2\n',
      (doc) => doc.move('a', 'n.a'),
      ['n.a = 1', 'n { a = 5 }'],
      'a = 5\nb.c = 2\n',
    ],
    [
      'a quoted substitution',
      'conf',
      'b = 1\nc = [${"b"}]\n',
      (doc) => doc.rename('b', 'on') + doc.move('c', 'd.c'),
      ['[', '[5, '],
    ],
    [
      'an addition below a comment that was commented out',
      'yaml',
      'a:\n  b: 1\nz: 1\n',
      (doc) => doc.set('n', 1, { after: 'a' }),
      ['a:\n  b: 1\n', '# a:\n#   b: 1\n#    # Why.\n'],
    ],
    ['a removal with its markers', 'toml', MARKED, (doc) => doc.remove('cert'), ['"a"', '"b"']],
    ['a move with its markers', 'toml', MARKED, (doc) => doc.move('cert', 'tls.cert'), ['"c"', '"d"']],
    ['a removal with its heading', 'toml', MARKED, (doc) => doc.remove('level'), ['"c"', '"d"']],
    ['a move from under a heading', 'toml', MARKED, (doc) => doc.move('level', 'log.level'), ['"x"', '"y"']],
  ]);
});

describe('where keys nest at their dots', () => {
  const dotted = (up) => ({ up, options: { dottedKeys: true } });
  const JSON_TEXT = '{\n  "editor.font": "a",\n  "log": 1,\n  "z": 0\n}\n';
  const PROPERTIES = '# Who.\ndb.host=a\nlog=on\nz=0\n';
  shows([
    ['a moved key', 'json', JSON_TEXT, dotted((doc) => doc.move('editor.font', 'ui.font')), ['"a"', '"b"']],
    [
      'a longer key beside a changed value',
      'json',
      JSON_TEXT,
      dotted((doc) => doc.set('log', 2)),
      ['"z"', '"log.to": 5,\n  "z"'],
    ],
    ['.properties: a renamed prefix', 'properties', PROPERTIES, (doc) => doc.rename('db', 'sql'), ['=a', '=b']],
    [
      '.properties: a longer key beside a changed value',
      'properties',
      PROPERTIES,
      (doc) => doc.set('log', 'off'),
      ['z=', 'log.to=x\nz='],
    ],
    [
      '.properties: a longer key beside a removed value',
      'properties',
      PROPERTIES,
      (doc) => doc.remove('log'),
      ['z=0\n', 'z=0\nlog.to=x\n'],
    ],
    [
      '.properties: a longer key beside an added value',
      'properties',
      PROPERTIES,
      (doc) => doc.set('n', '1'),
      ['z=', 'n.to=x\nz='],
    ],
    [
      '.properties: a value that gained a longer key',
      'properties',
      PROPERTIES,
      (doc) => doc.set('log.to', 'x'),
      ['=on', '=off'],
    ],
    [
      '.properties: a value that lost its longer key',
      'properties',
      'log=on\nlog.to=x\nz=0\n',
      (doc) => doc.remove('log.to'),
      ['=on', '=off'],
    ],
  ]);
});

describe('in the line formats', () => {
  const ENV = '# Who.\nexport HOST=a # inside\nOLD="x"\nURL=${HOST}/x\n';
  const INI = '; Top.\n[server]\n; Who.\nhost = a\nold = 1\n\n[log]\nlevel = info\n';
  const upEnv = (doc) => doc.rename('HOST', 'ADDRESS') + doc.remove('OLD');
  const upIni = (doc) => doc.move('server.host', 'net.name') + doc.remove('server.old');
  shows([
    ['.env: a renamed value', 'env', ENV, upEnv, ['=a', '=b']],
    ['.env: a new key', 'env', ENV, upEnv, ['URL', 'MINE=1\nURL']],
    ['INI: a moved value', 'ini', INI, upIni, ['= a', '= b']],
    [
      'INI: a moved value below free comments',
      'ini',
      '[s]\na = 1\n\n; One.\n; Two.\n; Three.\n\nb = 2\n\n; End.\n',
      (doc) => doc.move('s.b', 't.c'),
      ['= 2', '= 3'],
    ],
    ['INI: a new key', 'ini', INI, upIni, ['level', 'mine = 1\nlevel']],
  ]);
});
