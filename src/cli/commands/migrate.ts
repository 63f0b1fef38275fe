import type { Call, Ending } from '../call.js';
import { type StepFlags, UPGRADE, runSteps } from '../run-steps.js';
import { targetsOf } from '../targets.js';
import { checkVersion, loadProject, openWorkspace, withReading } from '../workspace.js';

export async function run(call: Call<StepFlags & { rollback?: boolean }>, files: string[]): Promise<Ending> {
  if (call.flags.rollback) return (await import('./rollback.js')).run(call, files);
  const workspace = await openWorkspace(call.flags, files, call.packed);
  const project = await loadProject(workspace, call.flags.backup);
  const targets = await targetsOf(workspace, files, project, call.output);
  checkVersion(project, call.flags.to);
  return runSteps(withReading(call, workspace.reading), project, targets, UPGRADE);
}
