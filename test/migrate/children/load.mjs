// Loads a file as a user who is not root, and prints the data and the warnings.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createMigrator } from '../../../dist/index.js';

const migrator = createMigrator({ migrations: [{ to: 1, up: (doc) => doc.rename('a', 'b') }], defaults: 'b = 0\n' });

if (process.geteuid() === 0) {
  // The other user may not be able to read this checkout, so all that loads lazily loads now.
  const warm = fs.mkdtempSync(join(tmpdir(), 'emend-warm-'));
  fs.writeFileSync(join(warm, 'a.toml'), 'a = 1\n');
  await migrator.load(join(warm, 'a.toml'));
  fs.rmSync(warm, { recursive: true });
  process.setgroups([]);
  process.setgid(65534);
  process.setuid(65534);
}

const warnings = [];
const data = await migrator.load(process.argv[2], { onWarning: (message) => warnings.push(message) });
const { code } = await migrator.migrate(process.argv[2]).catch((error) => error);
console.log(JSON.stringify({ data, warnings, code }));
