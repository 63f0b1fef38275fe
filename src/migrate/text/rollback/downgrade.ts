/** Takes a config in memory back, by each step's `down` or else by its undo record. */
import { EmendError } from '../../../document/basics/errors.js';
import { formatOf } from '../../../formats/index.js';
import { withoutRewrittenComments } from '../comments.js';
import { documentsFor } from '../declarative/documents.js';
import { blocked } from '../errors.js';
import { formatsOf } from '../format-change.js';
import { type PlannedStep, describeStep } from '../history.js';
import { answersFor } from '../host.js';
import type { Project } from '../project.js';
import { type Documents, type Outcome, Run, type StepWork } from '../run.js';
import { type ConfigText, type Texts, changedKeys, mapValuesAsync, openText, withText } from '../texts.js';
import type { MigrationContext, RunOptions, Step } from '../types.js';
import { stampVersion, writtenVersion } from '../version-key.js';
import { compareVersions, sameVersion } from '../version.js';
import { convertBack, retypeAs } from './convert-back.js';
import { restore, restoreAfterDown } from './restore.js';
import { type UndoStep, lastRuns, recordKey, stepsUpTo } from './undo-record.js';

/** A step to take back. It has a `down`, a record or both. */
interface Reversal extends Step {
  known: PlannedStep | undefined;
  recorded: UndoStep | undefined;
}

export interface DowngradeOptions extends RunOptions {
  /** What to say of a step with no `down` and no record. */
  noRecord?: string | undefined;
  /** With no version key and no recorded run, change nothing rather than fail. */
  ifRecorded?: boolean | undefined;
  /** Run each `down` also with no version key, to test it. */
  triesDowns?: boolean | undefined;
}

export async function downgrade(
  project: Project,
  texts: Texts,
  undo: readonly UndoStep[],
  options: DowngradeOptions = {},
): Promise<Outcome> {
  const run = await Run.start(project, texts, options);
  const { outcome } = run;
  const reversals = (project.versionKey ? planReversals : planLastRun)(run, undo, options);
  outcome.from = reversals[0]?.from ?? outcome.from;
  const withDown = reversals.flatMap(({ known }) => (known?.migration.down ? [known] : []));
  run.answers = await answersFor(project.host, withDown, options.prompt, run.file);
  for (const reversal of reversals) {
    const { after, main } = outcome;
    const former = await inFormerFormat(after[main]!, reversal);
    outcome.after = { ...after, [main]: former };
    await run.step(reversal, !!reversal.known?.migration.interactive, async (docs, ctx) => {
      const work = await down(run, reversal, docs, ctx);
      return { ...work, changed: work.changed || former !== after[main] };
    });
  }
  outcome.undo = project.versionKey ? stepsUpTo(undo, outcome.to) : undo.slice(0, undo.length - reversals.length);
  return run.finish();
}

/** A step converts last, so that is taken back first. */
async function inFormerFormat(source: ConfigText, { known, recorded }: Reversal): Promise<ConfigText> {
  const record = recorded?.files[''];
  if (recorded) return record?.converted ? convertBack(source, record, record.converted) : source;
  const { from, to } = formatsOf(known!.migration);
  if (!to || source.format.name !== formatOf(undefined, { format: to }).name) return source;
  if (from) return retypeAs(source, from);
  const reason = `Migration ${describeStep(known!)} changed the format, and there is no record of the old one`;
  throw blocked(reason, { file: source.file });
}

/** Only the record tells what a run did to a file with no version. A `down` would also undo what was current before. */
function planLastRun({ project, file }: Run, undo: readonly UndoStep[], options: DowngradeOptions): Reversal[] {
  if (options.to !== undefined) {
    throw new EmendError(
      'BAD_USAGE',
      'With no version key, a rollback takes back the last run, and goes to no version',
    );
  }
  if (!undo.length && (options.noRecord || !options.ifRecorded)) {
    throw blocked(`There is no run to take back: ${options.noRecord ?? 'this config has no undo record'}`, { file });
  }
  return lastRuns(undo, 1)
    .reverse()
    .map((recorded) => {
      const { from, to, irreversible } = recorded;
      const known = project.history.find(recorded);
      const { description, migration } = known ?? {};
      if (irreversible || migration?.irreversible) {
        throw blocked(`Migration ${describeStep({ from, to, description })} is irreversible`, { file });
      }
      return { from: to, to: from, description, known: options.triesDowns ? known : undefined, recorded };
    });
}

