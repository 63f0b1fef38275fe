/** What passes between the program and a command. */
import type { Limits } from '../document/basics/types.js';
import type { ReadOptions } from '../storage/types.js';
import type { Output } from './output.js';

/** The flags that every command takes. */
export interface Flags {
  migrations?: string;
  configDir?: string;
  versionKey?: string;
  format?: string;
  encoding?: string;
  limit?: Partial<Limits>;
  dryRun?: boolean;
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
}

export interface Call<Own = object> {
  flags: Flags & Own;
  output: Output;
}

export interface Ending {
  exitCode?: number;
  /** What `--json` prints, beside `ok`. */
  json?: object;
}

export function readOptionsOf({ format, encoding, limit }: Flags): ReadOptions {
  return { format, encoding, limits: limit };
}
