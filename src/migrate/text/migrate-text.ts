import { EmendError } from '../../document/basics/errors.js';
import { LONE_FILE, type Project } from './project.js';
import { resultOf } from './result.js';
import { configText } from './texts.js';
import type { MigrateTextOptions, MigrationResult } from './types.js';
import { upgrade } from './upgrade.js';

export async function migrateText(
  project: Project,
  text: string,
  options: MigrateTextOptions,
): Promise<MigrationResult> {
  if (typeof text !== 'string') throw new EmendError('BAD_USAGE', 'Give the text of a config file, as a string');
  return resultOf(await upgrade(project, { [LONE_FILE]: configText(text, options.file, options) }, options));
}
