import { fileURLToPath } from 'node:url';
import { createMigrator } from '../../src/index.js';

export { contents, failure, modeOf, sandbox } from '../storage/helpers.js';

/** A migrator whose steps to 1, 2, ... are these `up` functions, or these fields of a migration. */
export const migratorOf = (steps, options = {}) =>
  createMigrator({
    migrations: steps.map((step, index) => ({ to: index + 1, ...(typeof step === 'function' ? { up: step } : step) })),
    ...options,
  });

export const routeOf = (steps) => steps.map(({ from, to }) => `${from}>${to}`).join(' ');

export const child = (name) => fileURLToPath(new URL(`children/${name}.mjs`, import.meta.url));
