/** Migrating files: lock, read, run in memory, write once. */
import { isMap } from '../../document/basics/values.js';
import type { FileChange } from '../../storage/commit.js';
import { withFileLocksIfWritable } from '../../storage/file-lock.js';
import type { ReadOptions } from '../../storage/types.js';
import { LONE_FILE } from '../text/project.js';
import { lastRuns, stepsUpTo } from '../text/rollback/undo-record.js';
import type { Outcome } from '../text/run.js';
import type { Locator } from '../text/standard-schema.js';
import { type Texts, changedKeys, locateNearest, mapValuesAsync, openText } from '../text/texts.js';
import type { MigrationResult } from '../text/types.js';
import { upgrade } from '../text/upgrade.js';
import { stampVersion } from '../text/version-key.js';
import { defaultsText } from './defaults.js';
import type { FileProject } from './project.js';
import { readRecordFile, recordWrites } from './record-file.js';
import { save } from './save.js';
import { type StoredConfig, pathsToLock, readBeforeMigrating, readConfig, textsOf } from './stored-config.js';
import type { ConfigFiles, Defaults, MigrateOptions } from './types.js';

/** With no version key, how many runs can be taken back. A step that changes the file each time must not fill the disk. */
const RUNS_KEPT = 10;

/** `approve` sees the outcome before anything is written. `known` is the config, if it has just been read. */
export async function migrateFiles(
  project: FileProject,
  files: ConfigFiles,
  options: MigrateOptions,
  { approve, known }: { approve?: (outcome: Outcome) => Promise<void>; known?: StoredConfig } = {},
): Promise<MigrationResult> {
  const run = async (config: StoredConfig): Promise<Outcome> => {
    const texts = textsOf(config, options);
    // An upgrade installs defaults that are given by version.
    const { defaults = project.defaultFiles ? undefined : project.options.defaults } = options;
    const isInstall = !config.exists && defaults !== undefined;
    const outcome = isInstall
      ? await install(project, texts, defaults, typeof files === 'string')
      : await upgrade(project, texts, options);
    await approve?.(outcome);
    return outcome;
  };

  const first = known ?? (await readBeforeMigrating(project, files, options));
  const { file } = first.snapshots[first.main]!;
  const isCurrent = first.exists && !project.pending(first.version, options.to, { file }).length;
  // With no version key, only running the steps tells whether a file is current, and so needs no lock.
  const early = options.dryRun || isCurrent || !project.versionKey ? await run(first) : undefined;
  const migrate = async (config: StoredConfig): Promise<MigrationResult> => {
    const outcome = (config.data === first.data && early) || (await run(config));
    const record = (paths: string[]) => recordChanges(project, config, outcome, paths, options);
    return save(outcome, config.snapshots, { backup: project.options.backup !== false, record }, options);
  };

  if (early && (options.dryRun || !changedKeys(early.before, early.after).length)) return migrate(first);
  // Another process may have migrated it while we waited.
  const migrateAsItIsNow = async () => migrate(await readConfig(project, files, options, first));
  return withFileLocksIfWritable(pathsToLock(project, files), migrateAsItIsNow, options);
}

/** A first install has no steps, but clears the record that a deleted file may have left. */
function recordChanges(
  project: FileProject,
  { snapshots, main, exists }: StoredConfig,
  outcome: Outcome,
  paths: string[],
  options: ReadOptions,
): FileChange[] {
  const isKept = project.options.undo !== false;
  const isIrreversible = outcome.undo.some((step) => step.irreversible);
  if (!isKept && !isIrreversible) return [];
  const stored = readRecordFile(snapshots[main]!.file, options);
  const { record, problem, isForeign } = stored;
  if (isForeign)
    outcome.problems.push({
      code: 'NO_UNDO',
      path: [],
      message: `No migration can be rolled back until you remove that file: ${problem}`,
    });
  else if (problem && !isIrreversible)
    outcome.problems.push({
      code: 'NO_UNDO',
      path: [],
      message: `Earlier migrations cannot be rolled back: ${problem}`,
    });

  const earlier = project.versionKey ? stepsUpTo(record.steps, outcome.from) : lastRuns(record.steps, RUNS_KEPT - 1);
  const steps = isKept ? [...(exists ? earlier : []), ...outcome.undo] : [];
  const strayBytes = record.strayBytes || Object.values(snapshots).some(({ standIns }) => standIns) || undefined;
  const next = { steps, encoding: options.encoding, strayBytes };
  return recordWrites(stored, next, paths, options, isIrreversible);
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
  return { from: zero, to: latest, before, after, main, steps: [], problems: [], notices: [], undo: [] };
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
