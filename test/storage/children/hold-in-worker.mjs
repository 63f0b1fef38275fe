import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { openStorage } from '../../../build/storage/index.js';

await openStorage(workerData).lock.write(() => {
  parentPort.postMessage('held');
  return once(parentPort, 'message');
});
