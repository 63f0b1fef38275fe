/** `emend/text`: migrations on text alone. It needs nothing of Node's, so it also runs in a browser. */
import { checkOptions } from './document/basics/options.js';
import { PROJECT_RULES, TEXT_RULES } from './migrate/text/options.js';
import { Project } from './migrate/text/project.js';
import type { MigrateTextOptions, MigrationResult, ProjectOptions } from './migrate/text/types.js';

export * from './document/public.js';
export { parseMigration } from './migrate/text/declarative/parse.js';
export { defineMigration } from './migrate/text/define.js';
export { MigrationAbortError, MigrationError } from './migrate/text/errors.js';
export type * from './migrate/text/types.js';

/** Runs the pending steps on the text of a config. Steps reach only what `prompt` and `fs` give them. */
export async function migrateText(
  text: string,
  options: ProjectOptions & MigrateTextOptions,
): Promise<MigrationResult> {
  checkOptions(options, { ...PROJECT_RULES, ...TEXT_RULES });
  return (await import('./migrate/text/migrate-text.js')).migrateText(new Project(options), text, options);
}
