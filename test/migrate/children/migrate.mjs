// Migrates a file once its standard input ends. A step that runs takes a while, so that the others meet its lock.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { createMigrator } from '../../../dist/index.js';

async function up(doc) {
  await setTimeout(100);
  doc.update('count', (count) => count + 1);
}

console.log('ready');
await once(process.stdin.resume(), 'end');
const { steps } = await createMigrator({ migrations: [{ to: 1, up }] }).migrate(process.argv[2]);
console.log(steps.length);
