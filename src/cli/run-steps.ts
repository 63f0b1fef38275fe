/** What `migrate`, `rollback` and `apply` share: running over many configs, of which any may fail. */
import { migrateFiles } from '../migrate/files/migrate-files.js';
import type { FileProject } from '../migrate/files/project.js';
import { migrateText } from '../migrate/text/migrate-text.js';
import { snapshotData } from '../storage/parse-snapshot.js';
import type { Call, Ending } from './call.js';
import { EXIT, exitCodeOf } from './failure.js';
import { readOptionsOf } from './flags.js';
import { inOrder } from './in-order.js';
import { STDIN, readInput } from './input.js';
import { Questions } from './questions.js';
import { TargetReport, type Wording } from './target-report.js';
import type { Target } from './targets.js';
import type * as Files from '../migrate/files/types.js';
import type * as Migrate from '../migrate/text/types.js';

export interface StepFlags {
  to?: string;
  check?: boolean;
  strict?: boolean;
  yes?: boolean;
  backup?: boolean;
}

type Result = Promise<Migrate.MigrationResult>;

/** How one command differs from the others. */
export interface Job extends Wording {
  onFiles(project: FileProject, files: Files.ConfigFiles, options: Files.MigrateOptions): Result;
  onText(project: FileProject, text: string, options: Migrate.MigrateTextOptions): Result;
}

export const UPGRADE: Job = {
  done: 'migrated',
  unchanged: 'up to date',
  onFiles: migrateFiles,
  onText: migrateText,
};

/** Enough to hide the wait for the disk; the steps themselves share one thread. */
const FILES_AT_ONCE = 32;

export async function runSteps(
  call: Call<StepFlags>,
  project: FileProject,
  targets: Target[],
  job: Job,
): Promise<Ending> {
  const { output, flags } = call;
  const dryRun = !!(flags.dryRun || flags.check);
  const questions = new Questions(call, project.options.migrations);
  const isBatch = targets.length > 1;
  const style = {
    done: dryRun ? `would be ${job.done}` : job.done,
    unchanged: job.unchanged,
    dryRun,
    isBatch,
    hasVersion: !!project.versionKey,
    sources: project.options.migrations.flatMap(({ source }) => source ?? []),
  };

  async function run(target: Target, report: TargetReport): Result {
    const options = {
      ...readOptionsOf(flags),
      to: flags.to,
      dryRun,
      lint: flags.check,
      listen: (prompt: Migrate.Prompt) => report.listenTo(prompt, questions.areOnTerminal),
      prompt: questions.answersFor(target.name),
    };
    if (!target.isStdin)
      return job.onFiles(project, target.files, {
        ...options,
        create: target.create,
        sharedLock: flags.sharedLock ?? project.options.sharedLock,
      });
    const stdin = (report.stdin = await readInput(STDIN, flags));
    // Refuses data with undecodable bytes, as reading a file does.
    await snapshotData(stdin, options);
    const result = await job.onText(project, stdin.text, { ...options, file: stdin.file });
    report.stdout = stdin.encode(result.text);
    return result;
  }

  // Should a migration bring the process down, files that were written ahead of their turn still tell what they lost.
  const waiting = new Set<TargetReport>();
  process.on('exit', () => waiting.forEach((report) => report.printWarnings()));

  async function attempt(target: Target): Promise<TargetReport> {
    const report = new TargetReport(call, target, style);
    await run(target, report).then(
      (result) => (report.result = result),
      (error: unknown) => (report.error = error),
    );
    waiting.add(report);
    return report;
  }

  const summary = { changed: 0, unchanged: 0, failed: 0, skipped: targets.length };
  const results: object[] = [];
  let exitCode: number = EXIT.done;
  for await (const report of inOrder(targets, questions.areOnTerminal ? 1 : FILES_AT_ONCE, attempt)) {
    const { result, error } = report;
    report.print();
    waiting.delete(report);
    if (flags.json) results.push(report.toJson());
    summary[result ? (result.changed ? 'changed' : 'unchanged') : 'failed']++;
    summary.skipped--;
    if (!result) exitCode = Math.max(exitCode, exitCodeOf(error));
    else if ((result.changed && flags.check) || (result.notices.length && flags.strict)) {
      exitCode = Math.max(exitCode, EXIT.different);
    }
    if (questions.wasCancelled) break;
    output.progress(targets.length - summary.skipped, targets.length);
  }

  const { changed, unchanged, failed, skipped } = summary;
  output.summary([
    [style.done, changed],
    [style.unchanged, unchanged],
    ['failed', failed],
    ['not tried', skipped],
  ]);
  return { exitCode, json: { dryRun, results, summary } };
}
