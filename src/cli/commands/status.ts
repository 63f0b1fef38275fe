import { describeStep, stepOf } from '../../migrate/text/history.js';
import type { Project } from '../../migrate/text/project.js';
import { readConfig } from '../../migrate/files/stored-config.js';
import type { Version } from '../../migrate/text/types.js';
import type { MigrationStatus } from '../../migrate/files/types.js';
import { snapshotData } from '../../storage/parse-snapshot.js';
import type { Call, Ending } from '../call.js';
import { type Flags, readOptionsOf } from '../flags.js';
import { EXIT, errorJson, exitCodeOf, naming } from '../failure.js';
import { STDIN, readInput, shortPath } from '../input.js';
import { count } from '../output.js';
import { type Target, targetsOf } from '../targets.js';
import { type Workspace, loadProject, openWorkspace } from '../workspace.js';

interface Status extends MigrationStatus {
  tooNew: boolean;
  missing: boolean;
}

export async function run({ flags, output }: Call, files: string[]): Promise<Ending> {
  const workspace = await openWorkspace(flags, files);
  const targets = targetsOf(workspace, files);
  const project = await loadProject(workspace);
  const print = (lines: string[]) => flags.quiet || output.data(lines.map((line) => `${line}\n`).join(''));
  if (flags.verbose) print(describeProject(workspace, project, targets));

  const results: object[] = [];
  let exitCode: number = EXIT.done;
  for (const target of targets) {
    try {
      const status = await statusOf(project, target, flags);
      print([`${target.name}: ${headline(status)}`, ...status.pending.map((step) => `  ${describeStep(step)}`)]);
      results.push({ file: target.name, ok: true, ...status });
      // With nothing printed, the exit code is the answer.
      if (flags.quiet && (status.pending.length || status.tooNew)) exitCode = Math.max(exitCode, EXIT.different);
    } catch (cause) {
      const error = naming(target.name, cause);
      output.error(error);
      results.push({ file: target.name, ok: false, error: errorJson(error) });
      exitCode = Math.max(exitCode, exitCodeOf(cause));
    }
  }
  return { exitCode, json: { results } };
}

async function statusOf(project: Project, target: Target, flags: Flags): Promise<Status> {
  const { version, exists } = await versionOf(project, target, flags);
  const tooNew = project.isTooNew(version);
  const pending = tooNew ? [] : project.pending(version, undefined, { file: target.name });
  return { version, latest: project.history.latest, pending: pending.map(stepOf), tooNew, missing: !exists };
}

async function versionOf(
  project: Project,
  { name, files, isStdin, create }: Target,
  flags: Flags,
): Promise<{ version: Version; exists: boolean }> {
  const options = readOptionsOf(flags);
  if (!isStdin) return readConfig(project, files, { ...options, create });
  const data = await snapshotData(await readInput(STDIN, flags), options);
  return { version: project.versionIn(data, { file: name }), exists: true };
}

function headline({ version, latest, pending, tooNew, missing }: Status): string {
  if (tooNew) return `version ${version}, newer than the latest migration (${latest})`;
  return `${missing ? 'missing' : `version ${version}`}, ${pending.length ? `${count(pending.length, 'migration')} pending` : 'up to date'}`;
}

function describeProject({ projectFile, migrationsDir }: Workspace, project: Project, targets: Target[]): string[] {
  const listed = projectFile ? targets.flatMap(({ files, create }) => (create ? Object.entries(files) : [])) : [];
  return [
    ...(projectFile ? [`Project: ${shortPath(projectFile.file)}`] : []),
    ...listed.map(([key, file]) => `  ${key}: ${file}`),
    `Migrations: ${migrationsDir}`,
    ...project.history.steps.map((step) => `  ${describeStep(step)}`),
  ];
}
