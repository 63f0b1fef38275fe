import fs from 'node:fs';
import * as commit from '../../../build/storage/commit.js';
import * as api from '../../../build/storage/index.js';
import * as snapshot from '../../../build/storage/snapshot.js';
import * as sync from '../../../build/storage/sync.js';
import '../../../build/storage/edit-file.js';
import '../../../build/storage/folder.js';

/** Root may do anything, so tests of permissions give that up. */
async function dropRoot(...groups) {
  if (process.geteuid() !== 0) return;
  // The other user may not be able to read this checkout, so all that loads lazily loads now.
  const warm = fs.mkdtempSync('warm');
  await api.writeFileAtomic(`${warm}/a.toml`, 'a = 1\n');
  await api.editFile(`${warm}/a.toml`, (doc) => doc.set('a', 2));
  await api.openStorage(warm).delete();
  process.setgroups(groups);
  process.setgid(65534);
  process.setuid(65534);
}

Object.assign(globalThis, api, commit, snapshot, sync, { fs, dropRoot });
const AsyncFunction = dropRoot.constructor;
const outcome = await new AsyncFunction(process.argv[2])().catch(({ code, message }) => ({ code, message }));
console.log(JSON.stringify(outcome ?? null));
