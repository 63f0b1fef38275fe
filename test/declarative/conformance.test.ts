import { readFileSync, readdirSync } from 'node:fs';
import { parse as parseToml } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { Document, parse as parseYaml, visit } from 'yaml';
import { loadFormat } from '../../src/formats/index.js';
import { parseMigration } from '../../src/index.js';
import { external, externalData } from '../external.js';

// Integers are bigints on both sides, so that 3 is not taken for 3.0.
const readToml = (text) => structuredClone(parseToml(text, { integersAsBigInt: true }));
const readYaml = (text) => parseYaml(text, { intAsBigInt: true }) ?? {};

function asYaml(text) {
  const doc = new Document(readToml(text));
  visit(doc, { Scalar: (_, node) => void (typeof node.value === 'number' && (node.minFractionDigits = 1)) });
  return text && doc.toString();
}

const FORMATS = { toml: { write: (text) => text, read: readToml }, yaml: { write: asYaml, read: readYaml } };
const folder = external('migrable', 'conformance');
const names = externalData ? readdirSync(folder).filter((name) => name.endsWith('.toml')) : [];

async function run(step, text, format) {
  const doc = (await loadFormat({ name: format })).parse(text);
  await step(doc, { files: { config: doc } });
  return doc.toString();
}

describe.skipIf(!externalData)("migrable's conformance cases", () => {
  it('are all there', () => expect(names).toHaveLength(44));

  describe.each([
    ['toml', 'toml'],
    ['toml', 'yaml'],
    ['yaml', 'toml'],
    ['yaml', 'yaml'],
  ])('a migration in %s on a config in %s', (language, format) => {
    it.each(names)('%s', async (name) => {
      const source = readFileSync(`${folder}/${name}`, 'utf8');
      const { input, expected, expected_bytes: bytes, test_rollback: rollsBack } = parseToml(source);
      const operations = source.slice(source.indexOf('[[migration.')).replaceAll('[[migration.', '[[');
      const migration = parseMigration(FORMATS[language].write(operations), { name: `1.0.0.${language}` });
      const { write, read } = FORMATS[format];

      const output = await run(migration.up, write(input), format);
      expect(read(output)).toEqual(readToml(expected));
      if (bytes && format === 'toml') expect(output).toBe(bytes);
      if (rollsBack) expect(await run(migration.down, output, format)).toBe(write(input));
    });
  });
});
