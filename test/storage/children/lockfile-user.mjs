/** A program that knows nothing of Emend: it locks with proper-lockfile, and writes in place. */
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';

const [file, rounds] = process.argv.slice(2);
const lock = () => lockfile.lock(file, { retries: { forever: true, minTimeout: 2, maxTimeout: 10 } });

if (rounds) {
  console.log('ready');
  for (let round = 0; round < Number(rounds); round++) {
    const release = await lock();
    const text = fs.readFileSync(file, 'utf8');
    fs.truncateSync(file);
    await sleep(2);
    fs.writeFileSync(
      file,
      text.replace(/\d+/, (count) => String(Number(count) + 1)),
    );
    await release();
    await sleep(2);
  }
} else {
  const release = await lock();
  console.log('held');
  await once(process.stdin.resume(), 'end');
  await release();
}
