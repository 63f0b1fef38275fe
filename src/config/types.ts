/** The public types of a live config. */
import type { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument, Path } from '../document/basics/types.js';
import type { Defaults, Migrator } from '../migrate/files/types.js';
import type { Answers, StandardSchema } from '../migrate/text/types.js';
import type { ReadOptions } from '../storage/types.js';

export interface OpenConfigOptions<T> extends ReadOptions {
  /** What a missing file is created from. A file that exists is left as it is. */
  defaults?: Defaults | undefined;
  /** Without `defaults`, take a missing file for an empty one, rather than fail with `FILE_NOT_FOUND`. */
  create?: boolean | undefined;
  /** Brings the file to the latest version first. */
  migrator?: Migrator | undefined;
  /** Answers for the migrator's interactive steps. */
  prompt?: Answers | undefined;
  /** Any Standard Schema. The file and every edit must pass it. */
  schema?: StandardSchema<T> | undefined;
  /** Save when edits have paused for this many milliseconds: `true` is 100, and 0 saves at once. Default: off. */
  autosave?: boolean | number | undefined;
  /** Look for changes to the file every so many milliseconds: `true` is 100. Default: off. */
  autoreload?: boolean | number | undefined;
  /** How long a save waits for the file's lock, in milliseconds. Default: 30,000. */
  timeout?: number | undefined;
  /** Saves also hold the lock that programs take with proper-lockfile. That library hooks the process's signals. */
  sharedLock?: boolean | undefined;
}

/** A setting that was given one value in the file and another by the program, whose value stands. */
export interface ConfigConflict {
  path: Path;
  /** The value that gave way. */
  replaced: unknown;
}

export interface ConfigEvents {
  /** Someone else changed these values in the file, and the config now has them. */
  change: [paths: Path[]];
  conflict: [conflict: ConfigConflict];
  /** An automatic save or reload failed. Without a listener, this is a process warning. */
  error: [error: EmendError];
}

/** A config file that stays open while a program runs. `changes` and `diff()` show what is not saved yet. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- without a schema, the shape is the caller's to know
export interface LiveConfig<T = any> extends ConfigDocument {
  /** The absolute path. */
  readonly file: string;
  /** What the schema makes of the data, with its defaults; without a schema, the data. */
  readonly values: T;

  /** Applies all edits of `work` or none, then saves. Batches take turns, and nobody else sees half of one. */
  batch<Result>(work: (config: this) => Result | Promise<Result>): Promise<Result>;
  /** Replays the unsaved edits onto the file as it is now, and writes it. */
  save(): Promise<void>;
  /** `save` for exit handlers. It cannot wait for checks that are asynchronous, and leaves them out. */
  saveSync(): void;
  /** Takes in the file as it is now. Unsaved edits stay on top of it. */
  reload(): Promise<void>;
  /** Stops watching and saves. Afterwards reads still work, and edits fail. */
  close(): Promise<void>;

  on<Name extends keyof ConfigEvents>(event: Name, listener: (...args: ConfigEvents[Name]) => void): this;
  once<Name extends keyof ConfigEvents>(event: Name, listener: (...args: ConfigEvents[Name]) => void): this;
  off<Name extends keyof ConfigEvents>(event: Name, listener: (...args: ConfigEvents[Name]) => void): this;
}
