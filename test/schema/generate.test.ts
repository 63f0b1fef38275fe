import { expect, test } from 'vitest';
import * as z from 'zod';
import { configSchema, field } from '../../src/schema/index.js';
import { FORMATS } from './helpers.js';

const app = configSchema(
  z
    .object({
      logLevel: z.enum(['debug', 'info']).default('info').describe('How much to log'),
      apiToken: z
        .string()
        .optional()
        .meta({ description: 'From your account page', examples: ['abc123'] }),
      server: z.object({ port: z.int().default(8080).describe('The port\nto listen on') }).describe('The web server'),
      tls: z.object({ certFile: z.string() }).optional().describe('Encryption'),
      cache: z.string().default('x').register(field, { skip: true }),
    })
    .describe('My app'),
  { naming: 'snake' },
);

test('TOML', async () => {
  expect(await app.generate('toml')).toBe(`# My app

# How much to log
log_level = "info"

# From your account page
# api_token = "abc123"

# The web server
[server]
# The port
# to listen on
port = 8080

# Encryption
# [tls]
# cert_file = ""
`);
});

test('YAML', async () => {
  expect(await app.generate('yml')).toBe(`# My app

# How much to log
log_level: info

# From your account page
# api_token: abc123

# The web server
server:
  # The port
  # to listen on
  port: 8080

# Encryption
# tls:
#   cert_file: ""
`);
});

test('plain JSON has the defaults alone', async () => {
  expect(JSON.parse(await app.generate('json'))).toEqual({ log_level: 'info', server: { port: 8080 } });
});

test.each(FORMATS)('$name reads back as the defaults, and needs no correction', async ({ name, parse }) => {
  const doc = parse(await app.generate(name));
  expect(app.read(doc)).toEqual({ logLevel: 'info', server: { port: 8080 }, cache: 'x' });
  expect(doc.getComment('server.port')).toBe('The port\nto listen on');
  expect(app.correct(doc)).toEqual({ corrections: [], problems: [] });
});

test.each(FORMATS)('$name: a recursive schema with no default at all', async ({ name, parse }) => {
  const node = z.object({
    label: z.string(),
    get next() {
      return node.optional();
    },
  });
  const text = await configSchema(node).generate(name);
  expect(text).toMatch(/(#|\/\/) "?label/);
  expect(parse(text).keys()).toEqual([]);
});

test('an unknown format is refused', async () => {
  await expect(app.generate('xml')).rejects.toMatchObject({ code: 'UNKNOWN_FORMAT' });
});
