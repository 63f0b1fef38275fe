import { expect, test } from 'vitest';
import { runCase } from './helpers.js';

const appending = (line) => ({ upText: (text) => text + line });
const SKIP = 'skip = ["second-run", "respelling"]\n';

const run = (name, input, line, settings = SKIP) =>
  runCase({ [`input.${name}`]: input, [`expected.${name}`]: input + line, 'case.toml': settings }, appending(line));

test.each([
  ['toml', 'a = 1979-05-27\nb = 07:32:00.5\n', 'c = 9007199254740993\nd = nan\ne = """\nx\n"""\n'],
  ['yaml', '# Nothing yet\n', 'a: &a { b: 1 }\nc:\n  <<: *a\n  d: !Ref x\n---\ne: [0x10, 1.0, ~]\n'],
])('both parsers agree on ordinary %s', async (name, input, line) => {
  expect((await run(name, input, line)).failures).toEqual([]);
});

// PyYAML, and so Emend's dialect 1.1, reads a text here. The specification has a boolean.
const OLD_YAML = `${SKIP}format = "yaml-1.1"\n`;

test('a result that the other parser reads differently fails, unless the input was so too', async () => {
  const { failures } = await run('yaml', 'a: 1\n', 'b: y\n', OLD_YAML);
  expect(failures).toEqual([
    { check: 'second-opinion', message: 'At b of the output, the library yaml reads true, and Emend "y"' },
  ]);
  expect((await run('yaml', 'a: n\n', 'b: y\n', OLD_YAML)).ok).toBe(true);
  expect((await run('yaml', 'a: 1\n', 'b: y\n', OLD_YAML.replace('[', '["second-opinion", '))).ok).toBe(true);
});
