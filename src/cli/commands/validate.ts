import { readingOf } from '../../formats/reading.js';
import { checkMigrations } from '../../migrate/projects/load/check.js';
import type { Call, Ending } from '../call.js';
import { EXIT, failingWith } from '../failure.js';
import { count } from '../output.js';
import { openWorkspace } from '../workspace.js';

export async function run({ flags, output }: Call): Promise<Ending> {
  const { migrationsDir, fileKeys, options, reading } = await openWorkspace(flags);
  const { count: total, problems } = await failingWith(EXIT.invalid, () =>
    checkMigrations(migrationsDir, { ...readingOf(reading), fileKeys, migrable: options.migrable }),
  );
  for (const { severity, message, file, line, column } of problems) {
    const where = [file, line, column].filter(Boolean).join(':');
    output[severity === 'error' ? 'error' : 'warn'](where ? `${where}: ${message}` : message);
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  output.note(`${count(total, 'migration')}: ${count(errors, 'error')}, ${count(warnings, 'warning')}`);
  return { exitCode: errors ? EXIT.invalid : EXIT.done, json: { count: total, errors, warnings, problems } };
}
