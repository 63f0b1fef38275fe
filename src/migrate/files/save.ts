import { type FileChange, commitFiles } from '../../storage/commit.js';
import { type Snapshot, snapshotOf } from '../../storage/snapshot.js';
import type { EditOptions } from '../../storage/types.js';
import { resultOf } from '../text/result.js';
import type { Outcome } from '../text/run.js';
import { changedKeys } from '../text/texts.js';
import type { FileResult, MigrationResult } from '../text/types.js';

/** The snapshot is hidden from callers. It tells how the file is encoded, for a diff that `patch` applies. */
export interface SavedFile extends FileResult {
  snapshot?: Snapshot;
}

interface Extras {
  /** Whether to keep the files' former content, named for its version. */
  backup: boolean;
  /** Given the config's files, the one with the version first. */
  record?: ((files: string[]) => FileChange[]) | undefined;
  /** Write the record even if no file changes. */
  recordsAlways?: boolean;
}

/** Writes an outcome's files, their backups and the undo record: all or none. */
export async function save(
  outcome: Outcome,
  snapshots: Record<string, Snapshot>,
  extras: Extras,
  options: EditOptions,
): Promise<MigrationResult> {
  const { before, after, main, from } = outcome;
  const keys = changedKeys(before, after);
  const sources = Object.values(snapshots).map(({ file }) => file);
  // Also in a dry run, to find a character that the file's encoding lacks.
  const created: FileChange[] = [];
  const changes = keys.map((key): FileChange => {
    const [snapshot, { text, encoding, file = snapshot.file }] = [snapshots[key]!, after[key]!];
    // Under a new name a file starts afresh, unless undecodable bytes have to be written back.
    const isAlike = encoding === before[key]!.encoding && (file === snapshot.file || snapshot.standIns);
    const { encode } = isAlike
      ? snapshot
      : snapshotOf(file, undefined, { encoding: encoding ?? options.encoding, limits: before[key]!.limits });
    const data = text === undefined ? null : encode(text);
    const change = { file: snapshot.file, expected: snapshot, sources, backup: extras.backup ? `v${from}` : undefined };
    if (file === snapshot.file) return { ...change, data };
    created.push({ file, data, expected: { bytes: undefined }, sources, replaces: snapshot.file });
    return { ...change, data: null };
  });
  if (options.dryRun || !(keys.length || extras.recordsAlways)) return withSnapshots(resultOf(outcome), snapshots);
  const names = [...new Set([main, ...keys])].flatMap((key) => [after[key]!.file!, snapshots[key]!.file]);
  const files = [...new Set(names)];
  // A new name comes before the old one goes, so that a crash between the two never leaves the config unseen.
  const results = await commitFiles([...created, ...changes, ...(extras.record?.(files) ?? [])], options);
  return withSnapshots(
    resultOf(outcome, new Map(keys.map((key, index) => [key, results[created.length + index]!]))),
    snapshots,
  );
}

function withSnapshots(result: MigrationResult, snapshots: Record<string, Snapshot>): MigrationResult {
  for (const [key, file] of Object.entries(result.files))
    Object.defineProperty(file, 'snapshot', { value: snapshots[key] });
  return result;
}
