/** `emend/text`: migrations on text alone. It needs nothing of Node's, so it also runs in a browser. */
import { EmendError } from './document/basics/errors.js';
import { checkOptions } from './document/basics/options.js';
import { PROJECT_RULES, TEXT_RULES } from './migrate/text/options.js';
import { LONE_FILE, Project } from './migrate/text/project.js';
import type { ReversibleResult } from './migrate/text/rollback-text.js';
import { type Texts, configText } from './migrate/text/texts.js';
import type { MigrateTextOptions, ProjectOptions } from './migrate/text/types.js';

export * from './document/public.js';
export { parseMigration } from './migrate/text/declarative/parse.js';
export { defineMigration } from './migrate/text/define.js';
export { MigrationAbortError, MigrationError } from './migrate/text/errors.js';
export * from './migrate/text/release/index.js';
export type { ReversibleResult };
export type * from './migrate/text/types.js';

/** Runs the pending steps on the text of a config. Steps reach only what `prompt` and `fs` give them. */
export async function migrateText(
  text: string,
  options: ProjectOptions & MigrateTextOptions,
): Promise<ReversibleResult> {
  const [project, texts] = opened(text, options);
  return (await import('./migrate/text/rollback-text.js')).upgradeTexts(project, texts, options);
}

/**
 * Takes back the upgrade that gave `undo`, and keeps what the owner has edited since. `to` stops at a version on the
 * way. `format` or `file` tell the format that the text has now.
 */
export async function rollbackText(
  text: string,
  undo: string,
  options: ProjectOptions & MigrateTextOptions,
): Promise<ReversibleResult> {
  const [project, texts] = opened(text, options);
  return (await import('./migrate/text/rollback-text.js')).rollbackTexts(project, texts, undo, options);
}

function opened(text: string, options: ProjectOptions & MigrateTextOptions): [Project, Texts] {
  checkOptions(options, { ...PROJECT_RULES, ...TEXT_RULES });
  const project = new Project(options);
  if (typeof text !== 'string') throw new EmendError('BAD_USAGE', 'Give the text of a config file, as a string');
  return [project, { [LONE_FILE]: configText(text, options.file, options) }];
}
