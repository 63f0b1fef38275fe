/** Runs the pending steps over a config in memory. */
import { editorOf } from '../document/document.js';
import { EmendError } from '../document/errors.js';
import type { ConfigDocument } from '../document/types.js';
import { without } from '../document/values.js';
import { answersFor } from './context.js';
import type { PlannedStep } from './history.js';
import type { Project } from './project.js';
import { type Documents, type Outcome, Run, type StepWork } from './run.js';
import { type Texts, mapValues, openText, withText } from './texts.js';
import type { ConfigChange, MigrationContext, RunOptions } from './types.js';
import { undoStepOf } from './undo-record.js';
import { stampVersion } from './version-key.js';

export async function upgrade(project: Project, texts: Texts, options: RunOptions = {}): Promise<Outcome> {
  const run = await Run.start(project, texts, options);
  const { outcome, file } = run;
  const steps = project.pending(outcome.from, options.to, { file });
  run.answers = await answersFor(steps, options.prompt, file);
  for (const step of steps) {
    const before = outcome.after;
    await run.step(step, !!step.migration.interactive, (docs, ctx) => up(run, step, docs, ctx));
    outcome.undo.push(undoStepOf(step, before, outcome));
  }
  return outcome;
}

async function up(run: Run, { migration, to }: PlannedStep, docs: Documents, ctx: MigrationContext): Promise<StepWork> {
  const { main, after: texts } = run.outcome;
  const original = docs[main]!;
  await migration.up?.(original, ctx);
  const text = await migration.upText?.(original.toString(), ctx);
  const changes = run.changesIn(docs);
  let doc = original;
  if (migration.upText) {
    if (typeof text !== 'string') throw new EmendError('INVALID_MIGRATION', '`upText` must return the new text');
    doc = await openText({ ...texts[main]!, text });
    if (text !== original.toString()) changes.push(rewriting(original, doc));
  }
  stampVersion(run.project, doc, to);
  const printed = mapValues({ ...docs, [main]: doc }, (one, key) => withText(texts[key]!, one.toString()));
  return { texts: printed, changes, changed: changes.length > 0 };
}

/** A change of raw text, with the comments that did not survive it. */
function rewriting(before: ConfigDocument, after: ConfigDocument): ConfigChange {
  const commentsOf = (doc: ConfigDocument): string[] => editorOf(doc).file.syntax.findComments(doc.toString());
  return { op: 'set', path: [], droppedComments: without(commentsOf(before), commentsOf(after)), warnings: [] };
}
