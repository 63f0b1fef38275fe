import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { configSchema, field } from '../../src/schema/index.js';
import { FORMATS, changedPaths, toml, yaml } from './helpers.js';

const failure = (code, more = {}) => expect.objectContaining({ code, ...more });

const duration = z.codec(z.string().regex(/^\d+[sm]$/), z.number(), {
  decode: (text) => parseInt(text) * (text.endsWith('m') ? 60 : 1),
  encode: (seconds) => (seconds % 60 ? `${seconds}s` : `${seconds / 60}m`),
});

class Endpoint {
  #address;
  constructor(hostName, port) {
    this.#address = { hostName, port };
  }
  get address() {
    return this.#address;
  }
}
const endpoint = z.codec(z.object({ hostName: z.string(), port: z.int().default(80) }), z.instanceof(Endpoint), {
  decode: ({ hostName, port }) => new Endpoint(hostName, port),
  encode: ({ address }) => address,
});

test.each([
  ['snake', ['max_http_retries', 'ipv4_address', 'user_ids', '_private_key']],
  ['kebab', ['max-http-retries', 'ipv4-address', 'user-ids', '_private-key']],
  ['camel', ['maxHttpRetries', 'ipv4Address', 'userIds', '_privateKey']],
  ['pascal', ['MaxHttpRetries', 'Ipv4Address', 'UserIds', '_PrivateKey']],
  [(name) => name.toUpperCase(), ['MAXHTTPRETRIES', 'IPV4ADDRESS', 'USERIDS', '_PRIVATE_KEY']],
])('the naming %s', (naming, keys) => {
  const config = { maxHTTPRetries: 1, ipv4Address: 2, userIDs: 3, _private_key: 4 };
  const schema = configSchema(z.object(Object.fromEntries(Object.keys(config).map((name) => [name, z.int()]))), {
    naming,
  });
  const doc = toml.parse('');
  schema.write(doc, config);
  expect(doc.keys()).toEqual(keys);
  expect(schema.read(doc)).toEqual(config);
});

test('a write leaves the text of all that stays the same', () => {
  const schema = configSchema(z.object({ mode: z.int(), ratio: z.number(), wait: duration, name: z.string() }));
  const text = "mode = 0o644 # rw\nratio = 2.0\nwait  = '120s'\nextra = 1\nname = 'old' # mine\n";
  const doc = toml.parse(text);
  expect(schema.write(doc, { ...schema.read(doc), name: 'new' })).toBe(1);
  expect(doc.toString()).toBe(text.replace('old', 'new'));
});

test('names that objects inherit are ordinary keys', () => {
  const schema = configSchema(z.object({ map: z.record(z.string(), z.any()), constructor: z.string().default('c') }));
  const doc = yaml.parse('map:\n  __proto__: {x: 1}\n');
  expect(schema.read(doc)).toEqual({ map: {}, constructor: 'c' });
  schema.write(doc, { map: { k: 1 }, constructor: 'c' });
  expect(doc.toString()).toBe('map:\n  __proto__: {x: 1}\n  k: 1\n');
});

test('null is the absence of an entry where TOML has no other way', () => {
  const schema = configSchema(z.object({ a: z.string().nullable().default(null), b: z.string().nullable() }));
  const doc = toml.parse('a = "x"\nb = "y"\n');
  schema.write(doc, 'a', null);
  expect(doc.toString()).toBe('b = "y"\n');
  expect(() => schema.write(doc, 'b', null)).toThrow(failure('UNSUPPORTED_VALUE'));
});

test('a YAML section with nothing in it has its defaults', () => {
  const schema = configSchema(z.object({ server: z.object({ port: z.int().default(1) }) }));
  const doc = yaml.parse('server: # later\n');
  expect(schema.read(doc)).toEqual({ server: { port: 1 } });
  schema.write(doc, 'server.port', 2);
  expect(doc.toString()).toBe('server: # later\n  port: 2\n');
});

test('null and empty values can stand for the default, or be skipped', () => {
  const text = (options) => z.string().nullable().default('d').register(field, options);
  const schema = configSchema(
    z.object({
      a: text({ defaultIf: 'null' }),
      b: text({ defaultIf: 'empty' }),
      c: text({}),
      d: text({ skip: 'null' }),
    }),
  );
  expect(schema.read(yaml.parse('a:\nb: ""\nc:\nd: ~\n'))).toEqual({ a: 'd', b: 'd', c: null, d: 'd' });
  expect(schema.read(yaml.parse('a: ""\nb:\n'))).toEqual({ a: '', b: 'd', c: 'd', d: 'd' });
  const doc = yaml.parse('a: x\nb: x\nc: x\nd: x\n');
  schema.write(doc, { a: null, b: '', c: null, d: null });
  expect(doc.toJS()).toEqual({ a: 'd', b: 'd', c: null });
});

