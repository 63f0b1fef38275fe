// Reads a file, and prints every module that this took.
import { Session } from 'node:inspector/promises';

const { readDocument } = await import('../../../build/storage/index.js');
await readDocument(process.argv[2]);

const session = new Session();
session.connect();
session.on('Debugger.scriptParsed', ({ params }) => params.url.startsWith('node:') || console.log(params.url));
await session.post('Debugger.enable');
