/** Runs operations on the documents of a config. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument } from '../../../document/basics/types.js';
import type { MigrationContext } from '../types.js';
import type { Operation } from './inspect.js';
import { baseName } from './names.js';
import { PERFORM } from './operations.js';
import type { Source } from './source.js';
import { type Setting, Task } from './task.js';
import { openSource, positionOf } from './written.js';

export async function run(
  source: Source,
  operations: readonly Operation[],
  main: ConfigDocument,
  ctx: MigrationContext,
  migrable: boolean,
): Promise<void> {
  const setting: Setting = { script: await openSource(source), main, ctx, migrable };
  const docs = [main, ...Object.values(ctx.files)];
  const countChanges = (): number => docs.reduce((count, doc) => count + doc.changes.length, 0);
  for (const operation of operations) {
    const { name, at, given } = operation;
    const subject = [name, given.path ?? given.from].filter(Boolean).join(' ');
    // Finding a line takes a pass over the file, so that waits until the label is read.
    const label = (): string => `${baseName(source.name)}:${positionOf(setting.script, at).line}: ${subject}`;
    const before = countChanges();
    try {
      await perform(operation, setting, (message) => ctx.prompt.warn(`${label()}: ${message}`));
    } catch (cause) {
      if (!(cause instanceof EmendError)) throw new Error(`${label()}: ${String(cause)}`, { cause });
      const { code, reason, file, path } = cause;
      // A position in the config holds only while its text is the one that the step was given.
      const { line, column } = countChanges() ? ({} as Partial<EmendError>) : cause;
      throw new EmendError(code, `${label()}: ${reason}`, { file, line, column, path, cause });
    }
    ctx.noteOperation?.({
      get label() {
        return label();
      },
      changed: countChanges() > before,
    });
  }
}

/** Only a migrable project gets this far with flaws. */
async function perform(operation: Operation, setting: Setting, warn: (message: string) => void): Promise<void> {
  const fatal = operation.flaws.find(({ tolerance }) => tolerance === 'fail');
  if (fatal) throw new EmendError('INVALID_MIGRATION', fatal.message);
  const harmless = operation.flaws.find(({ tolerance }) => tolerance === 'skip');
  if (harmless) return warn(`skipped, as ${harmless.message}`);
  await PERFORM[operation.name](new Task(operation, setting, warn));
}
