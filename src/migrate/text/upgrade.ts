/** Runs the pending steps over a config in memory. */
import { EmendError } from '../../document/basics/errors.js';
import { withoutBom } from '../../document/basics/frame.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { without } from '../../document/basics/values.js';
import { commentsIn, withoutRewrittenComments } from './comments.js';
import { converted } from './convert-step.js';
import { documentsFor } from './declarative/documents.js';
import { outdatedIn } from './findings.js';
import type { PlannedStep } from './history.js';
import { answersFor } from './host.js';
import type { Project } from './project.js';
import { retired } from './retire.js';
import { undoStepOf } from './rollback/undo-record.js';
import { type Documents, type Outcome, Run, type StepWork } from './run.js';
import { type ConfigText, type Texts, changedKeys, mapValues, openText, withText } from './texts.js';
import type { Migration, MigrationContext, RunOptions } from './types.js';
import { stampVersion, writtenVersion } from './version-key.js';

export async function upgrade(project: Project, texts: Texts, options: RunOptions = {}): Promise<Outcome> {
  const { defaultFiles } = project;
  if (defaultFiles && texts[project.mainOf(texts)]!.text === undefined) {
    const { installDefaults } = await import('./release/merge-defaults.js');
    const installed = await installDefaults(project, texts, options, upgrade);
    if (installed) return installed;
  }
  const run = await Run.start(project, texts, options);
  const { outcome, file } = run;
  const steps = project.pending(outcome.from, options.to, { file });
  run.answers = await answersFor(project.host, steps, options.prompt, file);
  const hasNewDefaults =
    defaultFiles?.newestAt(outcome.from) !== defaultFiles?.newestAt(steps.at(-1)?.to ?? outcome.from);
  const merge = hasNewDefaults
    ? await (await import('./release/merge-defaults.js')).DefaultsMerge.start(run, steps, upgrade)
    : undefined;
  for (const step of steps) {
    const before = merge?.lastStop ?? outcome.after;
    let edited = before;
    await run.step(step, !!step.migration.interactive, async (docs, ctx) => {
      const work = await up(run, step, docs, ctx);
      edited = work.texts;
      const done = await converted(run, step, retired(run, step.migration, docs, work));
      return merge ? merge.after(step, done) : done;
    });
    const { main, undo } = outcome;
    const after = merge?.lastStop ?? outcome.after;
    if (merge) edited = await merge.unconverted(edited);
    const recorded = undoStepOf(step, { before, edited, after }, main, outcome.steps.at(-1)!.changes);
    if (project.versionKey) undo.push(recorded);
    // Here every step runs each time, so only one that changed something has been taken.
    else if (changedKeys(before, after).length) undo.push({ ...recorded, ...(undo.length > 0 && { sameRun: true }) });
  }
  if (options.lint) outcome.outdated = await outdatedIn(project, outcome);
  return run.finish();
}

async function up(run: Run, { migration, to }: PlannedStep, docs: Documents, ctx: MigrationContext): Promise<StepWork> {
  const { main, after: texts } = run.outcome;
  const original = docs[main]!;
  const spelling = writtenVersion(run.project, original) ?? migration.to;
  for (const one of documentsFor(migration, original)) await migration.up?.(one, ctx);
  const doc = migration.upText ? await rewritten(texts[main]!, original, migration, ctx) : original;
  const changes = run.changesIn(docs);
  if (doc !== original) {
    const droppedComments = without(commentsIn(original), commentsIn(doc));
    changes.push(run.inFile(main, { op: 'set', path: [], droppedComments, warnings: [], problems: [] }));
  }
  // The step may have removed the first document of a stream, and the version with it.
  stampVersion(run.project, doc.documents[0] ?? doc, to, spelling);
  const edited = { ...docs, [main]: doc };
  return {
    texts: mapValues(edited, (one, key) => withText(texts[key]!, one.toString())),
    changes: withoutRewrittenComments(changes, Object.values(docs), Object.values(edited)),
    changed: changes.some(({ op }) => op !== 'none'),
  };
}

/** What `upText` makes of a document. It never sees the byte order mark, which has to stay first. */
async function rewritten(
  source: ConfigText,
  doc: ConfigDocument,
  migration: Migration,
  ctx: MigrationContext,
): Promise<ConfigDocument> {
  const whole = doc.toString();
  const before = withoutBom(whole);
  const after = await migration.upText!(before, ctx);
  if (typeof after !== 'string') throw new EmendError('INVALID_MIGRATION', '`upText` must return the new text');
  if (after === before) return doc;
  if (doc.toString() !== whole) {
    throw new EmendError('INVALID_MIGRATION', '`upText` cannot both rewrite the text and edit its document');
  }
  return openText({ ...source, text: whole.slice(0, whole.length - before.length) + after });
}
