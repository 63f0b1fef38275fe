import { readFileSync } from 'node:fs';
import { parse } from 'smol-toml';

const config = parse(readFileSync(process.argv[2], 'utf8'));
process.exitCode = config.version === 1 ? 0 : 1;
