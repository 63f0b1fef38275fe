/** Migrating files: lock, read, run in memory, write once. */
import { isMap } from '../../document/basics/values.js';
import { readData } from '../../formats/index.js';
import { isUnwritable } from '../../storage/errors.js';
import { withFileLocks } from '../../storage/file-lock.js';
import type { ReadOptions } from '../../storage/types.js';
import { defaultsText } from './defaults.js';
import { LONE_FILE } from '../text/project.js';
import type { FileProject } from './project.js';
import { readRecordFile, recordChange } from './record-file.js';
import { resultOf } from '../text/result.js';
import type { Outcome } from '../text/run.js';
import { save } from './save.js';
import { type Locator, validated } from '../text/standard-schema.js';
import { type StoredConfig, pathsOf, readConfig } from './stored-config.js';
import { type Texts, configText, locateNearest, mapValues, mapValuesAsync, openText } from '../text/texts.js';
import type { MigrationResult } from '../text/types.js';
import type { ConfigFiles, Defaults, LoadOptions, MigrateOptions } from './types.js';
import { stepsUpTo } from '../text/rollback/undo-record.js';
import { upgrade } from '../text/upgrade.js';
import { stampVersion } from '../text/version-key.js';

export const textsOf = ({ snapshots }: Pick<StoredConfig, 'snapshots'>, options: ReadOptions): Texts =>
  mapValues(snapshots, ({ file, text, bytes }) => configText(bytes && text, file, options));

/** `approve` sees the outcome before anything is written. */
export async function migrateFiles(
  project: FileProject,
  files: ConfigFiles,
  options: MigrateOptions,
  approve?: (outcome: Outcome) => Promise<void>,
): Promise<MigrationResult> {
  const migrate = async (config: StoredConfig): Promise<MigrationResult> => {
    const texts = textsOf(config, options);
    const { defaults = project.options.defaults } = options;
    const isInstall = !config.exists && defaults !== undefined;
    const outcome = isInstall
      ? await install(project, texts, defaults, typeof files === 'string')
      : await upgrade(project, texts, options);
    await approve?.(outcome);
    // A first install has no steps, but clears the record that a deleted file may have left.
    const keepsRecord = project.options.undo !== false && project.versionKey;
    const record = keepsRecord ? (paths: string[]) => extendRecord(config, outcome, paths, options) : undefined;
    return save(outcome, config.snapshots, { backup: project.options.backup !== false, record }, options);
  };

  const config = await readConfig(project, files, options);
  const { file } = config.snapshots[config.main]!;
  const isCurrent = config.exists && !project.pending(config.version, options.to, { file }).length;
  if (options.dryRun || isCurrent) return migrate(config);
  let isLocked = false;
  const migrateLocked = async (): Promise<MigrationResult> => {
    isLocked = true;
    // Another process may have migrated it while we waited.
    return migrate(await readConfig(project, files, options));
  };
  try {
    return await withFileLocks(Object.values(pathsOf(files)), migrateLocked, options);
  } catch (error) {
    // A read-only folder has no room for a lock. The steps still run: they may change nothing, and `load` needs them.
    if (isLocked || !isUnwritable(error)) throw error;
    return migrate(config);
  }
}

function extendRecord(
  { snapshots, exists }: StoredConfig,
  outcome: Outcome,
  paths: string[],
  { encoding }: ReadOptions,
) {
  const stored = readRecordFile(paths[0]!);
  if (stored.problem) outcome.warnings.push(`Earlier migrations cannot be rolled back: ${stored.problem}`);
  const steps = [...(exists ? stepsUpTo(stored.record.steps, outcome.from) : []), ...outcome.undo];
  const strayBytes = stored.record.strayBytes || Object.values(snapshots).some(({ standIns }) => standIns) || undefined;
  return recordChange(stored, { steps, encoding, strayBytes }, paths);
}

/** A first install: the missing files are made from the defaults, which are of the latest version. */
async function install(project: FileProject, before: Texts, defaults: Defaults, isLone: boolean): Promise<Outcome> {
  const { zero, latest, steps } = project.history;
  const main = project.mainOf(before);
  const isByKey = !isLone && isMap(defaults) && Object.keys(defaults).every((key) => Object.hasOwn(before, key));
  const byKey = new Map(Object.entries(isByKey ? defaults : { [main]: defaults }) as [string, Defaults][]);
  const after = await mapValuesAsync(before, async (source, key) => {
    if (source.text !== undefined || !(byKey.has(key) || key === main)) return source;
    const doc = await openText({ ...source, text: await defaultsText(byKey.get(key) ?? '', source.format) });
    if (key === main) stampVersion(project, doc, latest, steps.at(-1)?.migration.to);
    return { ...source, text: doc.toString() };
  });
  return { from: zero, to: latest, before, after, main, steps: [], warnings: [], undo: [] };
}

/** Finds a schema's paths in the files. */
export async function locatorOf(texts: Texts, files: ConfigFiles): Promise<Locator> {
  const docs = await mapValuesAsync(texts, openText);
  return (fullPath) => {
    const [key = '', ...path] = typeof files === 'string' ? [LONE_FILE, ...fullPath] : fullPath;
    if (!Object.hasOwn(docs, key)) return {};
    return { file: texts[key]!.file, ...locateNearest(docs[key]!, path) };
  };
}

const emitWarning = (message: string): void => process.emitWarning(message, 'EmendWarning');

export async function migrateAndLoad<T>(project: FileProject, files: ConfigFiles, options: LoadOptions<T>): Promise<T> {
  const { schema, onWarning = emitWarning } = options;
  let approved: { outcome: Outcome; value: T } | undefined;
  const approve = async (outcome: Outcome): Promise<void> => {
    // By the reader of a current file, so that this start of the program sees what the next one will.
    const byKey = await mapValuesAsync(outcome.after, ({ format, text = '', file, limits }) =>
      readData(format, text, { file, limits }),
    );
    const data = typeof files === 'string' ? byKey[LONE_FILE] : byKey;
    approved = {
      outcome,
      value: schema ? await validated(schema, data, () => locatorOf(outcome.after, files)) : (data as T),
    };
  };

  let result: MigrationResult;
  try {
    result = await migrateFiles(project, files, options, approve);
  } catch (error) {
    if (!approved || !isUnwritable(error)) throw error;
    result = resultOf(approved.outcome);
    const problem = `${(error as Error).message}. The config was migrated in memory only; to update it, apply this:`;
    onWarning(`${problem}\n${result.diff}`, result);
  }
  const file = approved!.outcome.after[approved!.outcome.main]!.file!;
  for (const warning of result.warnings) onWarning(`${file}: ${warning}`, result);
  if (result.droppedComments.length) {
    onWarning(`${file}: these comments went with their settings:\n${result.droppedComments.join('\n')}`, result);
  }
  return approved!.value;
}
