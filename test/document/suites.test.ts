/** toml-test and the YAML test suite. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { external, externalData } from '../external.js';
import { formats } from './formats.js';

const filesIn = (folder, ending) =>
  externalData
    ? readdirSync(folder, { recursive: true })
        .filter((name) => name.endsWith(ending))
        .sort()
        .map((name) => [name, join(folder, name)])
    : [];

const decode = (file) => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readFileSync(file));

function checkValid(parse, text) {
  const doc = parse(text);
  const data = doc.documents.map((one) => one.toJS());
  // Finding every entry cuts the whole tree, which must still print the same.
  const visit = (one, path) =>
    one
      .find([...path].map(segment).join('').replace(/^\./, '') + (path.length ? '.*' : '*'))
      .forEach((at) => (one.locate(at), visit(one, at)));
  const segment = (key) => (typeof key === 'number' ? `[${key}]` : `."${key.replace(/["\\]/g, '\\$&')}"`);
  doc.documents.forEach((one) => visit(one, []));
  expect(doc.toString()).toBe(text);

  doc.documents.forEach((one, index) => {
    if (Object.getPrototypeOf(data[index] ?? 0) !== Object.prototype) return;
    one.set('new_key', 1);
    expect(parse(doc.toString()).documents[index].toJS()).toEqual({ ...data[index], new_key: 1 });
    one.remove('new_key');
    if (Object.keys(data[index]).length && !/^\? |[{[]/m.test(text)) expect(doc.toString()).toBe(text);
  });
  return data;
}

describe.skipIf(!externalData)('toml-test', () => {
  const folder = external('suites', 'toml-test');
  const { parse } = formats.toml;
  const clock = (text) =>
    text
      .toUpperCase()
      .replace(' ', 'T')
      .replace(
        /^(.*?\d\d:\d\d)(?::(\d\d))?(?:\.(\d{1,3})\d*)?/,
        (_, start, seconds = '00', fraction = '') => `${start}:${seconds}.${fraction.padEnd(3, '0')}`,
      );
  const scalars = {
    string: String,
    bool: (text) => text === 'true',
    integer: (text) => (Number.isSafeInteger(Number(text)) ? Number(text) + 0 : BigInt(text)),
    float: (text) => Number(text.replace('inf', 'Infinity')),
  };
  const untag = (value) => {
    if (Array.isArray(value)) return value.map(untag);
    if (typeof value.type === 'string') return (scalars[value.type] ?? clock)(value.value);
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, untag(child)]));
  };
  const datesAsText = (value) => {
    if (value instanceof Date) return value.toISOString();
    if (Array.isArray(value)) return value.map(datesAsText);
    return typeof value === 'object'
      ? Object.fromEntries(Object.entries(value).map(([key, child]) => [key, datesAsText(child)]))
      : value;
  };

  test.each(filesIn(join(folder, 'valid'), '.toml'))('reads and edits %s', (_, file) => {
    const [data] = checkValid(parse, decode(file));
    expect(datesAsText(data)).toEqual(untag(JSON.parse(readFileSync(file.replace(/toml$/, 'json'), 'utf8'))));
  });

  test.each(filesIn(join(folder, 'invalid'), '.toml'))('refuses %s', (_, file) => {
    expect(() => parse(decode(file))).toThrow(
      expect.objectContaining({ code: expect.stringMatching(/^PARSE_ERROR$|INVALID_ENCODED_DATA/) }),
    );
  });
});

describe.skipIf(!externalData)('the YAML test suite', () => {
  const files = filesIn(external('suites', 'yaml-test-suite'), 'in.yaml').filter(([name]) => !name.startsWith('2JQS'));
  const beside = (file, name) => file.replace(/in\.yaml$/, name);
  const { parse } = formats.yaml;

  /** in.json holds one JSON value for each document. */
  function documentsIn(text) {
    const documents = [];
    let pending = '';
    for (const line of text.split('\n')) {
      try {
        documents.push(JSON.parse((pending += line)));
        pending = '';
      } catch {
        // The value goes on.
      }
    }
    return documents.length ? documents : [{}];
  }

  test.each(files.filter(([, file]) => !existsSync(beside(file, 'error'))))('reads and edits %s', (_, file) => {
    const data = checkValid(parse, decode(file));
    if (existsSync(beside(file, 'in.json')))
      expect(data).toEqual(documentsIn(readFileSync(beside(file, 'in.json'), 'utf8')));
  });

  test.each(files.filter(([, file]) => existsSync(beside(file, 'error'))))('refuses %s', (_, file) => {
    expect(() => parse(decode(file))).toThrow(expect.objectContaining({ code: 'PARSE_ERROR' }));
  });
});
