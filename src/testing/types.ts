/** The public types of golden tests. */
import type { Reading } from '../formats/reading.js';
import type { MigratorOptions } from '../migrate/files/types.js';
import type { DefaultsByVersion, Migration, Step } from '../migrate/text/types.js';

/** The switches of `Reading` hold for cases whose `case.toml` does not say. */
export interface GoldenOptions
  extends Reading, Pick<MigratorOptions, 'versionKey' | 'programVersion' | 'versionFile' | 'beforeStep' | 'afterStep'> {
  /** The folder that holds one folder for each case, as a path or a `file:` URL. */
  dir: string | URL;
  /** The migrations, or the folder to load them from. */
  migrations: readonly Migration[] | string | URL;
  /** The default file of each release, which the cases then merge in as an upgrade does. */
  defaults?: DefaultsByVersion | undefined;
  /** Write the expected files that are missing or differ. Nothing is written under CI. */
  update?: boolean | undefined;
  /** For cases whose `case.toml` names none. Default: what the input's extension says. */
  format?: string | undefined;
  /** For cases whose `case.toml` names none. Default: UTF-8, or UTF-16 where a file shows it. */
  encoding?: string | undefined;
  /** @internal */
  migrable?: boolean | undefined;
}

export interface GoldenFailure {
  /** `case` is a fault in the case's own files, and `run` an error that was, or was not, expected. */
  check: 'case' | 'run' | 'output' | 'second-opinion' | 'second-run' | 'rollback' | 'respelling';
  message: string;
  /** A unified diff from what should be to what is. */
  diff?: string;
  /** The name of the respelling that failed, such as `crlf`. */
  respelling?: string;
  /** The respelled texts, by file name. */
  respelled?: Record<string, string>;
}

export interface GoldenCaseResult {
  name: string;
  ok: boolean;
  failures: GoldenFailure[];
  /** The names of the respellings that were tried. */
  respellings: string[];
  /** The expected files that were written. */
  written: string[];
}

export interface GoldenReport {
  /** Whether there were cases, and all passed. */
  ok: boolean;
  dir: string;
  cases: GoldenCaseResult[];
  /** Whether an update was asked for under CI, and so not made. */
  updateRefused: boolean;
  /** What no case made change anything. The operations are those of the other steps. This fails nothing. */
  unexercised: { steps: Step[]; operations: string[] };
}

export interface ReportOptions {
  /** Use terminal colours. Default: false. */
  colour?: boolean | undefined;
  /** The command that accepts a new output. Default: `emend test --update`. */
  updateCommand?: string | undefined;
}
