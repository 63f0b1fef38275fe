import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { configSchema, field } from '../../src/schema/index.js';
import { FORMATS, json, toml, yaml } from './helpers.js';

const app = configSchema(
  z.object({
    logLevel: z.enum(['debug', 'info']).default('info').describe('How much to log'),
    server: z.object({
      host: z.string().describe('The name to bind to').default('localhost'),
      port: z.int().max(65535, 'Too high').default(8080),
    }),
  }),
  { naming: 'snake' },
);

const summary = ({ corrections }) => corrections.map(({ action, path }) => `${action} ${path.join('.')}`);

describe('check', () => {
  test('gives every problem with the path in the file, its line and its column', () => {
    const doc = yaml.parse('server:\n  # mine\n  port: 70000\n  host: 1\nlog_level: loud\n', { file: 'app.yaml' });
    expect(app.check(doc)).toMatchObject([
      { kind: 'invalid', path: ['server', 'port'], message: 'Too high', file: 'app.yaml', line: 3, column: 3 },
      { kind: 'invalid', path: ['server', 'host'], line: 4, column: 3 },
      { kind: 'invalid', path: ['log_level'], line: 5, column: 1 },
    ]);
  });

  test('shows a missing setting at its parent', () => {
    const schema = configSchema(z.object({ db: z.object({ user: z.string() }), tls: z.object({ key: z.string() }) }));
    expect(schema.check(toml.parse('\n[db]\n'))).toMatchObject([
      { kind: 'missing', path: ['tls', 'key'], line: 1, message: 'This setting is missing' },
      { kind: 'missing', path: ['db', 'user'], line: 2 },
    ]);
  });

  test('reports unknown keys on request, and in a strict object always', () => {
    const doc = toml.parse('logLevel = "debug"\n[server]\nprot = 1\n');
    expect(app.check(doc)).toEqual([]);
    expect(app.check(doc, { unknownKeys: 'report' })).toMatchObject([
      { kind: 'unknown', path: ['logLevel'], line: 1 },
      { kind: 'unknown', path: ['server', 'prot'], line: 3 },
    ]);
    const strict = configSchema(z.strictObject({ logLevel: z.string().optional() }), { naming: 'snake' });
    expect(strict.check(doc).map(({ path }) => path)).toEqual([['logLevel'], ['server']]);
    expect(configSchema(z.looseObject({})).check(doc, { unknownKeys: 'report' })).toEqual([]);
  });

  test('takes a codec that throws for one problem among the others', () => {
    const url = z.codec(z.string(), z.instanceof(URL), { decode: (text) => new URL(text), encode: String });
    const schema = configSchema(z.object({ urls: z.array(url), count: z.int() }));
    const problems = schema.check(yaml.parse('urls:\n  - nope\n  - a:b\n  - no\ncount: x\n'));
    expect(problems.map(({ path, line }) => [path, line])).toEqual([
      [['urls', 0], 2],
      [['urls', 2], 4],
      [['count'], 5],
    ]);
  });

  test('refuses what it cannot work with', () => {
    const doc = toml.parse('a = 1\n');
    const misuse = expect.objectContaining({ code: 'BAD_USAGE' });
    expect(() => configSchema({})).toThrow(misuse);
    expect(() => configSchema(z.object({ a: z.int().refine(async () => true) })).check(doc)).toThrow(misuse);
    expect(() => configSchema(z.object({ aB: z.int(), a_b: z.int() }), { naming: 'snake' }).check(doc)).toThrow(misuse);
    expect(() => configSchema(z.object({ a: z.int() }), { naming: 'shout' }).check(doc)).toThrow(misuse);
    expect(() => app.correct(doc, { unknownKeys: 'drop' })).toThrow(misuse);
  });
});

