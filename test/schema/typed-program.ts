/** Compiled by types.test.ts, and never run. */
import { type ConfigDocument, openConfig } from 'emend';
import { configSchema, field } from 'emend/schema';
import * as z from 'zod';

const settings = configSchema(
  z.object({
    server: z.object({
      port: z
        .int()
        .default(80)
        .register(field, { key: 'listen', skip: (port) => port < 0 }),
    }),
    mirrors: z.array(z.object({ url: z.string() })),
  }),
);

const config = await openConfig('app.toml', { schema: settings });
config satisfies ConfigDocument;
config.values.server.port satisfies number;
// @ts-expect-error The schema has no such field.
void config.values.client;
config.on('change', (paths) => paths[0]?.join('.'));
(await config.batch(async (same) => same.values.server.port)) satisfies number;

settings.read(config).mirrors satisfies { url: string }[];
settings.read(config, 'server.port') satisfies number;
settings.read(config, ['mirrors', 0, 'url']) satisfies string | undefined;
// @ts-expect-error The item may be missing.
settings.read(config, 'mirrors[0].url') satisfies string;
settings.write(config, 'mirrors[0].url', 'https://example.com');
// @ts-expect-error The port is a number.
settings.write(config, 'server.port', '80');
// @ts-expect-error The schema has no such field.
settings.write(config, 'server.prot', 80);
// @ts-expect-error There is no such condition.
z.string().register(field, { skip: 'blank' });
