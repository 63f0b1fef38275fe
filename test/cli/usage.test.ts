import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { sandbox } from './sandbox.js';

const commands = createProgram().commands.map((command) => [command.name(), command]);

test.each(commands)('the help of %s has an example', (name, command) => {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  expect(help).toContain(`Examples:\n  emend ${name}`);
});

test('--help goes to standard output', async () => {
  expect(await sandbox().emend('--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('sync-defaults') });
});

test.each([
  ['--json', 2, 'BAD_USAGE'],
  ['--json migrat', 2, 'BAD_USAGE'],
  ['get --json', 2, 'BAD_USAGE'],
  ['--format xml get a.toml --json', 2, 'BAD_USAGE'],
  ['migrate a.toml --json', 2, 'BAD_USAGE'],
  ['migrate --json', 1, 'FILE_NOT_FOUND'],
  ['get a.toml --limit maxBytes=2 --json', 1, 'LIMIT_EXCEEDED'],
])('%s is an error in JSON', async (line, exitCode, code) => {
  const result = await sandbox({ 'a.toml': 'a = 1\n' }).emend(line);
  expect([result.code, result.json()]).toMatchObject([exitCode, { ok: false, error: { code } }]);
});
