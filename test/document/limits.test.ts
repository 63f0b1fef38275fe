import { describe, expect, test } from 'vitest';
import { countEntries } from '../../src/document/basics/count-entries.js';
import { formatOf, loadFormat, readData } from '../../src/formats/index.js';
import * as json from '../../src/formats/json/index.js';
import * as yaml from '../../src/formats/yaml/index.js';

const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join('');
const TOO_MANY = { code: 'LIMIT_EXCEEDED', reason: expect.stringContaining('limits.maxEntries') };
const refusal = expect.objectContaining(TOO_MANY);

describe('maxEntries', () => {
  test.each([
    ['json', (count) => `[${'0,'.repeat(count)}0]`],
    ['json', (count) => `[${'/**/'.repeat(4 * count)}]`],
    ['toml', (count) => '[[a]]\n'.repeat(count / 2)],
    ['toml', (count) => rows(count / 4, (index) => `k${index}.a.b = 1\n`)],
    ['yaml', (count) => '- \n'.repeat(count)],
    ['yaml', (count) => '- - - - a\n'.repeat(count / 4)],
    ['yaml', (count) => '---\n'.repeat(count / 4)],
    ['yaml', (count) => '#\n'.repeat(4 * count)],
    ['hocon', (count) => 'a=1,'.repeat(count)],
    ['properties', (count) => 'a\n'.repeat(count)],
    ['env', (count) => 'A=\r\n'.repeat(count)],
    ['ini', (count) => 'a=\n'.repeat(count)],
  ])('holds for the editor and the quick reader (%s, %s)', async (name, make) => {
    const format = formatOf(undefined, { format: name });
    const [{ parse }, options] = [await loadFormat(format), { limits: { maxEntries: 100 } }];
    expect(parse(make(40), options).toString()).toBe(make(40));
    expect(() => parse(make(120), options)).toThrow(refusal);
    await expect(readData(format, make(120), options)).rejects.toMatchObject(TOO_MANY);
  });

  test('by default refuses a dense file that is within maxBytes', () => {
    expect(() => yaml.parse(`[${'0,'.repeat(4_000_000)}]`)).toThrow(refusal);
  });

  test('counts neither the dots of values nor a last comma', () => {
    expect(countEntries('host = "a.example.com"\nports = [\n  80,\n  443,\n]\n', 0)).toBe(4);
  });

  test('lets an edit pass by more entries than it may take apart', () => {
    const doc = json.parse(`{ "a": [${'0,'.repeat(110_000)}0], "b": 1 }`, { limits: { maxEntries: 200_000 } });
    expect(doc.set('b', 2)).toBe(1);
    expect(() => doc.append('a', 1)).toThrow(refusal);
    expect(() => yaml.convert(doc)).toThrow(refusal);
    expect(doc.toString()).toMatch(/0\], "b": 2 }$/);
  });

  test('counts what a conversion writes out', () => {
    const text = `a: &a\n${rows(400, (index) => `  k${index}: 1\n`)}b:\n${'  - *a\n'.repeat(300)}`;
    expect(() => json.convert(yaml.parse(text, { limits: { maxEntries: 200_000 } }))).toThrow(refusal);
  });
});
