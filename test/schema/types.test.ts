import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test("a user's program gets the schema's types", async () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const program = fileURLToPath(new URL('typed-program.ts', import.meta.url));
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  const { stdout } = await promisify(execFile)(process.execPath, [tsc, ...flags, program]).catch((error) => error);
  expect(stdout).toBe('');
});
