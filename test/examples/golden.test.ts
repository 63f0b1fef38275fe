import { describe, expect, test } from 'vitest';
import { testGolden } from '../../dist/testing/index.js';
import { migrations } from '../../examples/self-upgrading/migrations.mjs';
import { emend, example } from './helpers.js';

describe.each([
  ['ruff', null],
  ['golangci-lint', 'version'],
])('%s', (name, versionKey) => {
  testGolden(test, { dir: example(`${name}/golden`), migrations: example(`${name}/migrations`), versionKey });

  test('passes as a project, with every operation exercised', () => {
    const { status, stdout } = emend('test', '--config-dir', example(name), '--json');
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, unexercised: { steps: [], operations: [] } });
    expect(status).toBe(0);
  });
});

describe('self-upgrading', () => {
  testGolden(test, { dir: example('self-upgrading/golden'), migrations });
});
