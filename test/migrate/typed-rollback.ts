import fs from 'node:fs';
import { expect } from 'vitest';
import { migratorOf, sandbox } from './helpers.js';

/** Migrates, types each `[old, new]` into the file, and rolls back. A step may be `{ up, options }`. */
export async function rollback(extension, text, step, ...edits) {
  const file = sandbox({ [`app.${extension}`]: text })(`app.${extension}`);
  const migrator = migratorOf([step.options ? step.up : step], { backup: false, undo: true, ...step.options });
  const edited = edits.reduce(
    (old, [from, to]) => (expect(old).toContain(from), old.replace(from, () => to)),
    (await migrator.migrate(file)).text,
  );
  fs.writeFileSync(file, edited);
  try {
    return (await migrator.rollback(file)).text;
  } catch (error) {
    expect(fs.readFileSync(file, 'utf8')).toBe(edited);
    throw error;
  }
}
