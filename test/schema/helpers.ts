import * as hocon from '../../src/formats/hocon/index.js';
import * as json from '../../src/formats/json/index.js';
import * as toml from '../../src/formats/toml/index.js';
import * as yaml from '../../src/formats/yaml/index.js';

export { json, toml, yaml };

export const FORMATS = Object.entries({ toml, yaml, jsonc: json, hocon }).map(([name, format]) => ({
  name,
  parse: (text) => format.parse(text, { file: `app.${name}` }),
  /** A document with this data, and a comment above each entry at the top. */
  docOf(data) {
    const doc = format.parse(format.stringify(data), { file: `app.${name}` });
    for (const key of doc.keys()) doc.setComment([key], `About ${key}`);
    return format.parse(doc.toString(), { file: `app.${name}` });
  },
}));

export const changedPaths = (doc) => doc.changes.map(({ op, path }) => `${op} ${path.join('.')}`);
