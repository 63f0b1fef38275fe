import fs from 'node:fs';
import { expect, test } from 'vitest';
import { encodeDiff } from '../../src/storage/encoding.js';
import * as files from '../../src/storage/index.js';
import { snapshotOf } from '../../src/storage/snapshot.js';
import { contents, failure, sandbox } from './helpers.js';

const TEXT = 'port = 80\n';
const edit = (at, options) => files.editFile(at('a.toml'), (doc) => doc.set('port', 8080), options);
const WAITING = {
  editFile: edit,
  writeFileAtomic: (at, options) => files.writeFileAtomic(at('a.toml'), 'new', options),
  writeFileAtomicSync: async (at, options) => files.writeFileAtomicSync(at('a.toml'), 'new', options),
  writeFilesAtomic: (at, options) => files.writeFilesAtomic({ [at('a.toml')]: 'new' }, options),
  read: (at, options) => files.openStorage(at()).lock.read(() => {}, options),
  write: (at, options) => files.openStorage(at()).lock.write(() => {}, options),
  clear: (at, options) => files.openStorage(at()).clear(options),
  delete: (at, options) => files.openStorage(at()).delete(options),
};

test.each(Object.entries(WAITING))('%s refuses a wrong option, and passes over a foreign one', async (_, call) => {
  const at = sandbox({ 'a.toml': TEXT });
  for (const options of [{ timeOut: 5 }, { timeout: -1 }, true]) {
    expect((await failure(call(at, options))).code).toBe('BAD_USAGE');
  }
  expect(contents(at())).toEqual({ 'a.toml': TEXT });
  await call(at, { mode: 0o600, timeout: Infinity, signal: null });
});

test.each([
  { dryrun: true },
  { dryRun: 'no' },
  { signal: new AbortController() },
  { limits: { maxBytes: NaN } },
  { limits: { maxbytes: 1 } },
  { encoding: 8 },
])('editFile refuses %o', async (options) => {
  const at = sandbox({ 'a.toml': TEXT });
  expect((await failure(edit(at, options))).code).toBe('BAD_USAGE');
  expect(contents(at())).toEqual({ 'a.toml': TEXT });
});

test("an index from map, and the encoding argument of Node's own functions, are no options", async () => {
  const at = sandbox({ 'a.toml': TEXT });
  await files.writeFileAtomic(at('b.toml'), 'port = 81\n', 'utf8');
  const docs = await Promise.all([at('a.toml'), at('b.toml')].map(files.readDocument));
  expect(docs.map((doc) => doc.get('port'))).toEqual([80, 81]);
});

test('a file may grow to maxBytes in its own encoding, and no further', async () => {
  const at = sandbox({ 'a.toml': Buffer.from(TEXT, 'utf16le') });
  expect((await failure(edit(at, { limits: { maxBytes: 23 } }))).code).toBe('LIMIT_EXCEEDED');
  expect(fs.readFileSync(at('a.toml'), 'utf16le')).toBe(TEXT);
  await edit(at, { limits: { maxBytes: 24 } });
  expect(fs.readFileSync(at('a.toml'), 'utf16le')).toBe('port = 8080\n');
});

test('a diff may be longer than maxBytes', () => {
  const diff = '@@ -1 +1 @@\n-port = 80\n+port = 81\n';
  expect(String(encodeDiff(snapshotOf('a', Buffer.from(TEXT), { limits: { maxBytes: 10 } }), diff))).toBe(diff);
});
