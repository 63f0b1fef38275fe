import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { eventually, inChild, openText, opened, tempFile, textOf } from './helpers.js';

const WATCHED = { autoreload: 10 };

test.each([
  ['in place', 'fs.writeFileSync(file, text)'],
  ['by a rename', 'fs.writeFileSync(file + "~", text); fs.renameSync(file + "~", file)'],
  ['after moving the file away', 'fs.renameSync(file, file + "~"); await sleep(50); fs.writeFileSync(file, text)'],
  ['after truncating it', 'fs.truncateSync(file); await sleep(200); fs.writeFileSync(file, text)'],
  ['in two parts', 'fs.writeFileSync(file, text.slice(0, 5)); await sleep(50); fs.appendFileSync(file, text.slice(5))'],
])('follows an editor that saves %s, time after time', async (_, save) => {
  const { config, file, events } = await openText('app.yaml', 'a: 1\nm:\n  b: 0\n', WATCHED);
  for (const b of [1, 2]) {
    await inChild(file, `const text = 'a: 1\\nm:\\n  b: ${b}\\n'; ${save}`);
    await eventually(() => expect(config.get('m.b')).toBe(b));
  }
  expect(events).toEqual({ change: [[['m', 'b']], [['m', 'b']]], conflict: [], error: [] });
});

test.skipIf(process.platform === 'win32')('follows a swapped symlink, as Kubernetes mounts a config', async () => {
  const file = tempFile('app.toml');
  const publish = (a) => `
    process.chdir(${JSON.stringify(dirname(file))});
    fs.mkdirSync('v${a}');
    fs.writeFileSync('v${a}/app.toml', 'a = ${a}\\n');
    fs.symlinkSync('v${a}', 'next');
    fs.renameSync('next', 'data');`;
  await inChild(file, publish(1));
  fs.symlinkSync('data/app.toml', file);
  const { config } = await opened(file, WATCHED);
  for (const a of [2, 3]) {
    await inChild(file, publish(a));
    await eventually(() => expect(config.get('a')).toBe(a));
  }
  await config.batch(() => config.set('a', 4));
  expect(textOf(join(dirname(file), 'v3/app.toml'))).toBe('a = 4\n');
});

test('our own writes and changed comments are no change, and unsaved edits stay', async () => {
  const { config, file, events } = await openText('app.toml', 'a = 1\nold = 1\n', WATCHED);
  await config.batch(() => config.set('a', 2));
  await inChild(file, `fs.appendFileSync(file, '# Typed\\n')`);
  await eventually(() => expect(config.toString()).toContain('# Typed'));
  config.set('a', 3);
  await inChild(file, `fs.writeFileSync(file, 'a = 2\\nnew = 1\\n')`);
  await eventually(() => expect(events.change).toEqual([[['old'], ['new']]]));
  expect(config.toJS()).toEqual({ a: 3, new: 1 });
});

test.each([
  ['PARSE_ERROR', 'a = "unfinished\n'],
  ['INVALID_CONFIG', 'a = "text"\n'],
])('%s: the last good values stay, and the file is not overwritten until it is mended', async (code, broken) => {
  const options = { ...WATCHED, autosave: 0, schema: z.looseObject({ a: z.int() }) };
  const { config, file, events } = await openText('app.toml', 'a = 1\n', options);
  await inChild(file, `fs.writeFileSync(file, ${JSON.stringify(broken)})`);
  await eventually(() => expect(events.error).toMatchObject([{ code, file, line: 1 }]));
  expect(config.values).toEqual({ a: 1 });
  config.set('a', 2);
  await expect(config.save()).rejects.toMatchObject({ code });
  expect(() => config.saveSync()).toThrow(expect.objectContaining({ code }));
  expect(textOf(file)).toBe(broken);
  await inChild(file, `fs.writeFileSync(file, 'a = 1\\nb = 1\\n')`);
  await eventually(() => expect(textOf(file)).toBe('a = 2\nb = 1\n'));
});

test('a deleted file is an error, and is followed again when it is back', async () => {
  const { config, file, events } = await openText('app.toml', 'a = 1\n', WATCHED);
  await inChild(file, 'fs.rmSync(file)');
  await eventually(() => expect(events.error).toMatchObject([{ code: 'FILE_NOT_FOUND' }]));
  expect(config.get('a')).toBe(1);
  await inChild(file, `fs.writeFileSync(file, 'a = 2\\n')`);
  await eventually(() => expect(config.get('a')).toBe(2));
});

test('a file that stays empty is empty', async () => {
  const { config, file } = await openText('app.toml', 'a = 1\n', WATCHED);
  await inChild(file, 'fs.truncateSync(file)');
  await eventually(() => expect(config.toJS()).toEqual({}));
});

test('with no listener an error is a warning, and after close() the process exits by itself', async () => {
  const file = tempFile('app.toml', 'a = 1\n');
  const { stdout, stderr } = await inChild(
    file,
    `const config = await (await emend()).openConfig(file, { autoreload: true, autosave: 600000 });
     fs.writeFileSync(file, 'a = = 2');
     await new Promise((resolve) => process.once('warning', resolve));
     fs.writeFileSync(file, 'a = 2\\n');
     await new Promise((resolve) => config.once('change', resolve));
     config.set('b', 1);
     await config.close();
     console.log('closed');`,
  );
  expect([stdout, textOf(file)]).toEqual(['closed\n', 'a = 2\nb = 1\n']);
  expect(stderr).toContain('EmendWarning');
  expect(fs.readdirSync(dirname(file))).toEqual(['app.toml']);
});
