/** The public migrator. Most files that it sees are current, so what edits and writes is loaded only when needed. */
import { EmendError } from '../../document/basics/errors.js';
import { stepOf } from '../text/history.js';
import { type FileProject, fileProject } from './project.js';
import { readConfig } from './stored-config.js';
import type { ConfigFiles, LoadOptions, Migrator, MigratorOptions, StatusOptions } from './types.js';

/** The migrations of one program, ready to run on its config files. They are checked on first use. */
export function createMigrator(options: MigratorOptions): Migrator {
  let checked: FileProject | undefined;
  const project = (): FileProject => (checked ??= fileProject(options));

  async function inspect(files: ConfigFiles, given: StatusOptions) {
    const config = await readConfig(project(), files, given);
    const { version, snapshots, main } = config;
    const details = { file: snapshots[main]!.file };
    const isNew = project().isTooNew(version);
    const isFirstInstall = !config.exists && (given.defaults ?? options.defaults) !== undefined;
    const pending = isNew || isFirstInstall ? [] : project().pending(version, undefined, details);
    return { config, details, isNew, isFirstInstall, pending };
  }

  return {
    migrate: async (files, given = {}) => (await import('./migrate-files.js')).migrateFiles(project(), files, given),
    migrateText: async (text, given = {}) =>
      (await import('../text/migrate-text.js')).migrateText(project(), text, given),
    rollback: async (files, given = {}) => (await import('./rollback-files.js')).rollbackFiles(project(), files, given),

    async status(files, given = {}) {
      const { config, pending } = await inspect(files, given);
      return { version: config.version, latest: project().history.latest, pending: pending.map(stepOf) };
    },

    async assertCurrent(files, given = {}) {
      const { config, details, isNew, isFirstInstall, pending } = await inspect(files, given);
      if (isNew) throw project().history.tooNew(config.version, details);
      if (!pending.length && !isFirstInstall) return;
      const command = typeof files === 'string' ? `emend migrate ${files}` : 'emend migrate';
      const state = config.exists ? `is at version ${config.version}, and` : 'does not exist yet, and version';
      const reason = `The config ${state} ${project().history.latest} is needed; run \`${command}\``;
      throw new EmendError('OUTDATED', reason, details);
    },

    async load<T>(files: ConfigFiles, given: LoadOptions<T> = {}) {
      const config = await readConfig(project(), files, given);
      const { file } = config.snapshots[config.main]!;
      const isCurrent = config.exists && !project().pending(config.version, undefined, { file }).length;
      if (!isCurrent) return (await import('./migrate-files.js')).migrateAndLoad(project(), files, given);
      const data = typeof files === 'string' ? config.data[config.main] : config.data;
      if (!given.schema) return data as T;
      const { validated } = await import('../text/standard-schema.js');
      return validated(given.schema, data, async () => {
        const { locatorOf, textsOf } = await import('./migrate-files.js');
        return locatorOf(textsOf(config, given), files);
      });
    },
  };
}
