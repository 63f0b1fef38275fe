import { defineConfig } from 'vitest/config';

/** These kill processes, wait for locks, install, bundle, or drive a browser. `npm run test:slow` runs them. */
const SLOW = [
  'test/storage/{crashes,locks}.test.ts',
  'test/package/{install,bundle}.test.ts',
  'test/{bundle,playground}/**/*.test.ts',
  'test/**/*.slow.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
  },
});
