/** The hand-edited files of a folder, and the scalars in them that every editor can address. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as json from 'emend/json';
import * as toml from 'emend/toml';
import * as yaml from 'emend/yaml';

export const FORMATS = { toml, yaml, json };
const EXTENSIONS = { toml: /\.toml$/, yaml: /\.ya?ml$/, json: /\.jsonc?$/ };

export const middle = (list) => list[list.length >> 1];

function scalarPaths(value, path) {
  if (Array.isArray(value)) return [];
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return [path];
  return Object.entries(value).flatMap(([key, child]) => scalarPaths(child, [...path, key]));
}

export const realFiles = (folder, format) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => EXTENSIONS[format].test(name))
    .map((name) => {
      const text = readFileSync(join(folder, name), 'utf8');
      const doc = FORMATS[format].parse(text);
      return { text, doc, paths: scalarPaths(doc.toJS(), []) };
    });
