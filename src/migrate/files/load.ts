/** `load` for a config that is not known to be current. */
import type { Problem } from '../../document/basics/types.js';
import { nameOfFormat, readData } from '../../formats/index.js';
import { FileBusyError } from '../../storage/busy.js';
import { isUnwritable } from '../../storage/errors.js';
import { describeFinding } from '../text/findings.js';
import { LONE_FILE } from '../text/project.js';
import { resultOf } from '../text/result.js';
import type { Outcome } from '../text/run.js';
import { mapValuesAsync } from '../text/texts.js';
import type { MigrationResult } from '../text/types.js';
import { commentsForLog, logWarning } from './logs.js';
import { migrateFiles } from './migrate-files.js';
import type { FileProject } from './project.js';
import { validatedConfig } from './schema.js';
import type { StoredConfig } from './stored-config.js';
import type { ConfigFiles, LoadOptions } from './types.js';

export async function migrateAndLoad<T>(
  project: FileProject,
  files: ConfigFiles,
  known: StoredConfig,
  options: LoadOptions<T>,
): Promise<T> {
  const { schema, onWarning } = options;
  let approved: { outcome: Outcome; value: T } | undefined;
  const approve = async (outcome: Outcome): Promise<void> => {
    // By the reader of a current file, so that this start of the program sees what the next one will.
    const byKey = await mapValuesAsync(outcome.after, ({ format, text = '', file, limits }) =>
      readData(format, text, { file, limits }),
    );
    const data = typeof files === 'string' ? byKey[LONE_FILE] : byKey;
    approved = {
      outcome,
      value: schema ? await validatedConfig(project, schema, data, outcome.after, files) : (data as T),
    };
  };

  let result: MigrationResult;
  let unsaved: Problem | undefined;
  const warn = (message: string, forLog = message): void =>
    onWarning ? onWarning(message, result) : logWarning(forLog);
  try {
    result = await migrateFiles(project, files, options, { approve, known });
  } catch (error) {
    if (!approved || !(isUnwritable(error) || error instanceof FileBusyError)) throw error;
    result = resultOf(approved.outcome);
    options.onUnsaved?.(result.text, error as Error);
    const problem = `${(error as Error).message}. The config was migrated in memory only; to update it,`;
    const message = `${problem} apply this:\n${result.diff}`;
    unsaved = { code: 'NOT_SAVED', path: [], message };
    result.warnings.push(message);
    result.problems.push(unsaved);
    warn(message, `${problem} run once when it can be written`);
  }
  const { file, format } = approved!.outcome.after[known.main]!;
  if (file !== known.snapshots[known.main]!.file) options.onFound?.({ file: file!, format: nameOfFormat(format) });
  const located = new Set(result.notices.map(describeFinding));
  for (const { message } of result.problems.filter((problem) => problem !== unsaved))
    warn(located.has(message) ? message : `${file}: ${message}`);
  const { droppedComments, backup } = result;
  if (droppedComments.length) {
    const heading = `${file}: these comments went with their settings:\n`;
    warn(heading + droppedComments.join('\n'), heading + commentsForLog(droppedComments, backup));
  }
  return approved!.value;
}
