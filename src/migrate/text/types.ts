/** The public types of migrations, as far as they need no files. */
import type {
  Change,
  ConfigDocument,
  Limits,
  Path,
  PathLike,
  Problem,
  ProblemCode,
} from '../../document/basics/types.js';
import type { Reading } from '../../formats/reading.js';
import type { StandardSchema } from './standard-schema.js';

export type { StandardSchema };

/** A whole number or a semver string. A project uses one kind. */
export type Version = number | string;

/** One step from a version to a later one. It has `up` or `upText`, unless it only changes the format. */
export interface Migration {
  to: Version;
  /** Default: the version before. A lower one makes the step a shortcut. */
  from?: Version | undefined;
  description?: string | undefined;
  /**
   * The format, and with it the extension, that the file which holds the version gets after the step's edits. With
   * `from`, an old file is also found by its new name.
   */
  format?: string | { from?: string | undefined; to: string } | undefined;
  /** The documents of a YAML stream that `up` and `down` are each called with: `'*'`, an index or a filter. Default: the first. */
  documents?: string | number | undefined;
  up?: ((doc: ConfigDocument, ctx: MigrationContext) => unknown) | undefined;
  /** For changes that paths cannot express. The result must parse. */
  upText?: ((text: string, ctx: MigrationContext) => string | Promise<string>) | undefined;
  /** Rarely needed: without it, rollback undoes the recorded edits. */
  down?: ((doc: ConfigDocument, ctx: MigrationContext) => unknown) | undefined;
  /** Blocks rollback, and keeps the old text out of the undo record. */
  irreversible?: boolean | undefined;
  /** The keys of files to delete if the step leaves no setting in them. Rollback brings them back. */
  retire?: readonly string[] | undefined;
  /** Allows the step to ask questions. */
  interactive?: boolean | undefined;
  /** @internal The file that it was loaded from, for messages. */
  source?: string | undefined;
}

/** A value to choose, alone or with the words to show for it. */
export type Choice<T> = T | { value: T; label: string; hint?: string | undefined };

/** A default is the answer under `--yes`. It may be given as it is, or as `{ default }`. */
export type PromptDefault<T> = T | { default?: T | undefined };

export interface Prompt {
  /** The default is true. */
  confirm(message: string, fallback?: PromptDefault<boolean>): Promise<boolean>;
  /** The default is the first choice. */
  choose<const T>(message: string, choices: readonly Choice<T>[], fallback?: PromptDefault<NoInfer<T>>): Promise<T>;
  /** The default is empty. */
  text(message: string, fallback?: PromptDefault<string>): Promise<string>;
  info(message: string): void;
  /** Also listed in the result's `warnings`. */
  warn(message: string): void;
}

/** What answers a step's questions in place of the terminal. A question that it lacks takes its default. */
export interface Answers {
  confirm?(message: string, fallback: boolean): boolean | Promise<boolean>;
  /** `choices` are as the step gave them. Returns one of their values. */
  choose?(message: string, choices: readonly unknown[], fallback: unknown): unknown;
  text?(message: string, fallback: string): string | Promise<string>;
  info?(message: string): void;
  warn?(message: string): void;
}

/** Read-only access to files. Relative paths start at the config file's folder. */
export interface MigrationFs {
  exists(path: string): Promise<boolean>;
  readFile(path: string): Promise<string>;
  readdir(path: string): Promise<string[]>;
  isDirectory(path: string): Promise<boolean>;
}

export interface MigrationContext {
  /** In a `down`, `from` is the higher version. */
  from: Version;
  to: Version;
  dryRun: boolean;
  /** The documents of the config by key. A lone file has the key `config`. */
  files: Readonly<Record<string, ConfigDocument>>;
  prompt: Prompt;
  fs: MigrationFs;
  /**
   * Reports what only the owner can fix, at the place of each match in the file as it was given. A path with no
   * wildcard that is missing is reported at its parent. `doc` is another of `files`, or another document of a stream.
   */
  warn(path: PathLike, message: string, doc?: ConfigDocument): void;
  /** @internal As `warn`, of an entry in the document that the string at `path` holds. `locate` finds it in such a text. */
  warnWithin?: (path: Path, message: string, doc: ConfigDocument, locate: LocateWithin) => void;
  /** @internal How a declarative step tells what each of its operations did. */
  noteOperation?: (operation: OperationResult) => void;
}

/** @internal */
export type LocateWithin = (text: string) => { line: number; column: number } | undefined;

