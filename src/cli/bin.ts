#!/usr/bin/env node
import { Console } from 'node:console';
import { main } from './main.js';

// What a migration logs must not end up in a diff, in JSON or in a piped config.
globalThis.console = new Console(process.stderr);

await main(process.argv.slice(2));

// A timer or a socket that a migration left open must not keep the command running.
for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
setImmediate(() => process.exit());
