/** What the parts of a run know: of the migration, of one operation, and of the document that it is at. */
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import type { EditedFile } from '../../../document/editor/file.js';
import type { MigrationContext } from '../types.js';
import { splitAddress } from './address.js';
import type { Operation } from './inspect.js';
import type { Tools } from './tools.js';

/** One migration on one config. */
export interface MigrationRun {
  /** The name of the migration file, and the file itself. */
  name: string;
  script: ConfigDocument;
  main: ConfigDocument;
  ctx: MigrationContext;
  migrable: boolean;
  /** The documents of each file that the migration as a whole chooses, if it does. */
  chosen: ReadonlyMap<EditedFile, Chosen[]> | undefined;
}

/** One operation of a run, over all its paths and documents. */
export interface Job {
  operation: Operation;
  run: MigrationRun;
  tools: Tools;
  warn: (message: string) => void;
  /** Whether it told the owner something. */
  hasReported: boolean;
  /** For a list of paths: which subject's path was the first to match each entry. */
  firstToMatch: Map<string, Subject>;
}

/** Where an operation's `path` or `from` leads. */
export interface Subject {
  doc: ConfigDocument;
  path: string;
  /** Tells the document's file from the others: its key and a dot, if there are several. Within a string, it names that. */
  fileId: string;
  /** Whether a filter or `*` chose the document, which then need not suit the operation. */
  isOneOfMany: boolean;
  /** For the document that a string holds: that string. Addresses then have no file's key. */
  outer?: { doc: ConfigDocument; path: Path };
  /** Says that the path matches in documents that were not chosen. */
  unreached?: string | undefined;
}

export type Chosen = Pick<Subject, 'doc' | 'isOneOfMany'>;

/** The first document of the file that an address leads into, and the path there. */
export function fileOf(address: string, { main, ctx }: MigrationRun, mayBeRoot = false): [ConfigDocument, string] {
  const [key, path] = splitAddress(address, Object.keys(ctx.files), mayBeRoot);
  const file = key === undefined ? main : ctx.files[key]!;
  // The one that was first may have been removed.
  return [file.documents[0] ?? file, path];
}
