/** Runs golden/*.cases: `=== name`, `> call` lines, `--- before`, and `--- after` or `--- error CODE`. */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formats } from './formats.js';

const folder = new URL('../../golden/', import.meta.url);

const savings = {
  'as it is': (text) => text,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with a byte order mark': (text) => `\uFEFF${text}`,
  'with no final newline': (text) => text.replace(/\n$/, ''),
};

function casesIn(file) {
  const blocks = readFileSync(new URL(file, folder), 'utf8').split(/^=== /m).slice(1);
  return blocks.map((block) => {
    const [head, before, code, after] = block.split(/^--- before\n|^--- (?:after|error (\w+))\n/m).toSpliced(1, 1);
    const [name, ...calls] = head.trimEnd().split('\n');
    return {
      name,
      calls: calls.map((call) => `doc.${call.slice(2)};`).join('\n'),
      before,
      code,
      after: after.replace(/\n+$/, '\n'),
    };
  });
}

describe.each(readdirSync(folder).filter((file) => file.endsWith('.cases')))('%s', (file) => {
  const { parse, float, raw } = formats[/^[a-z]+/.exec(file)[0]];
  test.each(casesIn(file))('$name', ({ calls, before, code, after }) => {
    const edit = (doc) => new Function('doc', 'parse', 'float', 'raw', calls)(doc, parse, float, raw);
    // One line is too little to show how a file is saved.
    for (const [how, save] of Object.entries(savings).slice(0, before.split('\n').length > 2 ? undefined : 1)) {
      let doc;
      const run = () => edit((doc = parse(save(before))));
      if (code) expect(run, how).toThrow(expect.objectContaining({ code }));
      else run();
      if (doc) expect(doc.toString(), how).toBe(save(code ? before : after));
    }
  });
});
