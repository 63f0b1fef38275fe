/** How a run went for one config. It is kept until that config's turn, so that output stays in order. */
import { without } from '../document/basics/values.js';
import type { SavedFile } from '../migrate/files/save.js';
import { describeChange, describeFinding } from '../migrate/text/findings.js';
import { describeStep } from '../migrate/text/history.js';
import type { MigrationResult, Prompt } from '../migrate/text/types.js';
import { readable } from '../storage/encoding.js';
import type { Snapshot } from '../storage/snapshot.js';
import type { Call } from './call.js';
import { printDiff, printDropped } from './changes.js';
import { errorJson, naming } from './failure.js';
import { shortPath } from './input.js';
import { originOf } from './origin.js';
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
        const print = () => this.call.output[level === 'info' ? 'note' : 'warn'](`${this.target.name}: ${message}`);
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
      return origin ? output.say(`The error came from ${origin}.`) : undefined;
    }

    if (flags.dryRun || (flags.verbose && !target.isStdin)) {
      for (const file of changedFiles(result)) printDiff(call, this.sourceOf(file), file.diff);
    } else if (this.stdout && !flags.check) output.data(this.stdout);
    for (const finding of result.outdated ?? []) output.note(describeFinding(finding));
    this.printSteps(result);
    this.printWarnings();
  }

  printWarnings(): void {
    const { target, result } = this;
    const { output } = this.call;
    if (!result) return;
    const notices = result.notices.map(describeFinding);
    for (const notice of notices) output.warn(notice);
    for (const warning of without(result.warnings, [...this.said.warn, ...notices]))
      output.warn(`${target.name}: ${warning}`);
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
    const { output } = this.call;
    const { done, unchanged, isBatch, hasVersion } = this.style;
    const { from, to, steps, changed } = result;
    if (!changed) {
      const [only, other] = Object.values(result.files);
      const line = `${(!other && only?.file) || this.target.name}: ${result.notices.length ? 'unchanged' : unchanged}${hasVersion ? ` (version ${to})` : ''}`;
      return isBatch ? output.detail(line) : output.note(line);
    }
    const names = changedFiles(result).map(({ file, formerFile }) =>
      formerFile && !this.stdin ? `${formerFile} → ${file}` : (formerFile ?? file),
    );
    output.note(`${names.join(', ')}: ${done}${hasVersion ? ` from ${from} to ${to}` : ''}`);
    const tell = (line: string) => (isBatch ? output.detail(line) : output.note(line));
    for (const { file, snapshot } of changedFiles(result)) {
      if (snapshot && !snapshot.bytes) output.note(`  ${file} was missing, and starts empty`);
    }
    for (const step of steps) {
      if (hasVersion) tell(`  ${describeStep(step)}`);
      for (const change of step.changes) if (change.op !== 'none') output.detail(`    ${describeChange(change)}`);
    }
    for (const { backup } of changedFiles(result)) if (backup) tell(`  backup: ${shortPath(backup)}`);
  }

  toJson(): object {
    const { target, result, said } = this;
    const file = target.name;
    if (!result) {
      return { file, ok: false, error: errorJson(naming(file, this.error)), messages: said.info, warnings: said.warn };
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
      files: changedFiles(result).map(({ file, formerFile, backup }) => ({ file, formerFile, backup })),
      text: this.stdin && readable(this.stdin, result.text),
    };
  }

  /** A result has text, and a diff must be in the file's encoding. */
  private sourceOf({ snapshot }: SavedFile): Snapshot {
    return this.stdin ?? snapshot!;
  }
}

const changedFiles = ({ files }: MigrationResult): SavedFile[] => Object.values(files).filter(({ changed }) => changed);
