/** Rolling files back: lock, read them and their undo record, run in memory, write once. */
import { withFileLocks } from '../../storage/file-lock.js';
import { type Snapshot, type SnapshotOptions, readSnapshot, snapshotOf } from '../../storage/snapshot.js';
import { downgrade } from '../text/rollback/downgrade.js';
import { mapValues } from '../text/texts.js';
import type { MigrationResult } from '../text/types.js';
import { locate } from './locate.js';
import type { FileProject } from './project.js';
import { readRecordFile, recordWrites } from './record-file.js';
import { save } from './save.js';
import { pathsOf, pathsToLock, readConfig, textsOf } from './stored-config.js';
import type { ConfigFiles, RollbackOptions } from './types.js';

export async function rollbackFiles(
  project: FileProject,
  files: ConfigFiles,
  given: RollbackOptions,
): Promise<MigrationResult> {
  const paths = pathsOf(files);
  const find = async (): Promise<string> => (await locate(project, paths[project.mainOf(paths)]!, given)).file;
  // There is nothing to roll back in a missing file, even where defaults could make one.
  await readSnapshot(await find(), given);

  const rollback = async (): Promise<MigrationResult> => {
    const stored = readRecordFile(await find(), given);
    const { record } = stored;
    const options = { ...given, encoding: given.encoding ?? record.encoding };
    const config = await readConfig(project, files, options);
    const outcome = await downgrade(project, textsOf(config, options), record.steps, {
      ...options,
      noRecord: stored.problem,
    });
    const snapshots = mapValues(config.snapshots, (snapshot) =>
      record.strayBytes ? writingStrayBytes(snapshot, options) : snapshot,
    );

    // What the migration itself wrote can be had again, and needs no backup.
    const written = new Set(
      record.steps.flatMap((step) => Object.values(step.files).map(({ after, converted }) => converted?.text ?? after)),
    );
    const wasEdited = Object.entries(outcome.before).some(
      ([key, { text }]) => text !== outcome.after[key]!.text && !written.has(text!),
    );
    const backup = wasEdited && project.options.backup !== false;
    const shorten = (all: string[]) => recordWrites(stored, { ...record, steps: outcome.undo }, all, given);
    // A run that was undone by hand leaves the record too, or it would bar the way to the runs before it.
    const recordsAlways = outcome.undo.length < record.steps.length;
    return save(
      outcome,
      snapshots,
      { backup, record: record.steps.length ? shorten : undefined, recordsAlways },
      options,
    );
  };
  return given.dryRun ? rollback() : withFileLocks(pathsToLock(project, files), rollback, given);
}

/** A byte that is valid neither in UTF-8 nor in Windows-1252. */
const STRAY_BYTE = Buffer.of(0x81);

/** A comment that returns may hold undecodable bytes, although the file has none now. */
function writingStrayBytes(snapshot: Snapshot, options: SnapshotOptions): Snapshot {
  if (snapshot.standIns || !snapshot.bytes || snapshot.encoding.startsWith('utf-16')) return snapshot;
  const { encode, standIns } = snapshotOf(snapshot.file, Buffer.concat([snapshot.bytes, STRAY_BYTE]), options);
  return { ...snapshot, encode, ...(standIns && { standIns }) };
}
