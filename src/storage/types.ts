/** The public types of the Files API. */
import type { Writable } from 'node:stream';
import type { Change, Limits } from '../document/basics/types.js';
import type { Reading } from '../formats/reading.js';

export interface ReadOptions extends Reading {
  /** `toml`, `yaml`, `json`, `jsonc`, `json5`, `hocon`, `env`, `properties`, `ini`, `ini-git` and so on. Default: what the file's name says. */
  format?: string | undefined;
  /** For a file that is neither UTF-8 nor UTF-16, such as `windows-1252` or `latin1`. A byte order mark wins. */
  encoding?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

/** A string (written as UTF-8), bytes, a stream or other async iterable, or a function that writes to `out`. */
export type FileData = string | Uint8Array | AsyncIterable<string | Uint8Array> | ((out: Writable) => Promise<void>);

export interface LockOptions {
  /** How long to wait for the lock, in milliseconds, before `LOCK_TIMEOUT`. Default: 30,000. May be `Infinity`. */
  timeout?: number | undefined;
  /** Ends the wait for the lock, with `ABORTED`. */
  signal?: AbortSignal | undefined;
  /** Also hold the lock that programs take with proper-lockfile. That library hooks the process's signals. */
  sharedLock?: boolean | undefined;
}

export interface WriteResult {
  /** False when the file had this content already, and was left alone. */
  changed: boolean;
  /** True when the file could not be replaced by a rename, and was overwritten: a write that is not atomic. */
  inPlace: boolean;
  /** After a write in place, the file that holds the content from before it. */
  backup?: string;
}

export interface EditOptions extends ReadOptions, LockOptions {
  /** Report what would change, and write nothing. */
  dryRun?: boolean | undefined;
}

export interface EditResult extends WriteResult, Pick<Change, 'warnings' | 'problems' | 'droppedComments'> {
  /** A unified diff; empty when nothing changed. */
  diff: string;
}

export type TryResult<T> = { acquired: true; value: T } | { acquired: false; value?: undefined };

/** Many readers or one writer, across processes. A task may take again a lock that it holds, but not read to write. */
export interface StorageLock {
  read<T>(task: () => T | Promise<T>, options?: LockOptions): Promise<T>;
  write<T>(task: () => T | Promise<T>, options?: LockOptions): Promise<T>;
  /** Runs `task` only if that needs no waiting. */
  tryRead<T>(task: () => T | Promise<T>): Promise<TryResult<T>>;
  tryWrite<T>(task: () => T | Promise<T>): Promise<TryResult<T>>;
}

/** A folder in which a program keeps its files, with one lock for all of it. */
export interface Storage {
  /** Absolute and normalised. */
  readonly dir: string;
  readonly lock: StorageLock;
  /** Points at another folder, and moves nothing. Refused while this storage holds its lock or waits for it. */
  setDir(folder: string): void;
  /** Removes all that is in the folder, under the write lock. */
  clear(options?: LockOptions): Promise<void>;
  /** Removes the folder and all that is in it, under the write lock. */
  delete(options?: LockOptions): Promise<void>;
}
