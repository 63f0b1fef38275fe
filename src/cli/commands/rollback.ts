import { rollbackFiles } from '../../migrate/files/rollback-files.js';
import { LONE_FILE } from '../../migrate/text/project.js';
import { resultOf } from '../../migrate/text/result.js';
import { downgrade } from '../../migrate/text/rollback/downgrade.js';
import { configText } from '../../migrate/text/texts.js';
import type { Call, Ending } from '../call.js';
import { EXIT, isEmendError, usageError, withExitCode } from '../failure.js';
import { type Job, type StepFlags, runSteps } from '../run-steps.js';
import { targetsOf } from '../targets.js';
import { checkVersion, loadProject, openWorkspace, withReading } from '../workspace.js';

/** Having no way back is a fault of this file's rollback, not of the migrations. */
function rethrow(error: unknown): never {
  throw isEmendError(error) && error.code === 'NO_PATH' ? withExitCode(EXIT.failed, error) : error;
}

/** In a tree with no version key, most files were never changed. */
const rollbackJob = (ifRecorded: boolean): Job => ({
  done: 'rolled back',
  unchanged: 'unchanged',
  onFiles: (project, files, options) => rollbackFiles(project, files, { ...options, ifRecorded }).catch(rethrow),
  onText(project, text, options) {
    const texts = { [LONE_FILE]: configText(text, options.file, options) };
    const noRecord = 'standard input has no undo record';
    return downgrade(project, texts, [], { ...options, noRecord }).then(resultOf, rethrow);
  },
});

export async function run(call: Call<StepFlags>, files: string[]): Promise<Ending> {
  const workspace = await openWorkspace(call.flags, files, call.packed);
  if (workspace.options.versionKey === null && call.flags.to !== undefined) {
    throw usageError('--to: these files carry no version; a rollback takes back the last run');
  }
  const project = await loadProject(workspace, call.flags.backup);
  const targets = await targetsOf(workspace, files, project, call.output);
  checkVersion(project, call.flags.to);
  return runSteps(withReading(call, workspace.reading), project, targets, rollbackJob(targets.length > 1));
}
