import { loadMigrationFile } from '../../migrate/projects/load/folder.js';
import { fileProject } from '../../migrate/files/project.js';
import type { Call, Ending } from '../call.js';
import { EXIT, failingWith } from '../failure.js';
import { type StepFlags, UPGRADE, runSteps } from '../run-steps.js';
import { loneTargets } from '../targets.js';

export async function run(call: Call<StepFlags>, migrationFile: string, files: string[]): Promise<Ending> {
  const targets = loneTargets(files);
  const project = await failingWith(EXIT.invalid, async () => {
    const migration = await loadMigrationFile(migrationFile);
    return fileProject({ migrations: [migration], versionKey: null, backup: false });
  });
  return runSteps(call, project, targets, { ...UPGRADE, done: 'changed', unchanged: 'unchanged' });
}
