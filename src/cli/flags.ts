import type { Limits } from '../document/basics/types.js';
import type { ReadOptions } from '../storage/types.js';

/** The flags that every command takes. */
export interface Flags {
  migrations?: string;
  configDir?: string;
  versionKey?: string;
  format?: string | undefined;
  dottedKeys?: boolean | undefined;
  encoding?: string;
  limit?: Partial<Limits>;
  dryRun?: boolean;
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
}

export function readOptionsOf({ format, dottedKeys, encoding, limit }: Flags): ReadOptions {
  return { format, dottedKeys, encoding, limits: limit };
}
