import { EmendError } from '../document/errors.js';
import { formatOf } from '../formats/index.js';
import { LONE_FILE, type Project } from './project.js';
import { resultOf } from './result.js';
import type { MigrateTextOptions, MigrationResult } from './types.js';
import { upgrade } from './upgrade.js';

export async function migrateText(
  project: Project,
  text: string,
  options: MigrateTextOptions,
): Promise<MigrationResult> {
  if (typeof text !== 'string') throw new EmendError('BAD_USAGE', 'Give the text of a config file, as a string');
  const { file, format, limits } = options;
  return resultOf(
    await upgrade(project, { [LONE_FILE]: { text, file, limits, format: formatOf(file, format) } }, options),
  );
}
