/** An entry that moves into a file of another format arrives as a conversion would write it. */
import { expect, test } from 'vitest';
import * as ini from '../../src/formats/ini/index.js';
import * as toml from '../../src/formats/toml/index.js';
import * as yaml from '../../src/formats/yaml/index.js';

const SECTION = '# About s\ns:\n  a: 1 # m\n  # old: 1\n\n  l:\n    - x # i\n    # - y\n  # w:\n  #   q: 1\n';

test.each(['move', 'copy'])('%s respells what is commented out, under the new name', (verb) => {
  const into = toml.parse('[tool.a]\nk = 1\n');
  yaml.parse(`z: 1\n${SECTION}`)[verb]('s', 'tool.t', { into });
  const alone = toml.convert(yaml.parse(SECTION)).toString();
  expect(alone).toContain('# old = 1');
  expect(into.toString()).toBe(`[tool.a]\nk = 1\n\n${alone.replaceAll('[s', '[tool.t')}`);
});

test('the comments that end a table still end it, in a file that is indented and saved otherwise', () => {
  const into = yaml.parse('k:\r\n    a: 1\r\n');
  toml.parse('[s]\na = 1\n# old = 2\n').move('s', 'k.s', { into });
  expect(into.toString()).toBe('k:\r\n    a: 1\r\n    s:\r\n        a: 1\r\n        # old: 2\r\n');
});

test('the comments between the rows of a Python value still find their items', () => {
  const into = toml.parse('');
  ini.parse('[o]\nreq =\n    a\n    # web\n    b\n# The end\n', { dialect: 'python' }).move('o', 'o', { into });
  into.split('o.req', 'lines');
  expect(into.toString()).toBe('[o]\nreq = [\n  "a",\n  # web\n  "b",\n]\n# The end\n');
});
