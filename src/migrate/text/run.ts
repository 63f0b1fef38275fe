/** One run over a config in memory, up or down. Each step starts from the printed text of the one before. */
import { EmendError, type ErrorDetails, messageOf } from '../../document/basics/errors.js';
import type { Change, ConfigDocument, PathLike, Problem } from '../../document/basics/types.js';
import { scopeOf } from '../../document/document.js';
import { isLiteral, parsePath } from '../../document/paths/path.js';
import { MigrationError, blocked } from './errors.js';
import { type Remark, changesTo, locateRemarks } from './findings.js';
import { describeStep, stepOf } from './history.js';
import type { Project } from './project.js';
import { createPrompt } from './prompt.js';
import type { UndoStep } from './rollback/undo-record.js';
import { type Texts, isConverted, locateNearest, mapValues, mapValuesAsync, openText } from './texts.js';
import type {
  Answers,
  ConfigChange,
  Finding,
  LocateWithin,
  MigrationContext,
  OperationResult,
  RunOptions,
  Step,
  StepResult,
  Version,
} from './types.js';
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
  /** Those that belong to no change. */
  problems: Problem[];
  notices: Finding[];
  outdated?: Finding[];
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
  readonly remarks: Remark[] = [];

  private constructor(
    readonly project: Project,
    texts: Texts,
    private readonly options: RunOptions,
    private opened: Documents,
  ) {
    const main = project.mainOf(texts);
    const from = readVersion(project, opened[main]!);
    this.outcome = {
      from,
      to: from,
      before: texts,
      after: texts,
      main,
      steps: [],
      problems: [],
      notices: [],
      undo: [],
    };
  }

  static async start(project: Project, texts: Texts, options: RunOptions): Promise<Run> {
    return new Run(project, texts, options, await mapValuesAsync(texts, openText));
  }

  get file(): string | undefined {
    return this.outcome.before[this.outcome.main]!.file;
  }

  /** The changes made to `docs` so far. */
  changesIn(docs: Documents): ConfigChange[] {
    // What `setComment` writes over was meant to go.
    const told = (change: Change): Change => (change.isReplacement ? { ...change, droppedComments: [] } : change);
    return Object.entries(docs).flatMap(([key, doc]) => doc.changes.map((change) => this.inFile(key, told(change))));
  }

  /** Among several files, a change says which one it is in. */
  inFile(file: string, change: Change): ConfigChange {
    return Object.keys(this.outcome.before).length > 1 ? { ...change, file } : change;
  }

  async step(
    step: Step,
    mayAsk: boolean,
    work: (docs: Documents, ctx: MigrationContext) => Promise<StepWork>,
  ): Promise<void> {
    const { outcome, options } = this;
    const { beforeStep, afterStep } = this.project.options;
    const docs = await this.documents();
    const operations: OperationResult[] = [];
    const ctx: MigrationContext = {
      from: step.from,
      to: step.to,
      dryRun: !!options.dryRun,
      files: docs,
      prompt: createPrompt(this.answers, mayAsk, outcome.problems),
      fs: { ...this.project.host.filesAround(this.file), ...options.fs },
      warn: (path, message, doc = docs[outcome.main]!) => this.remark(docs, doc, path, message),
      warnWithin: (path, message, doc, locate) => this.remark(docs, doc, path, message, locate),
      noteOperation: (operation) =>
        operations.push(Object.assign(operation, { changeCounts: mapValues(docs, (doc) => doc.changes.length) })),
    };
    options.listen?.(ctx.prompt);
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
      throw await this.failure(step, error);
    }
  }

  async finish(): Promise<Outcome> {
    const { outcome, remarks } = this;
    if (remarks.length) outcome.notices = await locateRemarks(outcome, remarks);
    return outcome;
  }

  /** The files as the last step left them. One that it did not touch needs no new parse. */
  private async documents(): Promise<Documents> {
    return (this.opened = await mapValuesAsync(this.outcome.after, async (source, key) => {
      const doc = this.opened[key]!;
      const isSame = !doc.changes.length && doc.toString() === (source.text ?? '');
      return isSame && !isConverted(this.outcome.before[key]!, source) ? doc : openText(source);
    }));
  }

  private remark(docs: Documents, doc: ConfigDocument, path: PathLike, message: string, within?: LocateWithin): void {
    const key = Object.keys(docs).find((one) => docs[one]!.changes === doc?.changes);
    if (key === undefined || typeof message !== 'string') {
      throw new EmendError(
        'BAD_USAGE',
        'ctx.warn takes a path, a message, and at most one of the documents of the config',
      );
    }
    const [matches, pattern] = [doc.find(path), parsePath(path)];
    const { editor, path: base = [] } = scopeOf(doc);
    const document = editor.index;
    const changeCount = changesTo(key, this.outcome.steps).length + doc.changes.length;
    for (const match of !matches.length && isLiteral(pattern) ? [pattern] : matches) {
      this.remarks.push({ key, document, path: [...base, ...match], changeCount, message, within });
    }
  }

  private async failure(step: Step, cause: unknown): Promise<unknown> {
    // Known by shape, since a migration file may have its own copy of Emend.
    const known = (cause as Error | undefined)?.name === 'EmendError' ? (cause as EmendError) : undefined;
    if (known?.code === 'ABORTED') return cause;
    const where = known ? await this.placeOf(known) : { file: this.file };
    if (known?.code === 'ROLLBACK_BLOCKED') return blocked(known.reason, { ...where, cause: known.cause });
    const completed = this.outcome.steps.map(stepOf);
    const passed = completed.length
      ? `; ${completed.map(({ from, to }) => `${from} → ${to}`).join(', ')} had passed`
      : '';
    const problem = known?.reason ?? messageOf(cause);
    const reason = `Migration ${describeStep(step)} failed: ${problem}\nNothing was written${passed}.`;
    return new MigrationError(reason, stepOf(step), completed, { ...where, excerpt: known?.excerpt, cause });
  }

  /** An error's position is in a text that exists only in memory, so its path is looked up in the text as it was given. */
  private async placeOf({ file = this.file, path, line, column }: EmendError): Promise<ErrorDetails> {
    const { before, after } = this.outcome;
    const [key = '', source] = Object.entries(before).find(([, text]) => text.file === file) ?? [];
    // While the file is as it was given, the position holds. It may be inside a string, where no path leads.
    const isAsGiven = source && after[key] === source && this.opened[key]!.changes.every(({ op }) => op === 'none');
    if (!source || (isAsGiven && path && line)) return { file, path, line, column };
    return { file, path, ...(path && locateNearest(await openText(source), path)) };
  }
}
