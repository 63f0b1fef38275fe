import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const example = (path) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));

export const node = (args, options = {}) => spawnSync(process.execPath, args, { encoding: 'utf8', ...options });

export const emend = (...args) => node([fileURLToPath(new URL('../../dist/cli/bin.js', import.meta.url)), ...args]);
