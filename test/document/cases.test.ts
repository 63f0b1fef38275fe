/**
 * Runs golden/*.cases. A case is `=== name`, a script, `--- before`, and `--- after`, `--- after as FORMAT`,
 * `--- error CODE` or `--- any`. The script has `with OPTIONS` for `parse`, `> call` lines, `= value` for what the call
 * above returns, `warns` or `quiet` for whether there is a warning, and `keeps` if no comment may be dropped.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const folder = new URL('../../golden/', import.meta.url);
const load = (format) => import(`../../src/formats/${format}/index.ts`);

const savings = {
  'as it is': (text) => text,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with a byte order mark': (text) => `\uFEFF${text}`,
  'with no final newline': (text) => text.replace(/\n$/, ''),
};

const CASE = /^([^]*?)^--- before\n([^]*?)^--- (?:after(?: as (\w+))?|error (\w+)|(any))\n([^]*)$/m;

function casesIn(file) {
  const blocks = readFileSync(new URL(file, folder), 'utf8').split(/^=== /m).slice(1);
  return blocks.map((block) => {
    const [, head, before, target, code, any, after] = CASE.exec(block);
    const [name, ...script] = head.trimEnd().split('\n');
    return { name, script, before, target, code, after: any ? undefined : after.replace(/\n+$/, '\n') };
  });
}

async function check({ parse, float, raw }, { script, before, target, code, after }, how) {
  const save = savings[how];
  let doc, result;
  const evaluate = (source) =>
    new Function('doc', 'parse', 'float', 'raw', `return (${source})`)(doc, parse, float, raw);
  const run = async () => {
    doc = parse(save(before), evaluate(script.find((line) => line.startsWith('with '))?.slice(5)));
    for (const line of script) {
      if (line.startsWith('> ')) result = evaluate(`doc.${line.slice(2)}`);
      if (line.startsWith('= ')) expect(result, how).toEqual(evaluate(line.slice(2)));
    }
    if (target) doc = (await load(target)).convert(doc);
  };
  if (code) await expect(run(), how).rejects.toMatchObject({ code });
  else await run();
  if (!doc) return;
  const text = doc.toString();
  if (after !== undefined) expect(text, how).toBe(save(code ? before : after));
  const told = (field) => doc.changes.flatMap((change) => change[field]);
  if (script.includes('warns')) expect(told('warnings'), how).not.toEqual([]);
  if (script.includes('quiet')) expect(told('warnings'), how).toEqual([]);
  if (script.includes('keeps')) expect(told('droppedComments'), how).toEqual([]);
}

describe.each(readdirSync(folder).filter((file) => file.endsWith('.cases')))('%s', (file) => {
  test.each(casesIn(file))('$name', async (one) => {
    const format = await load(/^[a-z]+/.exec(file)[0]);
    // One line is too little to show how a file is saved, and a conversion keeps only its line ends.
    const count = one.before.split('\n').length < 3 ? 1 : one.target ? 2 : undefined;
    for (const how of Object.keys(savings).slice(0, count)) await check(format, one, how);
  });
});
