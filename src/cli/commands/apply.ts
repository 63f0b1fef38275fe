import { fileProject } from '../../migrate/files/project.js';
import { loadMigrationFile } from '../../migrate/projects/load/folder.js';
import { readProjectFile } from '../../migrate/projects/project-file.js';
import type { Call, Ending } from '../call.js';
import { expandTyped } from '../expand.js';
import { EXIT, failingWith } from '../failure.js';
import { type StepFlags, UPGRADE, runSteps } from '../run-steps.js';
import { loneTargets } from '../targets.js';
import { ownFolders, withSharedLock } from '../workspace.js';

export async function run(call: Call<StepFlags>, migrationFile: string, files: string[]): Promise<Ending> {
  // It needs no project, but keeps out of one's own files.
  const around = await readProjectFile(call.flags.configDir ?? '.').catch(() => undefined);
  const own = [migrationFile, ...(around ? ownFolders(around) : [])];
  const targets = loneTargets(await expandTyped(files, { format: call.flags.format, own, output: call.output }));
  const project = await failingWith(EXIT.invalid, async () => {
    const migration = await loadMigrationFile(migrationFile);
    return fileProject({ migrations: [migration], versionKey: null, backup: false, undo: false });
  });
  return runSteps(withSharedLock(call, around), project, targets, {
    ...UPGRADE,
    done: 'changed',
    unchanged: 'unchanged',
  });
}
