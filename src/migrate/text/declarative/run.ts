/** Runs operations on the documents of a config. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument } from '../../../document/basics/types.js';
import type { MigrationContext } from '../types.js';
import { selectDocuments, unreachedMatches } from './documents.js';
import type { Operation, Script } from './inspect.js';
import { baseName } from './names.js';
import { PERFORM } from './operations.js';
import { parseSelector } from './selector.js';
import type { Source } from './source.js';
import { type Setting, Task, fileOf } from './task.js';
import { openSource, positionOf } from './written.js';

export type Runner = (operations: readonly Operation[], main: ConfigDocument, ctx: MigrationContext) => Promise<void>;

/** What a run has beside what its tasks share. */
interface Course extends Setting {
  name: string;
  /** The documents of each file that the migration as a whole chooses, if it does. */
  chosen: ReadonlyMap<ConfigDocument, ConfigDocument[]> | undefined;
  documents: unknown;
}

/** One serves all the configs that a migration runs on. */
export async function runnerOf(source: Source, { documents }: Script['heading'], migrable: boolean): Promise<Runner> {
  const script = await openSource(source);
  return async (operations, main, ctx) => {
    const files = [...new Set([main, ...Object.values(ctx.files)])];
    // They are chosen first, since an operation may change the very field that a filter asks for.
    const chosen =
      documents === undefined
        ? undefined
        : new Map(files.map((file) => [file, selectDocuments(file, parseSelector(documents))]));
    const course = { script, main, ctx, migrable, name: baseName(source.name), chosen, documents };
    for (const operation of operations) await run(operation, course, files);
  };
}

async function run(operation: Operation, course: Course, files: readonly ConfigDocument[]): Promise<void> {
  const { name, at, given } = operation;
  const { ctx, script } = course;
  const subject = [name, given.path ?? given.from].filter(Boolean).join(' ');
  // Finding a line takes a pass over the file, so that waits until the label is read.
  const label = (): string => `${course.name}:${positionOf(script, at).line}: ${subject}`;
  const hasChangesFrom = (counts: readonly number[]): boolean =>
    files.some(({ changes }, index) => changes.slice(counts[index]).some(({ op }) => op !== 'none'));
  const before = files.map(({ changes }) => changes.length);
  let hasReported: boolean;
  try {
    hasReported = await perform(operation, course, (message) => ctx.prompt.warn(`${label()}: ${message}`));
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
async function perform(operation: Operation, course: Course, warn: (message: string) => void): Promise<boolean> {
  const fatal = operation.flaws.find(({ tolerance }) => tolerance === 'fail');
  if (fatal) throw new EmendError('INVALID_MIGRATION', fatal.message);
  const harmless = operation.flaws.find(({ tolerance }) => tolerance === 'skip');
  if (harmless) warn(`skipped, as ${harmless.message}`);
  const tasks = harmless ? [] : tasksOf(operation, course, warn);
  for (const task of tasks) await PERFORM[operation.name](task);
  return tasks.some((task) => task.hasReported);
}

/** One for each document that the operation is for. */
function tasksOf(operation: Operation, course: Course, warn: (message: string) => void): Task[] {
  const { given, name } = operation;
  const [file, path] = fileOf(given.path ?? given.from ?? '', course, name === 'raw');
  const documents = given.documents ?? course.documents;
  if (documents === undefined) {
    const unreached = path ? unreachedMatches(file, path, '`documents`') : undefined;
    if (unreached) warn(unreached);
    return [new Task(operation, course, { doc: file, path, isOneOfMany: false, unreached }, warn)];
  }
  const selector = parseSelector(documents);
  const docs = given.documents === undefined ? course.chosen!.get(file)! : selectDocuments(file, selector);
  return docs.map((doc) => new Task(operation, course, { doc, path, isOneOfMany: typeof selector !== 'number' }, warn));
}
