/** The part of an upgrade that brings in the new defaults, once the steps have run. */
import { EmendError, messageOf } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { findCommented, isCommentedOutAt } from '../../../document/blocks/commented-entries.js';
import { missingFrom, wordsOfComment } from '../../../document/blocks/compare-comments.js';
import { editorOf } from '../../../document/document.js';
import { describePath, startsWith } from '../../../document/paths/path.js';
import { reportOf } from '../../../document/paths/warnings.js';
import { commentsIn, withoutRewrittenComments } from '../comments.js';
import { changesTo } from '../findings.js';
import type { PlannedStep } from '../history.js';
import type { Project } from '../project.js';
import type { Outcome, Run, StepWork } from '../run.js';
import { type ConfigText, type Texts, isConverted, mapValues, mapValuesAsync, openText } from '../texts.js';
import type { ConfigChange, RunOptions, Version } from '../types.js';
import { DefaultsAt, type Upgrade, inFormatOf } from './defaults-at.js';

interface Merged {
  source: ConfigText;
  changes: ConfigChange[];
  /** The settings that the release dropped, and that stay because the owner changed them. */
  dropped: { document: number; path: Path }[];
}

/**
 * The merge comes after the last step, and is against the defaults that the file came from. So a value of the owner's
 * is not taken for a default just because a release in between had it for one.
 */
export class DefaultsMerge {
  /** The config as an upgrade that stopped after the last step would have left it. A rollback can stop there too. */
  private stop: Texts;
  /** The defaults that the config came from, taken through the same steps, and their release. */
  private base: Texts | undefined;
  private release: Version | undefined;
  private readonly defaults: DefaultsAt;

  private constructor(
    private readonly run: Run,
    private readonly steps: readonly PlannedStep[],
    upgrade: Upgrade,
  ) {
    this.defaults = new DefaultsAt(run.project, upgrade);
    this.stop = run.outcome.before;
    this.release = run.project.defaultFiles!.newestAt(run.outcome.from);
  }

  static async start(run: Run, steps: readonly PlannedStep[], upgrade: Upgrade): Promise<DefaultsMerge> {
    const merge = new DefaultsMerge(run, steps, upgrade);
    const { from, before } = run.outcome;
    merge.base = await merge.through(steps[0]!, await merge.orWarn(() => merge.defaults.at(from, before)));
    return merge;
  }

  /** The step's work, with the defaults merged in if it is time for that. */
  async after(step: PlannedStep, work: StepWork): Promise<StepWork> {
    const following = this.steps[this.steps.indexOf(step) + 1];
    const release = this.run.project.defaultFiles!.newestAt(step.to);
    const read = () => this.defaults.at(step.to, work.texts);
    // A broken default file is the author's to mend, and stops the upgrade. A step that fails on one does not.
    const latest = release === this.release ? undefined : await (release === step.to ? read() : this.orWarn(read));
    if (!latest) {
      this.stop = work.texts;
      if (following) this.base = await this.through(following, this.base);
      return work;
    }

    const merged = await mapValuesAsync(work.texts, (source, key) => mergeFile(source, latest[key]!, this.base?.[key]));
    this.stop = mapValues(merged, ({ source }) => source);
    // The next step may need a setting that only this release brought. Then it fails on the older defaults.
    const further = following && this.base && (await this.stepped(following, this.base).catch(ifEmendError));
    if (further) {
      this.base = further;
      return work;
    }

    this.release = release;
    if (following) this.base = await this.through(following, latest);
    const changes = Object.entries(merged).flatMap(([key, one]) => {
      this.reportDropped(key, one, work);
      return one.changes.map((change) => this.run.inFile(key, change));
    });
    const changed = work.changed || Object.keys(merged).some((key) => this.stop[key]!.text !== work.texts[key]!.text);
    return { texts: this.stop, changes: [...work.changes, ...changes], changed };
  }

  /** Where a rollback stops between the last step and the next. */
  get lastStop(): Texts {
    return this.stop;
  }

  /** The last stop as it would be without the step's conversion. `edited` is the config just before that. */
  async unconverted(edited: Texts): Promise<Texts> {
    return mapValuesAsync(this.stop, async (source, key) => {
      const old = edited[key]!;
      if (!isConverted(old, source)) return source;
      return { ...old, text: (await inFormatOf(old, source)).text };
    });
  }

  private reportDropped(key: string, { dropped }: Merged, work: StepWork): void {
    const changeCount = changesTo(key, [...this.run.outcome.steps, work]).length;
    for (const { document, path } of dropped) {
      const message = `${describePath(path)} is no longer among the defaults; it is kept, since you have changed it`;
      this.run.remarks.push({ key, document, path, changeCount, message, code: 'SETTING_DROPPED' });
    }
  }

