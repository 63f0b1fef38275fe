/** What passes between the program and a command. */
import type { Flags } from './flags.js';
import type { Output } from './output.js';

export interface Call<Own = object> {
  flags: Flags & Own;
  output: Output;
}

export interface Ending {
  exitCode?: number;
  /** What `--json` prints, beside `ok`. */
  json?: object;
}
