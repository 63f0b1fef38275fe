/** How a run went for one config. It is kept until that config's turn, so that output stays in order. */
import { without } from '../document/basics/values.js';
import { reportOf } from '../document/paths/warnings.js';
import type { SavedFile } from '../migrate/files/save.js';
import { describeChange, describeFinding } from '../migrate/text/findings.js';
import { describeStep } from '../migrate/text/history.js';
import type { MigrationResult, Prompt, StepResult } from '../migrate/text/types.js';
import { compareVersions } from '../migrate/text/version.js';
import { readable } from '../storage/encoding.js';
import type { Snapshot } from '../storage/snapshot.js';
import type { Call } from './call.js';
import { printDiff, printDropped } from './changes.js';
import { errorJson, isEmendError, naming } from './failure.js';
import { shortPath } from './input.js';
import { originOf } from './origin.js';
import { oneLine } from './output.js';
import type { Target } from './targets.js';

export interface Wording {
  /** Such as "migrated". */
  done: string;
  unchanged: string;
}

interface Style extends Wording {
  /** Also under `--check`. */
  dryRun: boolean;
  isBatch: boolean;
  hasVersion: boolean;
  /** The files that the migrations were loaded from. */
  sources: readonly string[];
}

export class TargetReport {
  /** Missing where the run failed. */
  result: MigrationResult | undefined;
  error: unknown;
  stdin: Snapshot | undefined;
  /** What standard input became. */
  stdout: Buffer | undefined;
  private readonly said = { info: [] as string[], warn: [] as string[] };
  private readonly unprinted: (() => void)[] = [];

  constructor(
    private readonly call: Call<{ check?: boolean }>,
    private readonly target: Target,
    private readonly style: Style,
  ) {}

  /** What a step says is shown even if it fails later, and `atOnce` where a question may follow. */
  listenTo(prompt: Prompt, atOnce: boolean): void {
    for (const level of ['info', 'warn'] as const) {
      const passOn = prompt[level].bind(prompt);
      prompt[level] = (message) => {
        passOn(message);
        this.said[level].push(message);
        const print = () =>
          this.call.output[level === 'info' ? 'note' : 'warn'](`${oneLine(this.target.name)}: ${message}`);
        if (atOnce) print();
        else this.unprinted.push(print);
      };
    }
  }

  print(): void {
    const { call, target, result } = this;
    const { output, flags } = call;
    for (const print of this.unprinted) print();
    if (!result) {
      output.error(naming(target.name, this.error));
      const origin = originOf(this.error, this.style.sources);
      // A bundled script is not called emend.
      if (isEmendError(this.error) && this.error.code === 'TOO_NEW' && !call.packed)
        output.say('To take the config back, run `emend rollback`.');
      return origin ? output.say(`The error came from ${origin}.`) : undefined;
    }

    if (flags.dryRun || (flags.verbose && !target.isStdin)) {
      for (const file of changedFiles(result)) printDiff(call, this.sourceOf(file), file.diff);
    } else if (this.stdout && !flags.check) output.data(this.stdout);
    for (const finding of result.outdated ?? []) output.note(oneLine(describeFinding(finding)));
    this.printSteps(result);
    this.printWarnings();
  }

  printWarnings(): void {
    const { target, result } = this;
    const { output } = this.call;
    if (!result) return;
    const notices = result.notices.map(describeFinding);
    for (const notice of notices) output.warn(oneLine(notice));
    for (const warning of without(result.warnings, [...this.said.warn, ...notices]))
      output.warn(oneLine(`${target.name}: ${warning}`));
    for (const [key, { file = target.name }] of Object.entries(result.files)) {
      const changes = result.changes.filter((change) => (change.file ?? key) === key);
      printDropped(
        output,
        file,
        changes.flatMap((change) => change.droppedComments),
        this.style.dryRun,
      );
    }
  }

  private printSteps(result: MigrationResult): void {
    const { done, unchanged, isBatch, hasVersion } = this.style;
    const note = (line: string) => this.call.output.note(oneLine(line));
    const detail = (line: string) => this.call.output.detail(oneLine(line));
    const tell = isBatch ? detail : note;
    const tellIdle = ({ operations = [] }: StepResult): void => {
      for (const { label, changed } of operations) if (!changed) detail(`    ${label}: matched nothing to change`);
    };
    const { from, to, steps, changed } = result;
    if (!changed) {
      const [only, other] = Object.values(result.files);
      const line = `${(!other && only?.file) || this.target.name}: ${result.notices.length ? 'unchanged' : unchanged}${hasVersion ? ` (version ${to})` : ''}`;
      tell(line);
      return steps.forEach(tellIdle);
    }
    const names = changedFiles(result).map(({ file, formerFile, removed }) =>
      removed ? `${file} (deleted)` : formerFile && !this.stdin ? `${formerFile} → ${file}` : (formerFile ?? file),
    );
    note(`${names.join(', ')}: ${done}${hasVersion ? ` from ${from} to ${to}` : ''}`);
    for (const { file, snapshot } of changedFiles(result)) {
      if (snapshot && !snapshot.bytes) note(`  ${file} was missing, and ${howMade(result, file)}`);
    }
    for (const step of steps) {
      if (hasVersion) tell(`  ${describeStep(step)}`);
      for (const change of step.changes) if (change.op !== 'none') detail(`    ${describeChange(change)}`);
      tellIdle(step);
    }
    for (const { backup } of changedFiles(result)) if (backup) tell(`  backup: ${shortPath(backup)}`);
  }

  toJson(): object {
    const { target, result, said } = this;
    const file = target.name;
    if (!result) {
      const report = reportOf(said.warn.map((message) => ({ code: 'STEP_WARNING', path: [], message })));
      return { file, ok: false, error: errorJson(naming(file, this.error)), messages: said.info, ...report };
    }
    const { from, to, changed, steps, outdated, notices, warnings, problems, droppedComments, backup } = result;
    const diffs = changedFiles(result).map((one) => readable(this.sourceOf(one), one.diff));
    return {
      file,
      ok: true,
      changed,
      ...(this.style.hasVersion && { from, to }),
      steps,
      outdated,
      notices,
      messages: said.info,
      warnings,
      problems,
      droppedComments,
      diff: diffs.join(''),
      backup,
      files: changedFiles(result).map(({ file, formerFile, removed, backup }) => ({
        file,
        formerFile,
        removed,
        backup,
      })),
      text: this.stdin && readable(this.stdin, result.text),
    };
  }

  /** A result has text, and a diff must be in the file's encoding. */
  private sourceOf({ snapshot }: SavedFile): Snapshot {
    return this.stdin ?? snapshot!;
  }
}

const changedFiles = ({ files }: MigrationResult): SavedFile[] => Object.values(files).filter(({ changed }) => changed);

/** How a file that was missing came to be. */
function howMade({ steps, from, to, files, changes }: MigrationResult, file: string | undefined): string {
  if (compareVersions(from, to) > 0) return 'is back';
  const key = Object.keys(files).find((one) => files[one]!.file === file);
  const isAdded = changes.some((change) => change.file === key && change.op === 'add' && !change.path.length);
  return !steps.length || isAdded ? 'is made from the defaults' : 'starts empty';
}
