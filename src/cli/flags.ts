import type { Limits } from '../document/basics/types.js';
import type { ReadOptions } from '../storage/types.js';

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

export function readOptionsOf({ format, encoding, limit }: Flags): ReadOptions {
  return { format, encoding, limits: limit };
}
