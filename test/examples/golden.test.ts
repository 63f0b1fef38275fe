import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testGolden } from '../../dist/testing/index.js';
import { migrations } from '../../examples/self-upgrading/migrations.mjs';
import { emend, example } from './helpers.js';

describe.each([
  ['ruff', { versionKey: null }],
  ['golangci-lint', {}],
  ['terminal', {}],
  ['github-workflows', { versionKey: null }],
  ['compose', { versionKey: null }],
  ['poetry', { versionKey: null }],
  ['setup-cfg', { versionKey: null }],
  ['ingress', { versionKey: null }],
  ['ansible', { versionKey: null }],
  ['spring-boot', { versionKey: null, dottedKeys: true }],
])('%s', (name, options) => {
  testGolden(test, { dir: example(`${name}/golden`), migrations: example(`${name}/migrations`), ...options });

  test('passes as a project, with every operation exercised', () => {
    const { status, stdout } = emend('test', '--config-dir', example(name), '--json');
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, unexercised: { steps: [], operations: [] } });
    expect(status).toBe(0);
  });
});

test('github-workflows lists what is outdated in a whole tree', () => {
  const { status, stdout } = emend('migrate', '--config-dir', example('github-workflows'), '--check', '--json');
  const { results } = JSON.parse(stdout);
  expect(results.map(({ file, changed }) => [basename(file), changed]).sort()).toEqual([
    ['action.yml', true],
    ['ci.yml', true],
    ['dependabot.yml', false],
    ['release.yaml', true],
  ]);
  expect(results.flatMap(({ outdated }) => outdated)).toContainEqual(
    expect.objectContaining({ line: 9, column: 9, message: 'AdoptOpenJDK has become Temurin' }),
  );
  expect(results.flatMap(({ notices }) => notices.map(({ line }) => line))).toEqual([13, 16]);
  expect(status).toBe(1);
});

describe('self-upgrading', () => {
  testGolden(test, { dir: example('self-upgrading/golden'), migrations });
});
