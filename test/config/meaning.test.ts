import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { parse } from '../../src/formats/yaml/index.js';
import { configSchema } from '../../src/schema/index.js';
import { openText, textOf } from './helpers.js';

const TEXT = `# Ask ops.
pw: !secret db
v: 3.10
# port: 80
deps:
  - a # first
  - c
box:
  keep: 0x10
  drop: 1
`;

const wrap = (data) => void ((data.db = { pw: data.pw }), delete data.pw);
const typed = (text) => `own: 1\n${text}`.replace('  - c\n', '  - c # typed\n');

describe.each([
  ['as it was', (text) => text],
  ['that someone else has changed', typed],
])('saved onto a file %s, an edit gives the text that it gives in a document', (_, change) => {
  test.each([
    ['edit', (doc) => doc.edit(wrap)],
    ['a swap', (doc) => doc.edit((data) => void ([data.pw, data.v] = [data.v, data.pw]))],
    ['a value put down into its place', (doc) => doc.update('pw', (pw) => ({ from: pw }))],
    ['a value put in place of its holder', (doc) => doc.update('box', (box) => box.keep)],
    ['set', (doc) => doc.set('deps', ['c', 'a'])],
    ['copy', (doc) => doc.copy('pw', 'box.pw')],
    ['copy over an equal value', (doc) => doc.set('x', 'db') + doc.copy('pw', 'x', { ifExists: 'overwrite' })],
    ['a commented-out setting', (doc) => doc.rename('port', 'listen', { commented: true })],
    ['a mention', (doc) => doc.setComment('v', 'Raise `v` with care.') + doc.rename('v', 'w', { commented: true })],
    ['a position', (doc) => doc.set('box.first', 1, { position: 'first' })],
    ['a sorted item', (doc) => doc.append('deps', 'b', { position: 'sorted' })],
    ['a view', (doc) => doc.select('box')[0].rename('keep', 'kept')],
  ])('%s', async (_, edit) => {
    const expected = parse(change(TEXT));
    edit(expected);
    for (const inBatch of [false, true]) {
      const { config, file } = await openText('app.yaml', TEXT);
      if (!inBatch) edit(config);
      fs.writeFileSync(file, change(TEXT));
      await (inBatch ? config.batch(edit) : config.save());
      expect(textOf(file)).toBe(expected.toString());
    }
  });
});

async function saved(text, edit, theirs) {
  const { config, file } = await openText('app.yaml', text);
  edit(config);
  fs.writeFileSync(file, theirs);
  return config.save().then(
    () => textOf(file),
    (error) => (expect(textOf(file)).toBe(theirs), error.code),
  );
}

test('a sorted item sorts among those that the owner added', async () => {
  const edit = (doc) => doc.append('l', 'c', { position: 'sorted' });
  expect(await saved('l: [a, e]\n', edit, 'l: [a, b, d, e]\n')).toBe('l: [a, b, c, d, e]\n');
});

test('an edit of one of several equal items lands on that one, or on none', async () => {
  const [set, remove] = [(doc) => doc.set('l[1].n', 2), (doc) => doc.remove('l[1]')];
  const twins = 'l:\n  - n: 1\n  - n: 1\n';
  expect(await saved(twins, set, `${twins}  - n: 5\n`)).toBe('l:\n  - n: 1\n  - n: 2\n  - n: 5\n');
  for (const edit of [set, remove]) expect(await saved(twins, edit, 'l:\n  - n: 1\n')).toBe('FILE_CHANGED');
  expect(await saved('l:\n  - n: 1 # a\n  - n: 1 # b\n', set, 'l:\n  - n: 1 # b\n  - n: 1 # a\n')).toBe(
    'l:\n  - n: 2 # b\n  - n: 1 # a\n',
  );
});

test('a map that the owner has put a tag in is not removed', async () => {
  expect(await saved('m:\n  a: x\n', (doc) => doc.remove('m'), 'm:\n  a: !env x\n')).toBe('FILE_CHANGED');
});

test('a view that was taken before a save shows what it showed, and refuses edits', async () => {
  const { config } = await openText('app.yaml', TEXT);
  const [box] = config.select('box');
  box.set('drop', 2);
  await config.save();
  config.set('box.drop', 3);
  expect(box.get('drop')).toBe(2);
  expect(() => box.set('drop', 4)).toThrow(/saved or reloaded/);
});

test('typed access moves items as text', async () => {
  const schema = configSchema(z.object({ l: z.array(z.string()) }));
  const edit = (doc) => schema.write(doc, 'l', ['b', 'a']);
  expect(await saved('l:\n  - !t a # one\n  - b\n', edit, 'x: 1\nl:\n  - !t a # one\n  - b\n')).toBe(
    'x: 1\nl:\n  - b\n  - !t a # one\n',
  );
});

test('a correction keeps the tag of what it resets in a comment, and warns', () => {
  const doc = parse('port: !env PORT\n');
  configSchema(z.object({ port: z.int().default(80) })).correct(doc);
  expect(doc.toString()).toMatch(/# port: !env PORT\nport: 80\n$/);
  expect(doc.changes.flatMap(({ warnings }) => warnings).join()).toContain('!env');
});

test('syncDefaults leaves a value that the owner has tagged, and brings the tags of new defaults', () => {
  const doc = parse('a: !env x\nb: !env y\nc: z\n');
  const report = doc.syncDefaults(parse('a: new\nc: !t new\nd: !t 1\n'), parse('a: x\nb: y\nc: z\n'));
  expect(doc.toString()).toBe('a: !env x\nb: !env y\nc: !t new\nd: !t 1\n');
  expect(report.kept).toEqual([['a'], ['b']]);
});
