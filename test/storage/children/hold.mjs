// Holds a lock until standard input ends. `blocked` does so without letting the event loop turn.
import fs from 'node:fs';
import { withFileLocks } from '../../../build/storage/file-lock.js';
import { openStorage } from '../../../build/storage/index.js';

const [kind, path, blocked] = process.argv.slice(2);

async function hold() {
  fs.writeSync(1, 'held\n');
  if (blocked) fs.readFileSync(0);
  else await process.stdin.toArray();
}

await (kind === 'file' ? withFileLocks(path, hold) : openStorage(path).lock[kind](hold));
