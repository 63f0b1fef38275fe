import * as env from 'emend/env';
import * as hocon from 'emend/hocon';
import * as ini from 'emend/ini';
import * as json from 'emend/json';
import * as properties from 'emend/properties';
import * as toml from 'emend/toml';
import * as yaml from 'emend/yaml';

export const documents: toml.ConfigDocument[] = [
  toml.parse('', { file: 'app.toml' }),
  yaml.parse('', { limits: { maxDepth: 8 } }),
  json.parse('{}', { dialect: 'json5' }),
  hocon.parse('', { env: { HOME: undefined } }),
  env.parse(''),
  properties.parse(''),
  ini.parse('', { dialect: 'git' }),
];

export const changed: number = toml.parse('').set('ratio', yaml.float(2), { comment: 'Of width to height' });

export const codeOf = (error: unknown): json.ErrorCode | undefined =>
  error instanceof hocon.EmendError ? error.code : undefined;

// @ts-expect-error There is no such action.
toml.parse('').rename('a', 'b', { ifExists: 'guess' });
// @ts-expect-error Bytes are not text.
yaml.parse(new Uint8Array());
// @ts-expect-error There is no such dialect.
json.parse('{}', { dialect: 'xml' });
// @ts-expect-error The result is text.
export const count: number = hocon.stringify({});
