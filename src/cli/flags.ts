import type { Limits } from '../document/basics/types.js';
import { type Reading, readingOf } from '../formats/reading.js';
import type { ReadOptions } from '../storage/types.js';

/** The flags that every command takes. */
export interface Flags extends Reading {
  migrations?: string;
  configDir?: string;
  versionKey?: string;
  format?: string | undefined;
  encoding?: string;
  limit?: Partial<Limits>;
  sharedLock?: boolean | undefined;
  programVersion?: string;
  dryRun?: boolean;
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
}

export function readOptionsOf(flags: Flags): ReadOptions {
  const { format, encoding, limit } = flags;
  return { ...readingOf(flags), format, encoding, limits: limit };
}
