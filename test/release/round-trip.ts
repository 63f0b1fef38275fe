import { migrateText, parseMigration, writeMigration } from '../../src/text.js';

/** What the migration that is written from `old` and `next` makes of `own`. `reading` has their format or name. */
export async function migrated(old, next, own = old, reading = { format: 'yaml' }, options = {}) {
  const written = await writeMigration(
    { text: old, ...reading },
    { text: next, ...reading },
    { versionKey: null, ...options },
  );
  const migrations = [parseMigration(written.text, { name: `1.${written.type}` })];
  const { text, warnings } = await migrateText(own, { ...reading, migrations, versionKey: null });
  return { written, text, warnings };
}
