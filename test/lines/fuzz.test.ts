import { expect, test } from 'vitest';
import { editorOf } from '../../src/document/document.js';
import { walk } from '../../src/document/tree/walk.js';
import { AWKWARD, DIALECTS, fileOf } from './dialects.js';
import { randomOf, rounds } from './random.js';

// prettier-ignore
const PIECES = [...AWKWARD, '\n', '\n', '\r\n', '\\\n', 'a=', '[s]', '.', '\\u', '${a}', '\f', '\v', '\0', '\uFEFF', '\u2028', '\u0085', '\ud800', '__proto__'];

function damaged(text, random) {
  const at = random.below(text.length + 1);
  return text.slice(0, at) + random.text(3, PIECES) + text.slice(at + random.below(3));
}

/** A document that was not edited prints its source, so the whole tree is built here and printed instead. */
function throughTree(doc) {
  const { file } = editorOf(doc);
  for (const entry of walk(file.root(0).entry, /[^]/)) expect(entry.layout).toBeTruthy();
  return file.print();
}

test.each(Object.keys(DIALECTS))('%s: any text comes back byte for byte, or gets a coded error', (name) => {
  const dialect = DIALECTS[name];
  let opened = 0;
  for (let seed = 0; seed < rounds(1500); seed++) {
    const random = randomOf(seed);
    const text = seed % 2 ? random.text(12, PIECES) : damaged(fileOf(dialect, random), random);
    let doc;
    try {
      doc = dialect.parse(text);
    } catch (error) {
      expect(error, JSON.stringify(text)).toMatchObject({ code: 'PARSE_ERROR', line: expect.any(Number) });
      continue;
    }
    opened++;
    expect(throughTree(doc), JSON.stringify(text)).toBe(text);
  }
  expect(opened).toBeGreaterThan(rounds(1500) / 10);
});
