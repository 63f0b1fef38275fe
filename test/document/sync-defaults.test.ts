import { describe, expect, test } from 'vitest';
import { formats } from './formats.js';

describe.each(Object.keys(formats))('in %s', (format) => {
  const { parse, stringify } = formats[format];
  const open = (data) => parse(stringify(data), { dialect: 'jsonc' });
  const previous = { untouched: 1, changed: 1, deleted: 1, obsolete: 1, table: { list: [1] } };
  const next = { untouched: 2, changed: 2, deleted: 2, fresh: 2, table: { list: [1, 2], inner: 2 } };

  test('three ways, the owner wins where they have spoken', () => {
    const doc = open({ untouched: 1, changed: 9, obsolete: 1, own: 9, table: { list: [1] } });
    expect(doc.syncDefaults(open(next), open(previous))).toEqual({
      added: [['fresh'], ['table', 'inner']],
      updated: [['untouched'], ['table', 'list']],
      removed: [['obsolete']],
      kept: [['changed'], ['deleted']],
    });
    const text = doc.toString();
    expect(parse(text).toJS()).toEqual({
      untouched: 2,
      changed: 9,
      fresh: 2,
      own: 9,
      table: { list: [1, 2], inner: 2 },
    });
    doc.syncDefaults(open(next), open(previous));
    expect(doc.toString()).toBe(text);
  });

  test('a setting that the owner has commented out is not added again', () => {
    const doc = open({ a: 1, b: 2, table: { c: 3, d: 4 }, off: { e: 5 } });
    const defaults = parse(doc.toString());
    for (const path of ['b', 'table.c', 'off']) doc.commentOut(path);
    const text = doc.toString();
    const reopened = parse(text);
    expect(reopened.syncDefaults(defaults).kept).toEqual([['b'], ['table', 'c'], ['off']]);
    expect(reopened.toString()).toBe(text);
  });
});

test('a setting that only the old defaults had commented out is added', () => {
  const { parse } = formats.toml;
  const doc = parse('a = 1\n# port = 1\n');
  doc.syncDefaults(parse('a = 1\nport = 80\n'), parse('a = 1\n# port = 1\n'));
  expect(doc.toString()).toBe('a = 1\nport = 80\n');
});

test('a comment that the owner has changed stays', () => {
  const { parse } = formats.yaml;
  const doc = parse('# Mine\na: 1 # old\n');
  doc.syncDefaults(parse('# New\na: 1 # new\n'), parse('# Old\na: 1 # old\n'));
  expect(doc.toString()).toBe('# Mine\na: 1 # new\n');
});
