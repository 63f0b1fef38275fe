import fs from 'node:fs';
import { expect, test } from 'vitest';
import { emend } from '../examples/helpers.js';
import { modeOf, sandbox } from '../storage/helpers.js';

test('emend convert writes a new file as private as the old, and never over another', () => {
  const at = sandbox({ 'app.yml': 'a: 1 # one\nb: null\n' });
  const [from, to] = [at('app.yml'), at('app.toml')];
  fs.chmodSync(from, 0o600);
  expect(emend('convert', from, to, '--dry-run').stdout).toContain('+a = 1 # one');
  expect(fs.existsSync(to)).toBe(false);

  expect(emend('convert', from, to)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('b became a comment'),
  });
  expect([fs.readFileSync(to, 'utf8'), modeOf(to)]).toEqual(['a = 1 # one\n# b: null\n', 0o600]);
  expect(JSON.parse(emend('convert', to, from, '--json').stdout)).toMatchObject({ error: { code: 'FILE_EXISTS' } });
});
