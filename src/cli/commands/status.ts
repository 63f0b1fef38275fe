import { foldsCase } from '../../formats/index.js';
import type { FileProject } from '../../migrate/files/project.js';
import { inspectFiles, statusOf } from '../../migrate/files/status.js';
import type { MigrationStatus } from '../../migrate/files/types.js';
import { describeStep } from '../../migrate/text/history.js';
import { configText, mapValues } from '../../migrate/text/texts.js';
import { formatOfFile, snapshotData } from '../../storage/parse-snapshot.js';
import type { Call, Ending } from '../call.js';
import { EXIT, errorJson, exitCodeOf, naming } from '../failure.js';
import { type Flags, readOptionsOf } from '../flags.js';
import { STDIN, readInput, shortPath } from '../input.js';
import { count, oneLine } from '../output.js';
import { type Target, targetsOf } from '../targets.js';
import { type Workspace, loadProject, openWorkspace } from '../workspace.js';

interface Status extends MigrationStatus {
  tooNew: boolean;
  missing: boolean;
}

export async function run({ flags, output, packed }: Call, files: string[]): Promise<Ending> {
  const workspace = await openWorkspace(flags, files, packed);
  const project = await loadProject(workspace);
  const targets = await targetsOf(workspace, files, project, output);
  const print = (lines: string[]) => flags.quiet || output.data(lines.map((line) => `${oneLine(line)}\n`).join(''));
  if (flags.verbose) print(describeProject(workspace, project, targets));

  const results: object[] = [];
  const tally = { 'up to date': 0, outdated: 0, 'too new': 0, failed: 0 };
  let exitCode: number = EXIT.done;
  for (const target of targets) {
    try {
      const status = await statusOfTarget(project, target, { ...flags, ...workspace.reading });
      print([
        `${status.file ?? target.name}: ${headline(status)}`,
        ...status.pending.map((step) => `  ${describeStep(step)}`),
      ]);
      results.push({ file: target.name, ok: true, ...status });
      tally[status.tooNew ? 'too new' : status.pending.length ? 'outdated' : 'up to date']++;
      // With nothing printed, the exit code is the answer.
      if (flags.quiet && (status.pending.length || status.tooNew)) exitCode = Math.max(exitCode, EXIT.different);
    } catch (cause) {
      const error = naming(target.name, cause);
      output.error(error);
      results.push({ file: target.name, ok: false, error: errorJson(error) });
      exitCode = Math.max(exitCode, exitCodeOf(cause));
      tally.failed++;
    }
    output.progress(results.length, targets.length);
  }
  if (process.stderr.isTTY) output.summary(Object.entries(tally));
  return { exitCode, json: { results } };
}

async function statusOfTarget(project: FileProject, { files, isStdin, create }: Target, flags: Flags): Promise<Status> {
  const options = readOptionsOf(flags);
  if (!isStdin) {
    const { status, isTooNew, exists } = await inspectFiles(project, files, { ...options, create });
    return { ...status, tooNew: isTooNew, missing: !exists };
  }
  const input = await readInput(STDIN, flags);
  const version = project.versionIn(
    await snapshotData(input, options),
    { file: input.file },
    foldsCase(formatOfFile(input, options)),
  );
  const texts = mapValues(files, () => configText(input.text, input.file, options));
  return { ...(await statusOf(project, version, texts)), tooNew: project.isTooNew(version), missing: false };
}

function headline({ version, latest, pending, tooNew, missing, unversioned }: Status): string {
  if (tooNew) return `version ${version}, newer than the latest migration (${latest})`;
  const state = pending.length ? `${count(pending.length, 'migration')} pending` : 'up to date';
  if (missing) return pending.length ? `missing, ${state}` : 'missing';
  return unversioned ? state : `version ${version}, ${state}`;
}

function describeProject(
  { projectFile, migrationsDir, packed }: Workspace,
  project: FileProject,
  targets: Target[],
): string[] {
  const listed = projectFile ? targets.flatMap(({ files, create }) => (create ? Object.entries(files) : [])) : [];
  return [
    ...(projectFile && !packed ? [`Project: ${shortPath(projectFile.file)}`] : []),
    ...listed.map(([key, file]) => `  ${key}: ${file}`),
    packed ? 'Migrations:' : `Migrations: ${migrationsDir}`,
    ...project.history.steps.map((step) => `  ${describeStep(step)}`),
  ];
}
