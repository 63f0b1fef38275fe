/** Comparing and merging the default files of two releases, in parses of one. */
import fs from 'node:fs';
import { join } from 'node:path';
import { createMigrator, diffConfigs, loadDefaults } from 'emend';
import { generate } from './generate.mjs';
import { compare, ms, report, times } from './measure.mjs';

/** Edits one section in `every`, by the text that all formats share. */
function inSome(text, every, offset, pattern, replace) {
  let count = 0;
  return text.replace(pattern, (found) => (count++ % every === offset ? replace(found) : found));
}

/** A release renames a key in one section of `every`, changes a value in another, and rewords a comment in a third. */
function filesOf(format, size, every) {
  const { text: previous } = generate(format, 'sections', size);
  const renamed = inSome(previous, every, 0, /\bport\b/g, () => 'listen_port');
  const changed = inSome(renamed, every, 3, /true/g, () => 'false');
  const next = inSome(changed, every, 6, /Service \d+/g, (found) => `${found}, which is optional`);
  const values = inSome(previous, every * 2.5, 1, /example\.com/g, () => 'example.org');
  const remarks = inSome(values, every * 2.5, 2, /^.*Service \d+\n/gm, (line) => line + line.replace('Service', 'Ask'));
  return { previous, next, values, remarks };
}

async function measure(parse, { previous, next, values, remarks }) {
  const merge = (mine) => () => {
    const doc = parse(mine);
    doc.syncDefaults(parse(next), parse(previous));
    doc.toString();
  };
  const tasks = {
    parse: () => parse(previous).toJS(),
    diff: () => diffConfigs(parse(previous), parse(next)),
    'merge, own values': merge(values),
    'merge, own comments too': merge(remarks),
  };
  return compare(tasks, { least: 3 });
}

/** A small release changes 3 sections in 200, and a large one 3 in 10. The growth is that of the small one. */
export async function releases() {
  const rows = [];
  for (const format of ['toml', 'yaml', 'json', 'hocon']) {
    const { parse } = await import(`emend/${format}`);
    const small = await measure(parse, filesOf(format, 100_000, 200));
    const large = await measure(parse, filesOf(format, 100_000, 10));
    const tenfold = await measure(parse, filesOf(format, 1_000_000, 200));
    for (const task of Object.keys(small).slice(1)) {
      rows.push({
        format,
        task,
        'small release': ms(small[task]),
        'in parses': times(small[task] / small.parse),
        'large release': ms(large[task]),
        'large, in parses': times(large[task] / large.parse),
        'at 1 MB': times(tenfold[task] / small[task]),
      });
    }
  }
  report('Two releases of 100 KB', rows);
}

/** Loading a config that is current, by a migrator that has default files and by one that has none. */
export async function currentWithDefaults(scratch) {
  const { text } = generate('toml', 'sections', 10_000);
  const [file, folder] = [join(scratch, 'current.toml'), join(scratch, 'defaults')];
  fs.mkdirSync(folder);
  fs.writeFileSync(file, `version = 10\n${text}`);
  const migrations = Array.from({ length: 10 }, (_, index) => ({ to: index + 1, up() {} }));
  for (const { to } of migrations) fs.writeFileSync(join(folder, `${to}.toml`), text);
  const defaults = await loadDefaults(folder);
  const time = await compare({
    without: () => createMigrator({ migrations }).load(file),
    with: () => createMigrator({ migrations, defaults }).load(file),
  });
  report('Loading a current config of 10 KB', [
    { 'no defaults': ms(time.without), 'ten default files': ms(time.with) },
  ]);
}