  private async stepped({ from, to }: PlannedStep, base: Texts): Promise<Texts> {
    return (await this.defaults.run(base, from, to)).after;
  }

  /** If the step fails on the defaults, what it did to the config counts as the owner's doing, and stays. */
  private async through(step: PlannedStep, base: Texts | undefined): Promise<Texts | undefined> {
    return base && ((await this.orWarn(() => this.stepped(step, base))) ?? base);
  }

  private async orWarn(work: () => Promise<Texts | undefined>): Promise<Texts | undefined> {
    try {
      return await work();
    } catch (error) {
      ifEmendError(error);
      const message = `Some settings may keep their old defaults. ${messageOf(error).split('\n')[0]}`;
      this.run.outcome.problems.push({ code: 'STEP_WARNING', path: [], message });
      return undefined;
    }
  }
}

function ifEmendError(error: unknown): undefined {
  if (!(error instanceof EmendError)) throw error;
}

/** The documents of a stream that are merged. They go by their order, which tells nothing once their number differs. */
export function inStep({ documents }: ConfigDocument, next: ConfigDocument, previous = next): number[] {
  return [next, previous].every((other) => other.documents.length === documents.length) ? [...documents.keys()] : [0];
}

async function mergeFile(source: ConfigText, latest: ConfigText, base: ConfigText | undefined): Promise<Merged> {
  if (latest.text === undefined) return { source, changes: [], dropped: [] };
  const wanted = await inFormatOf(source, latest);
  if (source.text === undefined) {
    const change: ConfigChange = { op: 'add', path: [], droppedComments: [], warnings: [], problems: [] };
    return { source: { ...source, text: wanted.text }, changes: [change], dropped: [] };
  }

  const [doc, next] = [await openText(source), await openText(wanted)];
  const previous = base?.text === undefined ? undefined : await openText(await inFormatOf(source, base));
  const indexes = inStep(doc, next, previous);
  const dropped = indexes.flatMap((document) => {
    const own = doc.documents[document]!;
    const defaults = next.documents[document]!;
    const isGone = (path: Path): boolean => !defaults.has(path) && !isCommentedOutAt(editorOf(defaults).root, path);
    const old = previous?.documents[document];
    const { kept } = own.syncDefaults(defaults, old);
    // To the merge, a setting that the owner has uncommented is one that they added.
    const offered = old ? findCommented(editorOf(old).root, '').map(({ path }) => path) : [];
    const gone = [...kept, ...offered].filter((path) => own.has(path) && isGone(path));
    const isInAnother = (path: Path): boolean =>
      gone.some((outer) => outer.length < path.length && startsWith(path, outer));
    return gone.filter((path) => !isInAnother(path)).map((path) => ({ document, path }));
  });

  // Only a comment that the owner wrote is a loss.
  const written = new Set(
    missingFrom(previous ? commentsIn(previous) : [], commentsIn(doc, source.text)).map(wordsOfComment),
  );
  const changes = withoutRewrittenComments([...doc.changes], [doc], [doc]).map((change) => ({
    ...change,
    droppedComments: change.droppedComments.filter((comment) => written.has(wordsOfComment(comment))),
  }));
  if (indexes.length < next.documents.length) {
    const message = 'The file has another number of documents than its defaults, so only the first got the new ones';
    changes.push({
      op: 'none',
      path: [],
      droppedComments: [],
      ...reportOf([{ code: 'STEP_WARNING', path: [], message }]),
    });
  }
  return { source: { ...source, text: doc.toString() }, changes, dropped };
}

/** A missing config is the latest default file, after the steps that have come since. Nothing if there is none that old. */
export async function installDefaults(
  project: Project,
  before: Texts,
  options: RunOptions,
  upgrade: Upgrade,
): Promise<Outcome | undefined> {
  const { history, defaultFiles } = project;
  const release = defaultFiles!.newestAt(options.to === undefined ? history.latest : history.version(options.to));
  if (release === undefined) return undefined;
  const defaults = await new DefaultsAt(project, upgrade).read(release, before);
  const main = project.mainOf(before);
  const steps = project.pending(release, options.to, {});
  const texts = await mapValuesAsync(before, async (source, key) => {
    if (source.text !== undefined) return source;
    // A missing file has the name of the newest format, to which a step may still have to lead.
    const isToBeConverted = key === main && steps.some(({ migration }) => migration.format);
    return isToBeConverted ? defaults[key]! : { ...source, text: (await inFormatOf(source, defaults[key]!)).text };
  });
  const outcome = await upgrade(project, texts, options);
  const after = await mapValuesAsync(outcome.after, async (made, key) => {
    const source = before[key]!;
    return source.text === undefined ? { ...source, text: (await inFormatOf(source, made)).text } : made;
  });
  return { ...outcome, from: history.zero, before, after, steps: [], notices: [], undo: [] };
}
