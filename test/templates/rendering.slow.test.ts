/** After an edit, a template renders what it did with that edit, under any values. Or the edit is refused, with a line. */
import { describe, expect, test } from 'vitest';
import { hasHelm, hasJinja, helm, jinja } from './renderers.js';
import { HELM, JINJA, VALUES } from './samples.js';
import { tryEdits } from './trials.js';

function check(template, render) {
  const { made, refused, faults } = tryEdits(template, render, VALUES);
  expect(faults).toEqual([]);
  expect(refused.filter((name) => name.startsWith('rename'))).toEqual([]);
  expect(made.length).toBeGreaterThan(4 * refused.length);
}

describe.skipIf(!hasHelm)('helm template (kubernetes-helm, from conda-forge)', () => {
  test.each(Object.entries(HELM))('%s', (_, template) => check(template, helm));

  test.each(['one map in two branches', 'with and nindent', 'block scalars'])('%s, with CRLF', (name) =>
    check(HELM[name].replaceAll('\n', '\r\n'), helm),
  );
});

describe.skipIf(!hasJinja)('Jinja (apt-get install python3-jinja2)', () => {
  test.each(Object.entries(JINJA))('%s', (_, template) => check(template, jinja(false)));

  test.each(['conditions', 'loops'])('%s, with trim_blocks', (name) => check(JINJA[name], jinja(true)));
});
