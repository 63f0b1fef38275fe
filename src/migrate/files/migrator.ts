/** The public migrator. Most files that it sees are current, so what edits and writes is loaded only when needed. */
import { EmendError } from '../../document/basics/errors.js';
import { type Rule, checkOptions } from '../../document/basics/options.js';
import type { LockOptions } from '../../storage/types.js';
import { withAdvice } from '../text/errors.js';
import { TEXT_RULES } from '../text/options.js';
import { LOAD_RULES, MIGRATE_RULES, MIGRATOR_RULES, ROLLBACK_RULES, STATUS_RULES, checked } from './options.js';
import { type FileProject, fileProject } from './project.js';
import { inspectFiles } from './status.js';
import { readBeforeMigrating, textsOf } from './stored-config.js';
import type { ConfigFiles, LoadOptions, Migrator, MigratorOptions, StatusOptions } from './types.js';

/** The migrations of one program, ready to run on its config files. They and the options are checked on first use. */
export function createMigrator(options: MigratorOptions): Migrator {
  let ready: FileProject | undefined;
  const project = (): FileProject => (ready ??= fileProject(checkOptions(options, MIGRATOR_RULES)));

  const inspect = async (files: ConfigFiles, given: StatusOptions | undefined) =>
    inspectFiles(project(), files, checked<StatusOptions>(given, STATUS_RULES));

  const forWriting = <Options extends LockOptions>(given: Options | undefined, rules: Record<string, Rule>) => {
    const own = checked(given, rules);
    return { ...own, sharedLock: own.sharedLock ?? project().options.sharedLock };
  };

  return {
    async migrate(files, given) {
      const own = forWriting(given, MIGRATE_RULES);
      return (await import('./migrate-files.js')).migrateFiles(project(), files, own);
    },

    async migrateText(text, given = {}) {
      const own = checkOptions(given, TEXT_RULES);
      return (await import('../text/migrate-text.js')).migrateText(project(), text, own);
    },

    async rollback(files, given) {
      const own = forWriting(given, ROLLBACK_RULES);
      return (await import('./rollback-files.js')).rollbackFiles(project(), files, own);
    },

    status: async (files, given) => (await inspect(files, given)).status,

    async assertCurrent(files, given) {
      const { status, file, exists, isTooNew, isFirstInstall } = await inspect(files, given);
      const { version, latest, pending, unversioned } = status;
      if (isTooNew) throw withAdvice(project().history.tooNew(version, { file }), ', or run `emend rollback`');
      if (!pending.length && !isFirstInstall) return;
      const command = typeof files === 'string' ? `emend migrate ${files}` : 'emend migrate';
      const state = exists
        ? `is at version ${version}, and ${latest} is needed`
        : `does not exist yet, and version ${latest} is needed`;
      const plain = exists ? 'is outdated' : 'does not exist yet';
      const outdated = new EmendError('OUTDATED', `The config ${unversioned ? plain : state}`, { file });
      throw withAdvice(outdated, `; run \`${command}\``);
    },

    async load<T>(files: ConfigFiles, given?: LoadOptions<T>) {
      try {
        return await load(project(), files, forWriting(given, LOAD_RULES));
      } catch (error) {
        throw (await import('./logs.js')).fitForLog(error);
      }
    },
  };
}

async function load<T>(project: FileProject, files: ConfigFiles, options: LoadOptions<T>): Promise<T> {
  const config = await readBeforeMigrating(project, files, options);
  const { file } = config.snapshots[config.main]!;
  const isCurrent = config.exists && !project.pending(config.version, undefined, { file }).length;
  options.onFound?.({ file, format: config.format });
  options.onProject?.(project);
  if (!isCurrent) return (await import('./load.js')).migrateAndLoad(project, files, config, options);
  const data = typeof files === 'string' ? config.data[config.main] : config.data;
  if (!options.schema) return data as T;
  const { validatedConfig } = await import('./schema.js');
  return validatedConfig(project, options.schema, data, textsOf(config, options), files);
}