describe('correct', () => {
  test('TOML, byte for byte', () => {
    const doc = toml.parse('# Mine\ncolour = true\n\n[server]\n# The firewall wants this\nport = 70000 # really\n');
    expect(app.correct(doc)).toEqual({
      corrections: [
        { action: 'added', path: ['log_level'], message: 'This setting is missing', value: 'info' },
        { action: 'added', path: ['server', 'host'], message: 'This setting is missing', value: 'localhost' },
        { action: 'reset', path: ['server', 'port'], message: 'Too high', old: 70000, value: 8080 },
      ],
      problems: [],
    });
    expect(doc.toString()).toBe(`# Mine
colour = true
# How much to log
log_level = "info"

[server]
# The name to bind to
host = "localhost"
# The firewall wants this
# Reset to the default. Too high
# port = 70000 # really
port = 8080
`);
  });

  test('YAML, byte for byte', () => {
    const doc = yaml.parse('log_level: debug\nserver:\n  port: 70000 # really\n  host: h\n');
    app.correct(doc);
    expect(doc.toString()).toBe(
      'log_level: debug\nserver:\n  # Reset to the default. Too high\n  # port: 70000 # really\n  port: 8080\n  host: h\n',
    );
  });

  test.each([
    ['a dotted key', toml, 'a.Port = 500\nz = 1\n', '# NOTE\n# a.Port = 500\na.Port = 80\nz = 1\n'],
    [
      'a key that reads like prose',
      yaml,
      'a:\n  Port: 500\n  z: 1\n',
      'a:\n  # NOTE\n  # Port: 500\n  Port: 80\n  z: 1\n',
    ],
    ['a merge key', yaml, 'x: &x\n  Port: 500\na:\n  <<: *x\n', 'x: &x\n  Port: 500\na:\n  <<: *x\n  Port: 80\n'],
    [
      'blank lines between settings',
      toml,
      '[a]\n# P\nPort = 500\n\n# Y\ny = 1\n\n# Z\nz = 1\n',
      '[a]\n# P\n# NOTE\n# Port = 500\nPort = 80\n\n# Y\ny = 1\n\n# Z\nz = 1\n',
    ],
  ])('a reset stays in its place with %s', (_, format, before, after) => {
    const doc = format.parse(before);
    configSchema(z.object({ a: z.object({ Port: z.int().max(99, 'No').default(80) }) })).correct(doc);
    expect(doc.toString()).toBe(after.replace('NOTE', 'Reset to the default. No'));
  });

  test('plain JSON stays plain, and the report has the old value', () => {
    const doc = json.parse('{\n  "log_level": "loud",\n  "x": 1\n}\n', { file: 'app.json' });
    const report = app.correct(doc, { unknownKeys: 'commentOut' });
    expect(JSON.parse(doc.toString())).toEqual({ log_level: 'info', server: { host: 'localhost', port: 8080 } });
    expect(report.corrections).toMatchObject([{ action: 'removed', old: 1 }, { action: 'added' }, { old: 'loud' }]);
  });

  test('a default goes under its commented-out twin', () => {
    const doc = toml.parse('log_level = "info"\n[server]\n# Where\n# host = "x"\nport = 1\n');
    app.correct(doc);
    expect(doc.toString()).toBe('log_level = "info"\n[server]\n# Where\n# host = "x"\nhost = "localhost"\nport = 1\n');
  });

  describe.each(FORMATS)('$name', ({ parse, docOf }) => {
    /** Corrects, and makes sure that a second run finds nothing to do. */
    function corrected(schema, data, options?) {
      const doc = docOf(data);
      const report = schema.correct(doc, options);
      const again = parse(doc.toString());
      expect(schema.correct(again, options).corrections).toEqual([]);
      expect(again.toString()).toBe(doc.toString());
      return { data: again.toJS(), text: doc.toString(), done: summary(report), problems: report.problems };
    }

    test('fills an empty file, with descriptions', () => {
      const doc = parse('');
      app.correct(doc);
      expect(doc.toJS()).toEqual({ log_level: 'info', server: { host: 'localhost', port: 8080 } });
      expect(doc.getComment('log_level')).toBe('How much to log');
      expect(doc.getComment('server.host')).toBe('The name to bind to');
    });

    test('resets by range, choice, type and custom rule, and keeps the old values as comments', () => {
      const schema = configSchema(
        z.object({
          range: z.number().max(9).default(1),
          choice: z.enum(['a', 'b']).default('a'),
          type: z.boolean().default(true),
          even: z
            .int()
            .refine((n) => n % 2 === 0, 'Must be even')
            .default(2),
          section: z.object({ on: z.boolean().default(false) }),
        }),
      );
      const { data, text } = corrected(schema, { range: 777, choice: 'zed', type: 'yep', even: 333, section: 'flat' });
      expect(data).toEqual({ range: 1, choice: 'a', type: true, even: 2, section: { on: false } });
      for (const kept of ['777', 'zed', 'yep', '333', 'flat', 'Must be even', 'About range'])
        expect(text).toContain(kept);
    });

    test('keeps, comments out or removes unknown keys', () => {
      const data = { log_level: 'info', stray: 1, server: { host: 'h', port: 1, odd: 2 } };
      expect(corrected(app, data).data).toEqual(data);
      const retired = corrected(app, data, { unknownKeys: 'commentOut' });
      expect(retired.done).toEqual(['commentedOut stray', 'commentedOut server.odd']);
      expect(retired.text).toMatch(/(#|\/\/) "?odd/);
      const removed = corrected(app, data, { unknownKeys: 'remove' });
      expect(removed.data).toEqual(retired.data);
      expect(removed.text).not.toMatch(/stray|odd/);
    });

    test('comments out what has no default and may go, and leaves what is required', () => {
      const schema = configSchema(
        z.object({
          name: z.string(),
          token: z.string(),
          proxy: z.url().optional(),
          ports: z.array(z.int()).default([80]),
          limits: z.record(z.string(), z.int()),
        }),
      );
      const result = corrected(schema, { name: 5, proxy: 'no', ports: [1, 'x', 'y', 2], limits: { a: 1, b: 'z' } });
      expect(result.data).toEqual({ name: 5, ports: [1, 2], limits: { a: 1 } });
      expect(result.problems.map(({ kind, path }) => `${kind} ${path}`).sort()).toEqual([
        'invalid name',
        'missing token',
      ]);
    });

    test('resets a list that would be too short as a whole, and a tuple by item', () => {
      const schema = configSchema(
        z.object({
          hosts: z.array(z.string()).min(1).default(['a']),
          size: z.tuple([z.int(), z.int()]).default([1, 2]),
        }),
      );
      expect(corrected(schema, { hosts: [5], size: [3, 'x'] }).data).toEqual({ hosts: ['a'], size: [3, 2] });
    });

    test('meets a rule about a section by resetting as little as it can', () => {
      const pool = z.object({ idle: z.int().default(5), min: z.int().default(1), max: z.int().default(9) });
      const schema = configSchema(z.object({ pool: pool.refine(({ min, max }) => min <= max) }));
      expect(corrected(schema, { pool: { idle: 7, min: 50, max: 20 } }).data).toEqual({
        pool: { idle: 7, min: 1, max: 20 },
      });
    });

    test("takes a field's default from its section's", () => {
      const schema = configSchema(
        z.object({ db: z.object({ user: z.string(), port: z.int() }).default({ user: 'u', port: 1 }) }),
      );
      expect(corrected(schema, { db: { port: 'x' } }).data).toEqual({ db: { user: 'u', port: 1 } });
    });

    test("never mixes an item of the default's list into the owner's", () => {
      const mirrors = z.array(z.object({ url: z.string() })).default([{ url: 'a' }, { url: 'b' }]);
      const { done, problems } = corrected(configSchema(z.object({ mirrors })), { mirrors: [{ url: 1 }, { n: 1 }] });
      expect([done, problems.length]).toEqual([[], 2]);
    });

    test('reaches into lists, records and the alternative of a union', () => {
      const sink = z.discriminatedUnion('sinkType', [
        z.object({ sinkType: z.literal('file'), maxSize: z.int().default(10) }),
        z.object({ sinkType: z.literal('http'), maxTries: z.int().default(3) }),
      ]);
      const schema = configSchema(z.object({ list: z.array(sink), byName: z.record(z.string(), sink) }), {
        naming: 'kebab',
      });
      const data = { list: [{ 'sink-type': 'http', 'max-tries': 'x' }], 'by-name': { myLog: { 'sink-type': 'file' } } };
      expect(corrected(schema, data, { unknownKeys: 'remove' }).data).toEqual({
        list: [{ 'sink-type': 'http', 'max-tries': 3 }],
        'by-name': { myLog: { 'sink-type': 'file', 'max-size': 10 } },
      });
      const unclear = corrected(
        schema,
        { list: [{ 'sink-type': 'ftp', 'max-tries': 1 }], 'by-name': {} },
        { unknownKeys: 'remove' },
      );
      expect(unclear.done).toEqual([]);
      expect(unclear.problems).toMatchObject([{ kind: 'invalid', path: ['list', 0, 'sink-type'] }]);
    });

    test('writes defaults as the file spells them, and none for a skipped field', () => {
      const seconds = z.codec(z.string(), z.number(), { decode: parseFloat, encode: (n) => `${n}s` });
      const schema = configSchema(
        z.object({
          wait: seconds.default(5),
          retry: z.string().default('2s').transform(parseFloat),
          cache: z.object({ maxAge: seconds.prefault('9s') }).prefault({}),
          name: z.string().default('anon').register(field, { defaultIf: 'empty' }),
          secret: z.string().default('s').register(field, { skipWrite: true }),
        }),
        { naming: 'snake' },
      );
      expect(corrected(schema, { name: '' }).data).toEqual({
        wait: '5s',
        retry: '2s',
        cache: { max_age: '9s' },
        name: 'anon',
      });
    });

    test('ends when a default is invalid itself', () => {
      let count = 0;
      const schema = configSchema(
        z.object({
          n: z
            .int()
            .max(0)
            .default(() => ++count),
        }),
      );
      expect(schema.correct(docOf({})).problems).toMatchObject([{ path: ['n'] }]);
    });

    test('works with Zod Mini', () => {
      const port = mini._default(mini.int(), 80).register(mini.globalRegistry, { description: 'The port' });
      expect(corrected(configSchema(mini.object({ port })), {}).text).toContain('The port');
    });
  });
});
