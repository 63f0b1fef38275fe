import { readFileSync, readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { external, externalData } from '../external.js';
import { runCase } from './helpers.js';

/** A small, correct migration for any file: it works on the first map that has several keys. */
function up(doc) {
  const parent = [...doc.find('*'), []].find((path) => doc.keys(path).length > 2);
  if (!parent || doc.has([...parent, 'renamed']) || doc.has('moved')) return;
  const [first, second, third] = doc.keys(parent).map((key) => [...parent, key]);
  doc.rename(first, 'renamed');
  doc.remove(second);
  doc.move(third, doc.keys().length ? 'moved.here' : [...parent, 'moved', 'here']);
  doc.set([...parent, 'added'], ['a', 1]);
}

describe.skipIf(!externalData).each(['toml', 'yaml', 'json', 'hocon'])('real %s files', (format) => {
  test.each(externalData ? readdirSync(external('corpus', format)) : ['corpus'])('%s', async (name) => {
    const files = { [`input${extname(name)}`]: readFileSync(external('corpus', format, name)) };
    const { failures, respellings } = await runCase(files, { up }, { format });
    const blamed = failures.filter(({ check }) => check !== 'output');
    expect(blamed.map(({ message }) => message)).toEqual([]);
    expect(respellings.length).toBeGreaterThan(1);
  });
});
