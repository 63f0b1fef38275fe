/** One run over a config in memory, up or down. Each step starts from the printed text of the one before. */
import { EmendError } from '../document/errors.js';
import type { ConfigDocument, Path } from '../document/types.js';
import { createFs } from './context.js';
import { MigrationError } from './errors.js';
import { describeStep, stepOf } from './history.js';
import type { Project } from './project.js';
import { createPrompt } from './prompt.js';
import { type Texts, mapValuesAsync, openText } from './texts.js';
import type {
  Answers,
  ConfigChange,
  MigrationContext,
  OperationResult,
  RunOptions,
  Step,
  StepResult,
  Version,
} from './types.js';
import type { UndoStep } from './undo-record.js';
import { readVersion } from './version-key.js';

export type Documents = Record<string, ConfigDocument>;

/** What a run made of a config. */
export interface Outcome {
  from: Version;
  to: Version;
  before: Texts;
  after: Texts;
  /** The key of the file that holds the version. */
  main: string;
  steps: StepResult[];
  warnings: string[];
  /** What it takes to roll back from here, oldest first. */
  undo: UndoStep[];
}

/** What a step's work gives. */
export interface StepWork {
  texts: Texts;
  changes: ConfigChange[];
  changed: boolean;
}

export class Run {
  readonly outcome: Outcome;
  answers: Answers = {};

  private constructor(
    readonly project: Project,
    texts: Texts,
    private readonly options: RunOptions,
    private opened: Documents | undefined,
  ) {
    const main = project.mainOf(texts);
    const from = readVersion(project, opened![main]!);
    this.outcome = { from, to: from, before: texts, after: texts, main, steps: [], warnings: [], undo: [] };
  }

  static async start(project: Project, texts: Texts, options: RunOptions): Promise<Run> {
    return new Run(project, texts, options, await mapValuesAsync(texts, openText));
  }

  get file(): string | undefined {
    return this.outcome.before[this.outcome.main]!.file;
  }

  /** The changes made to `docs` so far. */
  changesIn(docs: Documents): ConfigChange[] {
    const entries = Object.entries(docs);
    return entries.flatMap(([file, doc]) =>
      doc.changes.map((change) => (entries.length > 1 ? { ...change, file } : change)),
    );
  }

  async step(
    step: Step,
    mayAsk: boolean,
    work: (docs: Documents, ctx: MigrationContext) => Promise<StepWork>,
  ): Promise<void> {
    const { outcome, options } = this;
    const { beforeStep, afterStep } = this.project.options;
    const docs = this.opened ?? (await mapValuesAsync(outcome.after, openText));
    this.opened = undefined;
    const operations: OperationResult[] = [];
    const ctx: MigrationContext = {
      from: step.from,
      to: step.to,
      dryRun: !!options.dryRun,
      files: docs,
      prompt: createPrompt(this.answers, mayAsk, outcome.warnings),
      fs: createFs(this.file, options.fs),
      noteOperation: (operation) => operations.push(operation),
    };
    try {
      await beforeStep?.(stepOf(step), ctx);
      const { texts, changes, changed } = await work(docs, ctx);
      const result: StepResult = Object.defineProperty({ ...stepOf(step), changed, changes }, 'operations', {
        value: operations,
      });
      await afterStep?.(result, ctx);
      outcome.steps.push(result);
      Object.assign(outcome, { after: texts, to: step.to });
    } catch (error) {
      throw this.failure(step, error);
    }
  }

  private failure(step: Step, cause: unknown): unknown {
    // Known by shape, since a migration file may have its own copy of Emend.
    const known = (cause as Error | undefined)?.name === 'EmendError' ? (cause as EmendError) : undefined;
    if (known?.code === 'ABORTED' || known?.code === 'ROLLBACK_BLOCKED') return cause;
    const completed = this.outcome.steps.map(stepOf);
    const passed = completed.length
      ? `; ${completed.map(({ from, to }) => `${from} → ${to}`).join(', ')} had passed`
      : '';
    const problem = known?.reason ?? (cause instanceof Error ? cause.message : String(cause));
    const reason = `Migration ${describeStep(step)} failed: ${problem}\nNothing was written${passed}.`;
    // A position holds for the file on disk only until a step has changed the text.
    const position: { line?: number; column?: number; path?: Path } =
      completed.length || known?.excerpt ? {} : { ...known };
    const { line, column } = position;
    const details = { file: known?.file ?? this.file, line, column, path: known?.path, excerpt: known?.excerpt, cause };
    return new MigrationError(reason, stepOf(step), completed, details);
  }
}

export const blocked = (reason: string, file: string | undefined, path?: Path, position = {}): EmendError =>
  new EmendError('ROLLBACK_BLOCKED', reason, { file, path, ...position });
