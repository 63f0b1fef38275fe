import { existsSync } from 'node:fs';
import { readingOf } from '../../formats/reading.js';
import { checkMigrations } from '../../migrate/projects/load/check.js';
import { DefaultFiles } from '../../migrate/text/release/default-files.js';
import type { Call, Ending } from '../call.js';
import { EXIT, failingWith } from '../failure.js';
import { count } from '../output.js';
import { defaultsOf, openWorkspace } from '../workspace.js';

export async function run({ flags, output }: Call): Promise<Ending> {
  const workspace = await openWorkspace(flags);
  const { migrationsDir, fileKeys, options, reading } = workspace;
  const { count: total, problems } = await failingWith(EXIT.invalid, async () => {
    const defaults = await defaultsOf(workspace);
    const defaultFiles = defaults && new DefaultFiles(defaults);
    if (defaultFiles && !existsSync(migrationsDir)) return { count: 0, problems: [] };
    return checkMigrations(migrationsDir, {
      ...readingOf(reading),
      fileKeys,
      migrable: options.migrable,
      defaultFiles,
    });
  });
  if (workspace.defaultsDir && problems.every(({ severity }) => severity !== 'error'))
    problems.push(...(await (await import('../check-releases.js')).checkReleases(workspace)));
  for (const { severity, message, file, line, column } of problems) {
    const where = [file, line, column].filter(Boolean).join(':');
    output[severity === 'error' ? 'error' : 'warn'](where ? `${where}: ${message}` : message);
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  output.note(`${count(total, 'migration')}: ${count(errors, 'error')}, ${count(warnings, 'warning')}`);
  return { exitCode: errors ? EXIT.invalid : EXIT.done, json: { count: total, errors, warnings, problems } };
}
