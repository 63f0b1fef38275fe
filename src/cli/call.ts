/** What passes between the program and a command. */
import type { ProblemCode } from '../document/basics/types.js';
import type { MigratorOptions } from '../migrate/files/types.js';
import type { ProjectOptions } from '../migrate/text/types.js';
import type { Flags } from './flags.js';
import type { Output } from './output.js';

/** A project file's defaults are always by version. */
export type LoadedOptions = Omit<MigratorOptions, 'defaults'> & ProjectOptions;

/** The project that a bundled script carries, in place of one on disk. */
export interface PackedProject {
  projectFile: { name: string; text: string };
  options: LoadedOptions & { versionKey: string | null };
}

export interface Call<Own = object> {
  flags: Flags & Own;
  output: Output;
  packed?: PackedProject | undefined;
}

export interface Ending {
  exitCode?: number;
  /** What `--json` prints, beside `ok`. */
  json?: object;
}

/** Reports a problem with the path that the command was given. */
export type Warn = (code: ProblemCode, message: string) => void;
