import { expect, test } from 'vitest';
import { sandbox } from './sandbox.js';

test.each([
  ['remove app.yaml gone.*', 'NO_MATCH', ['gone']],
  ['set app.yaml name 1', 'WRITTEN_AS_STRING', ['name']],
  ['remove app.yaml key', 'MARK_LOST', ['key']],
  ['convert app.yaml app.toml', 'NOT_CONVERTED', ['key']],
  ['migrate app.yaml', 'STEP_WARNING', []],
])('`emend %s --json` has a problem for each warning', async (line, code, path) => {
  const step = "export default { up(_, { prompt }) { prompt.warn('Careful'); throw new Error('No'); } };";
  const box = sandbox({ 'app.yaml': 'name: a\nkey: !secret k\n', 'migrations/1.mjs': step });
  const json = (await box.emend(`${line} --json`)).json();
  const { warnings, problems } = json.results?.[0] ?? json;
  expect(problems).toEqual([{ code, path, message: warnings[0] }]);
  expect(warnings).toHaveLength(1);
});

test('migrate --verbose names the operations that matched nothing', async () => {
  const remove = (path) => `[[operations]]\nop = "remove_field"\npath = "${path}"\n`;
  const box = sandbox({ 'app.toml': 'a = 1\n', 'migrations/1.toml': remove('a') + remove('typo') });
  const { stderr } = await box.emend('migrate app.toml --verbose');
  expect(stderr.match(/.*matched nothing.*/g)).toEqual([expect.stringContaining('remove_field typo')]);
});

test.each([
  'op = "replace"\npattern = "(a"\nwith = "x"',
  `op = "transform"\nexpr = "regex.replace(value, 'a{2,1}', '')"`,
])('a bad pattern is refused as the migration loads: %j', async (fields) => {
  const box = sandbox({ 'app.toml': 'a = "a"\n', 'migrations/1.toml': `[[operations]]\npath = "a"\n${fields}\n` });
  expect((await box.emend('migrate app.toml --json')).json().error).toMatchObject({
    code: 'INVALID_MIGRATION',
    line: 4,
  });
});
