// Adds one to the counter in each of the files, again and again.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { withFileLocks } from '../../../build/storage/file-lock.js';
import { editFile, openStorage, writeFileAtomic, writeFilesAtomic } from '../../../build/storage/index.js';

const [kind, times, ...files] = process.argv.slice(2);
const [file] = files;
const next = (path) => `count = ${Number(fs.readFileSync(path, 'utf8').split('=')[1]) + 1}\n`;
const add = {
  storage: () => openStorage(dirname(file)).lock.write(() => writeFileAtomic(file, next(file))),
  files: () =>
    withFileLocks(files, () => writeFilesAtomic(Object.fromEntries(files.map((path) => [path, next(path)])))),
  edit: () => editFile(file, (doc) => doc.update('count', (count) => count + 1)),
}[kind];

console.log('ready');
await process.stdin.toArray();
for (let round = 0; round < Number(times); round++) await add();
