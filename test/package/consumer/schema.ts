import { createMigrator } from 'emend';
import { configSchema, field } from 'emend/schema';
import { parse } from 'emend/toml';
import { z } from 'zod';

const schema = configSchema(z.object({ port: z.number().register(field, { key: 'listen-port' }) }));

export const port: number = schema.read(parse(''), 'port');
export const loaded: Promise<{ port: number }> = createMigrator({ migrations: [] }).load('app.toml', { schema });

// @ts-expect-error The port is a number.
schema.write(parse(''), 'port', 'eighty');