function planReversals(
  { project: { history, defaultFiles }, outcome, file }: Run,
  undo: readonly UndoStep[],
  options: DowngradeOptions,
): Reversal[] {
  const target = options.to === undefined ? undefined : history.version(options.to);
  if (target !== undefined && compareVersions(target, outcome.from) > 0) {
    throw new EmendError(
      'NO_PATH',
      `The config is at version ${outcome.from}; getting to ${target} takes a migration`,
      { file },
    );
  }
  const reversals: Reversal[] = [];
  for (let at = outcome.from; target === undefined ? !reversals.length : !sameVersion(at, target);) {
    const leadsHere = ({ from, to }: Step): boolean =>
      sameVersion(to, at) && compareVersions(from, target ?? from) >= 0;
    const recorded = undo.findLast(leadsHere);
    const known = recorded ? history.find(recorded) : history.steps.findLast(leadsHere);
    const step = recorded ?? known;
    if (!step) {
      const goal = target === undefined ? '' : ` to ${target}`;
      throw new EmendError('NO_PATH', `There is no way back from version ${at}${goal}: no migration leads there`, {
        file,
      });
    }
    const name = `Migration ${describeStep({ ...step, description: known?.description })}`;
    if (recorded?.irreversible || known?.migration.irreversible) throw blocked(`${name} is irreversible`, { file });
    if (!recorded && !known?.migration.down) {
      const taken = undo.findLast(({ to }) => sameVersion(to, at));
      const why = taken ? `this config came straight from version ${taken.from}` : options.noRecord;
      throw blocked(`${name} has no \`down\`, and ${why ?? 'there is no undo record of it'}`, { file });
    }
    // A `down` does not take back the new defaults that came with its step.
    const goesByRecord = recorded && defaultFiles?.newestAt(at) !== defaultFiles?.newestAt(step.from);
    reversals.push({
      from: at,
      to: step.from,
      description: known?.description,
      known: goesByRecord ? undefined : known,
      recorded,
    });
    at = step.from;
  }
  return reversals;
}

async function down(
  run: Run,
  { known, recorded, to }: Reversal,
  docs: Documents,
  ctx: MigrationContext,
): Promise<StepWork> {
  const { project, outcome, file } = run;
  const { main, after: current } = outcome;
  const hasDown = !!known?.migration.down;
  const records = new Map(Object.entries(recorded?.files ?? {}));
  const missing = [...records.keys()].find((key) => key && !Object.hasOwn(current, key));
  if (hasDown) {
    const spelling = writtenVersion(project, docs[main]!);
    for (const one of documentsFor(known.migration, docs[main]!)) await known.migration.down!(one, ctx);
    stampVersion(project, docs[main]!, to, spelling);
  } else if (missing) throw blocked(`The migration also changed the file "${missing}", which was not given`, { file });

  const texts = await mapValuesAsync(current, async (source, key) => {
    const [doc, record] = [docs[key]!, records.get(recordKey(key, main))];
    if (!record) return withText(source, doc.toString());
    const text = await (hasDown ? restoreAfterDown(project, source, record, doc) : restore(source, record, doc));
    return { ...source, text };
  });
  const changed = changedKeys(current, texts).length > 0;
  const changes = run.changesIn(docs);
  // What a recorded step takes out is what its migration wrote, and no loss.
  if (!hasDown) return { texts, changed, changes: changes.map((change) => ({ ...change, droppedComments: [] })) };
  const restored = Object.values(await mapValuesAsync(texts, openText));
  return { texts, changed, changes: withoutRewrittenComments(changes, Object.values(docs), restored) };
}
