import { describe, expect, test } from 'vitest';
import { AWKWARD, DIALECTS, fileOf, tryParse } from './dialects.js';
import { randomOf, rounds } from './random.js';
import { READERS } from './readers.js';

/** Syntax in any order. Git before 2.45 reads a tab within a value as a space, against its manual, so it gets none. */
const NOISE = {
  env: ['a=', 'b = ', 'export ', 'c: ', 'x', ' ', '\n', '\n', '"', "'", '`', '\\', '\\n', '#', '=', 'é'],
  properties: [
    'a',
    'b.c',
    '=',
    ':',
    ' ',
    '\t',
    '\f',
    '\n',
    '\n',
    '\\',
    '\\\n',
    '\\u00e9',
    '\\u',
    't',
    '#',
    '!',
    '\u00a0',
  ],
  python: ['a=', 'b:', 'c', '=', ' ', '\t', '\n', '\n', '\n ', '\n[t]', '[', ']', '#', ';', '\\'],
  git: ['\na=', '\nB = ', 'c', ' ', '\n', '"', '"', '\\', '\\\n', 'n', '#', ';', '\n[t]', '\n[t "U"]', '\n[t.U]'],
};
/** What Emend refuses on purpose, although the reader makes something of it. */
const AMBIGUOUS = { env: /:\s*$/m, properties: /^[ \t\f]*\\$/m, python: /\[DEFAULT\][^]*\[DEFAULT\]/ };

/** The text after the edit, or nothing if the dialect cannot write that. */
function written(dialect, text, path, value) {
  const doc = dialect.parse(text);
  try {
    doc.set(path, value);
  } catch (error) {
    if (error.code === 'UNSUPPORTED_VALUE') return [];
    throw error;
  }
  return [doc.toString()];
}

describe.each(Object.keys(READERS))('%s', (name) => {
  const [dialect, { isThere, read, view }] = [DIALECTS[name], READERS[name]];
  // Git takes a process for each file.
  const count = rounds(name === 'git' ? 50 : 300);

  test.skipIf(!isThere)('generated, scrambled and edited files read as the real reader reads them', () => {
    const texts = Array.from({ length: count }, (_, seed) => {
      const random = randomOf(seed);
      const file = fileOf(dialect, random);
      const [value, key] = [random.text(5, AWKWARD), random.below(4) ? 'a' : `k${random.text(2, AWKWARD)}`];
      const edited = tryParse(dialect, file) ? written(dialect, file, dialect.headers ? ['a', key] : [key], value) : [];
      return [file, (dialect.headers ? '[s]\n' : '') + random.text(14, NOISE[name]), ...edited];
    })
      .flat()
      .filter((text) => !AMBIGUOUS[name]?.test(text));
    const real = read(texts);
    expect(real.filter(Boolean).length).toBeGreaterThan(count);
    texts.forEach((text, index) => {
      const doc = tryParse(dialect, text);
      expect(doc ? view(doc.toJS()) : null, JSON.stringify(text)).toEqual(real[index]);
    });
  });
});
