/** Comparing and merging the default files of two releases, in parses of one. */
import fs from 'node:fs';
import { join } from 'node:path';
import { createMigrator, diffConfigs, loadDefaults } from 'emend';
import { generate } from './generate.mjs';
import { compare, ms, report, times } from './measure.mjs';

const SIZES = [100_000, 1_000_000];

/** Edits one section in `every`, by the text that all formats share. */
function inSome(text, every, offset, pattern, replace) {
  let count = 0;
  return text.replace(pattern, (found) => (count++ % every === offset ? replace(found) : found));
}

/** A release renames a key in one section of ten, changes a value in another, and rewords a comment in a third. */
function filesOf(format, size) {
  const { text: previous } = generate(format, 'sections', size);
  const renamed = inSome(previous, 10, 0, /\bport\b/g, () => 'listen_port');
  const changed = inSome(renamed, 10, 3, /true/g, () => 'false');
  const next = inSome(changed, 10, 6, /Service \d+/g, (found) => `${found}, which is optional`);
  return { previous, next, mine: inSome(previous, 25, 1, /example\.com/g, () => 'example.org') };
}

export async function releases() {
  const rows = [];
  for (const format of ['toml', 'yaml', 'json', 'hocon']) {
    const { parse } = await import(`emend/${format}`);
    const measured = [];
    for (const size of SIZES) {
      const { previous, next, mine } = filesOf(format, size);
      const tasks = {
        parse: () => parse(previous).toJS(),
        diff: () => diffConfigs(parse(previous), parse(next)),
        merge() {
          const doc = parse(mine);
          doc.syncDefaults(parse(next), parse(previous));
          doc.toString();
        },
      };
      measured.push(await compare(tasks, { least: 3 }));
    }
    const [small, large] = measured;
    for (const task of ['diff', 'merge']) {
      rows.push({
        format,
        task,
        '100 KB': ms(small[task]),
        'in parses': times(small[task] / small.parse),
        '1 MB': ms(large[task]),
        growth: times(large[task] / small[task]),
      });
    }
  }
  report('Two releases', rows);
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