/** @internal */
export interface OperationResult {
  /** Such as `0002-lint.toml:12: move_field select`. */
  label: string;
  changed: boolean;
  /** What `--check` says of the entries that it changed. */
  description?: string | undefined;
  /** Added by the run: how many changes the step had made to each file by then. */
  changeCounts?: Record<string, number>;
}

/** Something to say about an entry. The path and the position are those in the file as it was given. */
export interface Finding {
  /** Missing for a text with no file. */
  file?: string;
  /** Counted from 1, as is `column`. */
  line: number;
  column: number;
  path: Path;
  /** Which document of a YAML stream, where it is not the first. */
  document?: number;
  message: string;
  /** That of its problem, where it is not `NOTICE`. */
  code?: ProblemCode;
}

export interface Step {
  from: Version;
  to: Version;
  description?: string;
}

export interface ConfigChange extends Change {
  /** The file's key, in a config of several files. */
  file?: string;
  /** On the `set` of a whole file that was converted: its new format. */
  format?: string;
}

export interface StepResult extends Step {
  /** Whether the step changed anything besides the version. */
  changed: boolean;
  changes: ConfigChange[];
  /** @internal */
  operations?: OperationResult[];
}

export interface FileResult {
  /** Missing for a text with no file. */
  file?: string;
  /** Set where a step changed the format: the one that `text` has, and the name that the file had. */
  format?: string;
  formerFile?: string;
  text: string;
  diff: string;
  changed: boolean;
  /** Set where the file was deleted. */
  removed?: true;
  /** Where the former content was saved. */
  backup?: string;
}

export interface MigrationResult {
  from: Version;
  to: Version;
  steps: StepResult[];
  /** Whether any file changed, or would in a dry run. */
  changed: boolean;
  /** The text of the file that holds the version. */
  text: string;
  /** A unified diff of all files. */
  diff: string;
  changes: ConfigChange[];
  warnings: string[];
  /** One for each of `warnings`. */
  problems: Problem[];
  /** What the steps reported with `ctx.warn`. Each is also among `warnings`, as `file:line:column: message`. */
  notices: Finding[];
  /** @internal What is outdated, given the option `lint`. */
  outdated?: Finding[];
  /** Every comment that left the config, as it was written. */
  droppedComments: string[];
  /** The backup of the file that holds the version. */
  backup?: string;
  files: Record<string, FileResult>;
}

/** The text of a default file, or a function that gives it when an upgrade needs it. On Node, also its path or URL. */
export type DefaultText = string | URL | (() => string | Promise<string>);

/**
 * The default file of each release, by its version (`2`) or, to tell its format too, by a name (`'2.yaml'`). For a
 * config of several files, each version has them by key.
 */
export type DefaultsByVersion = Readonly<Record<Version, DefaultText | Readonly<Record<string, DefaultText>>>>;

/** A program's migrations, and where its config holds the version. */
export interface ProjectOptions {
  migrations: readonly Migration[];
  /** An upgrade merges in the latest of them, after its steps. */
  defaults?: DefaultsByVersion | undefined;
  /** Default: `version`. With `null`, no version is read or written, and every step runs. */
  versionKey?: PathLike | null | false | undefined;
  /** Among several files, the key of the one that holds the version. Default: the first. */
  versionFile?: string | undefined;
  /** The program's own version, for files that another library has stamped with it. Up to it, no file is too new. */
  programVersion?: Version | undefined;
  beforeStep?: ((step: Step, ctx: MigrationContext) => unknown) | undefined;
  afterStep?: ((step: StepResult, ctx: MigrationContext) => unknown) | undefined;
  /** @internal As migrable reads versions: one above all migrations is current, and one that is no string is 0.0.0. */
  migrable?: boolean | undefined;
}

export interface RunOptions {
  /** The version to stop at. */
  to?: Version | undefined;
  /** Report what would change, and write nothing. */
  dryRun?: boolean | undefined;
  /** Answers for interactive steps; `{}` takes every default. Default: ask on the terminal. */
  prompt?: Answers | undefined;
  /** Stands in for parts of `ctx.fs`. */
  fs?: Partial<MigrationFs> | undefined;
  /** @internal Also find the place of each change. */
  lint?: boolean | undefined;
  /** @internal Given each step's prompt, before the step is. */
  listen?: ((prompt: Prompt) => void) | undefined;
}

export interface MigrateTextOptions extends RunOptions, Reading {
  /** Default: what the extension of `file` says. */
  format?: string | undefined;
  /** Names the text in errors and diffs. */
  file?: string | undefined;
  limits?: Partial<Limits> | undefined;
}
