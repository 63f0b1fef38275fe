/** The public types of migrating files. */
import type { LockOptions, ReadOptions } from '../../storage/types.js';
import type { Project } from '../text/project.js';
import type {
  DefaultsByVersion,
  MigrateTextOptions,
  MigrationResult,
  ProjectOptions,
  RunOptions,
  StandardSchema,
  Step,
  Version,
} from '../text/types.js';

/** @internal A config's file, and the format to read it in if its name is not to say. */
export interface FoundFile {
  file: string;
  format?: string | undefined;
}

export interface MigrationStatus {
  /** Set where the file has another name than the one given, since a migration changes its format. */
  file?: string;
  version: Version;
  latest: Version;
  /** With no version key, the steps that would change the config. */
  pending: Step[];
  /** Set where there is no version key, so that `version` says nothing. */
  unversioned?: true;
}

/** A path, or `{ key: path }` for a config that is spread over several files. */
export type ConfigFiles = string | Readonly<Record<string, string>>;

/** The text of a default file, its path or `file:` URL, or plain data. For several files, one of these by key. */
export type Defaults = string | URL | object;

export interface MigratorOptions extends Omit<ProjectOptions, 'defaults'> {
  /** What a missing file is created from. Given by version, an upgrade also merges in the latest. */
  defaults?: DefaultsByVersion | Defaults | undefined;
  /** Keep the old file as `app.toml.v2.bak`. Default: true. */
  backup?: boolean | undefined;
  /** Keep the record that rollback needs for steps with no `down`. Default: true. */
  undo?: boolean | undefined;
  /** The default of each method's `sharedLock`. */
  sharedLock?: boolean | undefined;
}

export interface RollbackOptions extends RunOptions, ReadOptions, LockOptions {
  /** @internal With no version key, a config that no run has changed is left alone, and is no error. */
  ifRecorded?: boolean | undefined;
}

export interface StatusOptions extends ReadOptions {
  /** Take a missing file for an empty one at version 0, which the migrations build. */
  create?: boolean | undefined;
  /** @internal Takes the place of the migrator's own. */
  defaults?: Defaults | undefined;
}

export interface MigrateOptions extends RollbackOptions, StatusOptions {}

export interface LoadOptions<T> extends Omit<MigrateOptions, 'to'> {
  /** Any Standard Schema. A result that fails it is not written. */
  schema?: StandardSchema<T> | undefined;
  /**
   * Told of dropped comments and other warnings, and of a file that could not be saved.
   * Default: `process.emitWarning`, with nothing that may be a value of the config.
   */
  onWarning?: ((message: string, result: MigrationResult) => void) | undefined;
  /** @internal Given the file that holds the version, as it is after the migration. */
  onFound?: ((found: FoundFile) => void) | undefined;
  /** @internal */
  onProject?: ((project: Project<MigratorOptions>) => void) | undefined;
  /** @internal Given the migrated text of a file that could not be saved. */
  onUnsaved?: ((text: string, cause: Error) => void) | undefined;
}

export interface Migrator {
  /** Runs the pending steps in memory, then writes once, under the files' locks. */
  migrate(file: ConfigFiles, options?: MigrateOptions): Promise<MigrationResult>;
  migrateText(text: string, options: MigrateTextOptions): Promise<MigrationResult>;
  /** One version back, unless `to` says more. With no version key, the last run that changed the config. */
  rollback(file: ConfigFiles, options?: RollbackOptions): Promise<MigrationResult>;
  /** Nothing is pending for a file that is newer than `latest`. */
  status(file: ConfigFiles, options?: StatusOptions): Promise<MigrationStatus>;
  /** Throws `OUTDATED` or `TOO_NEW` unless the file is at the latest version. */
  assertCurrent(file: ConfigFiles, options?: StatusOptions): Promise<void>;
  /** Migrates, then validates. Several files give their data by key. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- without a schema, the shape is the caller's to know
  load<T = any>(file: ConfigFiles, options?: LoadOptions<T>): Promise<T>;
}
