/** Runs operations on the documents of a config. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument } from '../../../document/basics/types.js';
import { editorOf } from '../../../document/document.js';
import { isLiteral, parsePath } from '../../../document/paths/path.js';
import type { MigrationContext } from '../types.js';
import { selectDocuments, unreachedMatches } from './documents.js';
import { type Operation, addressesOf, mayBeAtRoot } from './inspect.js';
import { type Chosen, type Job, type MigrationRun, type Subject, fileOf } from './job.js';
import { baseName } from './names.js';
import { perform } from './operations.js';
import { parseSelector } from './selector.js';
import type { Source } from './source.js';
import { Task } from './task.js';
import { loadTools } from './tools.js';
import { type Heading, fieldsOf } from './vocabulary.js';
import { openSource, positionOf } from './written.js';

export type Runner = (operations: readonly Operation[], main: ConfigDocument, ctx: MigrationContext) => Promise<void>;

/** One serves all the configs that a migration runs on. */
export async function runnerOf(source: Source, heading: Heading, migrable: boolean): Promise<Runner> {
  const [script, name] = [await openSource(source), baseName(source.name)];
  return async (operations, main, ctx) => {
    const files = [...new Set([main, ...Object.values(ctx.files)])];
    // They are chosen first, since an operation may change the very field that a filter asks for.
    const { documents, when } = heading;
    const chosen =
      documents === undefined && !when
        ? undefined
        : new Map(files.map((file) => [editorOf(file).file, chosenIn(file, documents ?? 0)]));
    const run = { name, script, main, ctx, migrable, chosen };
    if (when) {
      const passing = await passingDocuments(when, chosen!.get(editorOf(main).file)!, run);
      if (!passing.length) return;
      chosen!.set(editorOf(main).file, passing);
    }
    for (const operation of operations) await runLabelled(operation, run, files);
  };
}

/** Those of the main file that the `when` at the top of the migration holds for. */
async function passingDocuments(when: string, chosen: readonly Chosen[], run: MigrationRun): Promise<Chosen[]> {
  const guard = await (await import('./cel/compile.js')).compileExpression(when, 'bool');
  return chosen.filter(({ doc }) => {
    try {
      return guard(doc, run.ctx.files)([]);
    } catch (cause) {
      if (!(cause instanceof EmendError)) throw cause;
      const label = `${run.name}:${positionOf(run.script, ['when']).line}`;
      throw editorOf(doc).error(cause.code, `${label}: the document cannot be tested by "when": ${cause.reason}`, []);
    }
  });
}

function chosenIn(file: ConfigDocument, documents: string | number): Chosen[] {
  const selector = parseSelector(documents);
  return selectDocuments(file, selector).map((doc) => ({ doc, isOneOfMany: typeof selector !== 'number' }));
}

/** Whatever the operation says or throws starts with its file and line. */
async function runLabelled(operation: Operation, run: MigrationRun, files: readonly ConfigDocument[]): Promise<void> {
  const { name, at, given } = operation;
  const { ctx, script } = run;
  const subject = [name, addressesOf(operation).join(', ')].filter(Boolean).join(' ');
  // Finding a line takes a pass over the file, so that waits until the label is read.
  const label = (): string => `${run.name}:${positionOf(script, at).line}: ${subject}`;
  const hasChangesFrom = (counts: readonly number[]): boolean =>
    files.some(({ changes }, index) => changes.slice(counts[index]).some(({ op }) => op !== 'none'));
  const before = files.map(({ changes }) => changes.length);
  let hasReported: boolean;
  try {
    hasReported = await runOperation(operation, run, (message) => ctx.prompt.warn(`${label()}: ${message}`));
  } catch (cause) {
    if (!(cause instanceof EmendError)) throw new Error(`${label()}: ${String(cause)}`, { cause });
    const { code, reason, file, path } = cause;
    // A position in the config holds only while its text is the one that the step was given.
    const { line, column } = hasChangesFrom([]) ? ({} as Partial<EmendError>) : cause;
    throw new EmendError(code, `${label()}: ${reason}`, { file, line, column, path, cause });
  }
  ctx.noteOperation?.({
    get label() {
      return label();
    },
    changed: hasReported || hasChangesFrom(before),
    description: given.description,
  });
}

/** Returns whether it reported something to the owner. Only a migrable project gets this far with flaws. */
async function runOperation(operation: Operation, run: MigrationRun, warn: Job['warn']): Promise<boolean> {
  const { flaws } = operation;
  const fatal = flaws.find(({ tolerance }) => tolerance === 'fail');
  if (fatal) throw new EmendError('INVALID_MIGRATION', fatal.message);
  const skipped = flaws.find(({ tolerance }) => tolerance === 'skip');
  if (skipped) {
    warn(`skipped, as ${skipped.message}`);
    return false;
  }
  // To migrable an empty `path` was a slip, and never the whole config.
  if (run.migrable && 'path' in fieldsOf(operation.name) && addressesOf(operation).includes(''))
    throw new EmendError('INVALID_MIGRATION', `"path" of ${operation.name} must be a string that is not empty`);
  for (const { tolerance, message } of flaws) if (tolerance === 'warn') warn(`a field is ignored, as ${message}`);

  const job: Job = {
    operation,
    run,
    warn,
    tools: await loadTools(operation),
    hasReported: false,
    firstToMatch: new Map(),
  };
  const { within } = operation.given;
  if (within) for (const address of [within.path].flat()) performWithin(job, address);
  else for (const address of addressesOf(operation)) performAt(job, address);
  return job.hasReported;
}

function performAt(job: Job, address: string): void {
  for (const subject of subjectsOf(job, address, mayBeAtRoot(job.operation))) perform(new Task(job, subject));
}

/** `address` leads to strings, and the operation's own paths start in the documents that those hold. */
function performWithin(job: Job, address: string): void {
  for (const subject of subjectsOf(job, address, false)) {
    const isOneOfMany = subject.isOneOfMany || !isLiteral(parsePath(subject.path));
    subject.doc.within(subject.path, job.tools.parseInner!, (doc, at) => {
      const fileId = JSON.stringify([subject.fileId, editorOf(subject.doc).index, at]);
      for (const path of addressesOf(job.operation))
        perform(new Task(job, { doc, path, fileId, isOneOfMany, outer: { doc: subject.doc, path: at } }));
    });
  }
}

/** One for each document that the operation is for. */
function subjectsOf({ operation, run, warn }: Job, address: string, mayBeRoot: boolean): Subject[] {
  const [file, path] = fileOf(address, run, mayBeRoot);
  const fileId = address.slice(0, address.length - path.length).replace(/(?<=[^.])$/, '.');
  const { documents } = operation.given;
  const chosen = documents === undefined ? run.chosen?.get(editorOf(file).file) : chosenIn(file, documents);
  if (chosen) return chosen.filter(({ doc }) => doc.has([])).map((one) => ({ ...one, path, fileId }));
  const unreached = path ? unreachedMatches(file, path, '`documents`') : undefined;
  if (unreached) warn(unreached);
  return [{ doc: file, path, fileId, isOneOfMany: false, unreached }];
}
