/** Takes a config in memory back, by each step's `down` or else by its undo record. */
import { editorOf } from '../document/document.js';
import { EmendError } from '../document/errors.js';
import type { ConfigDocument } from '../document/types.js';
import { equal, without } from '../document/values.js';
import { answersFor } from './context.js';
import { type PlannedStep, describeStep } from './history.js';
import { mergeLines } from './merge-lines.js';
import type { Project } from './project.js';
import { type Documents, type Outcome, Run, type StepWork, blocked } from './run.js';
import { type ConfigText, type Texts, mapValuesAsync, openText, withText } from './texts.js';
import type { ConfigChange, MigrationContext, RunOptions, Step, Version } from './types.js';
import { undoEdits } from './undo-edits.js';
import { type FileUndo, type UndoStep, recordKey, stepsUpTo } from './undo-record.js';
import { compareVersions, sameVersion } from './version.js';
import { stampVersion } from './version-key.js';

/** A step to take back. It has a `down`, a record or both. */
interface Reversal extends Step {
  known: PlannedStep | undefined;
  recorded: UndoStep | undefined;
}

export interface DowngradeOptions extends RunOptions {
  /** The version that the texts are at, where they do not say. */
  from?: Version | undefined;
  /** What to say of a step with no `down` and no record. */
  noRecord?: string | undefined;
}

export async function downgrade(
  project: Project,
  texts: Texts,
  undo: readonly UndoStep[],
  options: DowngradeOptions = {},
): Promise<Outcome> {
  const run = await Run.start(project, texts, options);
  const { outcome } = run;
  outcome.from = outcome.to = options.from ?? outcome.from;
  const reversals = planReversals(run, undo, options);
  const withDown = reversals.flatMap(({ known }) => (known?.migration.down ? [known] : []));
  run.answers = await answersFor(withDown, options.prompt, run.file);
  for (const reversal of reversals) {
    await run.step(reversal, !!reversal.known?.migration.interactive, (docs, ctx) => down(run, reversal, docs, ctx));
  }
  outcome.undo = stepsUpTo(undo, outcome.to);
  return outcome;
}

function planReversals(
  { project: { history }, outcome, file }: Run,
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
    const candidates = history.steps.filter(leadsHere);
    const known = candidates.findLast(({ from }) => compareVersions(from, recorded?.from ?? from) <= 0);
    const step = recorded ?? known;
    if (!step) {
      const goal = target === undefined ? '' : ` to ${target}`;
      throw new EmendError('NO_PATH', `There is no way back from version ${at}${goal}: no migration leads there`, {
        file,
      });
    }
    const name = `Migration ${describeStep({ ...step, description: known?.description })}`;
    if (recorded?.irreversible || known?.migration.irreversible) throw blocked(`${name} is irreversible`, file);
    if (!recorded && !known?.migration.down) {
      throw blocked(`${name} has no \`down\`, and ${options.noRecord ?? 'there is no undo record of it'}`, file);
    }
    reversals.push({ from: at, to: step.from, description: known?.description, known, recorded });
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
  const { main, after: current } = run.outcome;
  const own = known?.migration.down;
  const missing = Object.keys(recorded?.files ?? {}).find((key) => key && !Object.hasOwn(current, key));
  if (missing && !own) throw blocked(`The migration also changed the file "${missing}", which was not given`, run.file);
  if (own) {
    await own(docs[main]!, ctx);
    stampVersion(run.project, docs[main]!, to);
  }

  const changes: ConfigChange[] = [];
  const texts = await mapValuesAsync(current, async (source, key) => {
    const doc = docs[key]!;
    const name = recordKey(key, main);
    const record = recorded && Object.hasOwn(recorded.files, name) ? recorded.files[name] : undefined;
    if (record && !own) {
      if (source.text === record.after) return { ...source, text: record.before };
      if (source.text === undefined)
        throw blocked('The migration changed this file, and it has gone since', source.file);
      undoEdits(
        doc,
        await openText({ ...source, text: record.after }),
        await openText({ ...source, text: record.before }),
        record.moves,
      );
    }
    const original = record && (await asOriginallyWritten(run.project, source, record, doc));
    // The original lines bring their own comments, and take back the ones that the migration wrote.
    const made = run.changesIn(docs).filter(({ file = key }) => file === key);
    changes.push(...made.map((change) => (original ? { ...change, droppedComments: [] } : change)));
    return original ?? withText(source, doc.toString());
  });
  return { texts, changes, changed: Object.keys(texts).some((key) => texts[key]!.text !== current[key]!.text) };
}

/**
 * Edits by path decide what the data are, but cannot bring back every blank line. So where putting back the lines that
 * the migration replaced gives the same data, and no less of a comment that a `down` wrote, those lines are used.
 */
async function asOriginallyWritten(
  project: Project,
  source: ConfigText,
  record: FileUndo,
  edited: ConfigDocument,
): Promise<ConfigText | undefined> {
  const text = mergeLines(record.after, source.text ?? '', record.before ?? '');
  const merged = text === undefined ? undefined : await openText({ ...source, text }).catch(() => undefined);
  if (!merged || !equal(dataBesidesVersion(project, merged), dataBesidesVersion(project, edited))) return undefined;
  const { syntax } = editorOf(edited).file;
  const written = without(syntax.findComments(edited.toString()), syntax.findComments(source.text ?? ''));
  if (without(written, syntax.findComments(text!)).length) return undefined;
  return { ...source, text: text === '' ? record.before : text };
}

/** Before its first migration a file has no version key, where `down` leaves a zero. */
function dataBesidesVersion(project: Project, doc: ConfigDocument): unknown[] {
  const data = doc.documents.map((one) => one.toJS<unknown>());
  const path = project.versionPathIn(data[0]);
  return path ? data.with(0, omit(data[0], path)) : data;
}

function omit(data: unknown, [key, ...rest]: readonly (string | number)[]): unknown {
  const entries = Object.entries(data as object).flatMap(([name, child]): [string, unknown][] => {
    if (name !== String(key)) return [[name, child]];
    const left = rest.length ? omit(child, rest) : {};
    return Object.keys(left as object).length ? [[name, left]] : [];
  });
  return Object.fromEntries(entries);
}