describe.each(FORMATS)('$name', ({ docOf, parse }) => {
  const app = configSchema(
    z.object({
      appName: z.string().register(field, { key: 'title' }).optional(),
      webServer: z.object({ listenPort: z.int().min(1).default(80), idleTime: duration.default(60) }),
      envVars: z.record(z.string(), z.string()).default({}),
      mirrorList: z.array(z.object({ baseUrl: z.string(), maxTries: z.int().default(3) })).default([]),
    }),
    { naming: 'kebab' },
  );

  test('reads by other keys, with defaults', () => {
    const doc = docOf({ title: 'x', 'env-vars': { myVar: '1' }, 'mirror-list': [{ 'base-url': 'u' }], appName: 'no' });
    expect(app.read(doc)).toEqual({
      appName: 'x',
      webServer: { listenPort: 80, idleTime: 60 },
      envVars: { myVar: '1' },
      mirrorList: [{ baseUrl: 'u', maxTries: 3 }],
    });
    expect(app.read(doc, 'mirrorList[-1].maxTries')).toBe(3);
    expect(app.read(doc, ['envVars', 'other'])).toBeUndefined();
    expect(app.write(doc, app.read(doc))).toBe(0);
  });

  test('reads and writes one path, whatever is wrong elsewhere', () => {
    const doc = docOf({ title: 5, 'web-server': { 'listen-port': 0, 'idle-time': '2m' } });
    expect(() => app.read(doc)).toThrow(/title \(line \d+\)[^]*web-server\.listen-port \(line/);
    expect(() => app.read(doc, 'webServer')).toThrow(
      failure('INVALID_CONFIG', { path: ['web-server', 'listen-port'] }),
    );
    expect(app.read(doc, 'webServer.idleTime')).toBe(120);
    app.write(doc, 'webServer.idleTime', 30);
    app.write(doc, 'webServer.listenPort', 8);
    app.write(doc, 'envVars.A', 'b');
    expect(doc.toJS()).toEqual({
      title: 5,
      'web-server': { 'listen-port': 8, 'idle-time': '30s' },
      'env-vars': { A: 'b' },
    });
    expect(() => app.read(docOf({ 'web-server': 1 }), 'webServer.listenPort')).toThrow(failure('INVALID_CONFIG'));
  });

  test('refuses an invalid value or an unknown path, and changes nothing', () => {
    const doc = docOf({ title: 'x' });
    expect(() => app.write(doc, 'webServer.listenPort', 0)).toThrow(failure('INVALID_CONFIG'));
    expect(() => app.write(doc, 'webServer.idleTime', 'long')).toThrow(failure('INVALID_CONFIG'));
    expect(() => app.write(doc, 'webServer', 5)).toThrow(failure('INVALID_CONFIG'));
    expect(() => app.write(doc, 'webServer.prot', 1)).toThrow(failure('BAD_PATH'));
    expect(() => app.write(doc, 'mirrorList[3]', { baseUrl: 'u' })).toThrow(failure('BAD_PATH'));
    expect(() => app.read(doc, 'envVars.*')).toThrow(failure('BAD_PATH'));
    expect(() => app.write(doc, 'envVars.__proto__', 'x')).toThrow(failure('BAD_PATH'));
    expect(doc.changes).toEqual([]);
  });

  test('list items keep their comments and unknown keys when others come and go', () => {
    const doc = docOf({ 'mirror-list': [{ 'base-url': 'a' }, { 'base-url': 'b', note: 'mine' }] });
    doc.setComment('mirror-list[1]', 'The fast one');
    const [, b] = app.read(doc, 'mirrorList');
    app.write(doc, 'mirrorList', [b, { baseUrl: 'c', maxTries: 9 }]);
    const saved = parse(doc.toString());
    expect(saved.get('mirror-list')).toEqual([
      { 'base-url': 'b', note: 'mine' },
      { 'base-url': 'c', 'max-tries': 9 },
    ]);
    expect(saved.getComment('mirror-list[0]')).toBe('The fast one');
  });

  test('undefined takes an entry out', () => {
    const doc = docOf({ title: 'x', other: 1 });
    app.write(doc, 'appName', undefined);
    expect(doc.toJS()).toEqual({ other: 1 });
  });

  test("one field of a section's default is written with the rest", () => {
    const schema = configSchema(
      z.object({ db: z.object({ user: z.string(), port: z.int() }).default({ user: 'u', port: 1 }) }),
    );
    const doc = docOf({});
    expect(schema.read(doc, 'db.user')).toBe('u');
    schema.write(doc, 'db.port', 2);
    expect(doc.toJS()).toEqual({ db: { user: 'u', port: 2 } });
  });

  test('skips fields always, when empty or by a predicate, on reading, writing or both', () => {
    const text = (options) => z.string().default('d').register(field, options);
    const schema = configSchema(
      z.object({
        both: text({ skip: true }),
        noRead: text({ skipRead: true }),
        noWrite: text({ skipWrite: true }),
        empty: z.array(z.int()).optional().register(field, { skipWrite: 'empty' }),
        auto: text({ skip: (value) => value === 'auto' }),
      }),
    );
    const doc = docOf({ both: 1, noRead: 'f', noWrite: 'f', empty: [1], auto: 'auto' });
    expect(schema.read(doc)).toEqual({ both: 'd', noRead: 'd', noWrite: 'f', empty: [1], auto: 'd' });
    schema.write(doc, { both: 'p', noRead: 'p', noWrite: 'p', empty: [], auto: 'p' });
    expect(doc.toJS()).toEqual({ both: 1, noRead: 'p', noWrite: 'f', auto: 'p' });
    schema.write(doc, 'auto', 'auto');
    expect(doc.has('auto')).toBe(false);
    expect(schema.write(doc, 'noWrite', 'q')).toBe(0);
  });

  test('asserts on reading and on writing, across fields', () => {
    const range = z.object({ minSize: z.int(), maxSize: z.int() });
    const rule = { path: ['maxSize'], message: 'Below the minimum' };
    const schema = configSchema(
      range.refine(({ minSize, maxSize }) => minSize <= maxSize, rule),
      { naming: 'snake' },
    );
    const refused = failure('INVALID_CONFIG', { path: ['max_size'] });
    expect(() => schema.read(docOf({ min_size: 2, max_size: 1 }))).toThrow(refused);
    expect(() => schema.write(docOf({ min_size: 1, max_size: 1 }), 'minSize', 2)).toThrow(refused);
  });

  test('classes go through codecs, down to the field that differs', () => {
    const schema = configSchema(z.object({ db: endpoint }), { naming: 'snake' });
    const doc = docOf({ db: { host_name: 'a', note: 'mine' } });
    expect(schema.read(doc).db.address).toEqual({ hostName: 'a', port: 80 });
    expect(schema.write(doc, { db: new Endpoint('a', 80) })).toBe(0);
    schema.write(doc, 'db', new Endpoint('b', 80));
    expect(changedPaths(doc)).toEqual(['set db.host_name']);
    expect(() => schema.write(doc, 'db.address', {})).toThrow(failure('BAD_PATH'));
  });

  test('a transform is in the way only when its own value changes', () => {
    const schema = configSchema(
      z.object({
        words: z.string().transform((text) => text.split(' ')),
        name: z.string().transform((text) => text.trim()),
        count: z.preprocess(Number, z.int()),
      }),
    );
    const doc = docOf({ words: 'a b', name: ' x ', count: '1' });
    schema.write(doc, { ...schema.read(doc), name: 'y', count: 2 });
    expect(doc.toJS()).toEqual({ words: 'a b', name: 'y', count: 2 });
    expect(() => schema.write(doc, 'words', ['c'])).toThrow(/z\.codec/);
  });

  test('a change of alternative takes the keys of the old one along', () => {
    const sink = z.union([
      z.literal('none'),
      z.object({ kind: z.literal('file'), filePath: z.string() }),
      z.object({ kind: z.literal('http'), idleTime: duration }),
    ]);
    const schema = configSchema(z.object({ sink }), { naming: 'snake' });
    const doc = docOf({ sink: { kind: 'file', file_path: 'p', note: 'mine' } });
    schema.write(doc, 'sink', { kind: 'http', idleTime: 120 });
    expect(doc.get('sink')).toEqual({ kind: 'http', idle_time: '2m', note: 'mine' });
    schema.write(doc, 'sink.idleTime', 5);
    expect(doc.get('sink.idle_time')).toBe('5s');
    schema.write(doc, 'sink', 'none');
    expect(doc.get('sink')).toBe('none');
  });

  test('a naming of its own for one section, and intersections', () => {
    const headers = z.object({ userAgent: z.string() }).register(field, { naming: 'pascal' });
    const schema = configSchema(z.object({ httpHeaders: headers }).and(z.object({ maxAge: z.int() })), {
      naming: 'snake',
    });
    const doc = docOf({});
    schema.write(doc, { httpHeaders: { userAgent: 'x' }, maxAge: 1 });
    expect(doc.toJS()).toEqual({ http_headers: { UserAgent: 'x' }, max_age: 1 });
  });

  test('bigints, dates and free-form data', () => {
    const schema = configSchema(z.object({ size: z.bigint(), since: z.date(), extra: z.json() }));
    const config = { size: 5n, since: new Date('2024-05-06T07:08:09Z'), extra: { a: [1, { b: 'c' }] } };
    const doc = docOf({});
    schema.write(doc, config);
    const saved = parse(doc.toString());
    expect(schema.read(saved)).toMatchObject({ size: 5n, extra: config.extra });
    expect(+schema.read(saved, 'since')).toBe(+config.since);
    expect(schema.write(saved, config)).toBe(0);
  });
});
