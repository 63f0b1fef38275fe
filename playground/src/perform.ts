/** Runs a job through the package, and finds the lines that its errors and warnings speak of. */
import {
  EmendError,
  type MigrationResult,
  type WrittenMigration,
  migrateText,
  parseMigration,
  writeMigration,
} from 'emend/text';
import { plain, successOf, withoutWriting } from '../../src/bundle/page/outcome.js';
import type { Failure, Remark } from '../../src/bundle/page/types.js';
import { FORMATS } from './formats.js';
import type { Job, Reply } from './types.js';

const TARGET = 'new file';
/** How a message starts that is about one operation: with the migration's name, and a line. */
const OPERATION = /\S+_migration\.(?:toml|yaml):(\d+): /;

export async function perform(job: Job): Promise<Reply> {
  const { config, target, format, version } = job;
  if (!/^(?:\d+(?:\.\d+\.\d+(?:[-+][\da-z.+-]+)?)?)?$/i.test(version)) {
    const message = '"To version" takes a number such as 2 or 1.4.0, or nothing for a config with no version key.';
    return { kind: 'failure', message, places: [] };
  }
  const versionKey = version ? 'version' : null;
  let written: WrittenMigration | undefined;
  try {
    if (target !== undefined) {
      const old = { text: config, format, file: fileFor(format) };
      written = await writeMigration(old, { text: target, format, file: TARGET }, { type: job.language, versionKey });
    }
    const name = `${version || 1}_migration.${written?.type ?? job.language}`;
    const migrations = [parseMigration(written?.text ?? job.migration, { name })];
    const result = await migrateText(config, { migrations, versionKey, format, file: fileFor(format) });
    const whyUnchanged = result.steps.length
      ? 'The migration leaves this config as it is.'
      : `This config is at version ${result.from} already, so the migration does not run. Raise “To version”.`;
    return { ...successOf(result, whyUnchanged, remarkOf), unmatched: unmatchedIn(result), written: written?.text };
  } catch (error) {
    const failure: Failure =
      error instanceof EmendError ? failureOf(error, job) : { kind: 'failure', ...plain(String(error)) };
    return { ...failure, written: written?.text };
  }
}

/** Such as `config.yaml`: a conversion shows the old name and the new. */
const fileFor = (format: string): string => `config.${format === 'hocon' ? 'conf' : format.replace(/-.*/, '')}`;

/** A step also tells what each of its operations did, although that is no part of the public types. */
function unmatchedIn({ steps }: MigrationResult): Remark[] {
  const operations = steps.flatMap(
    (step) => (step as { operations?: { label: string; changed: boolean }[] }).operations ?? [],
  );
  return operations.filter(({ changed }) => !changed).map(({ label }) => remarkOf(label));
}

function remarkOf(message: string): Remark {
  const label = OPERATION.exec(message);
  if (!label) return plain(message);
  return {
    message: message.slice(label.index + label[0].length),
    places: [{ pane: 'migration', line: Number(label[1]), column: 1 }],
  };
}

function failureOf({ code, reason, file, line, column = 1 }: EmendError, job: Job): Failure {
  const { message, places } = remarkOf(withoutWriting(reason));
  const pane = code === 'INVALID_MIGRATION' && file !== fileFor(job.format) ? 'migration' : 'config';
  if (line) places.push({ pane: file === TARGET ? 'target' : pane, line, column });
  return { kind: 'failure', code, message, places, hint: hintFor(code, reason, job) };
}

/** The errors that come of pasting one's own config over an example. */
function hintFor(code: string, reason: string, { format, version }: Job): string | undefined {
  const noKey = 'empty it, and the migration runs on any config';
  if (code === 'PARSE_ERROR')
    return `The config is read as ${FORMATS[format]}. If it is something else, choose its “Format”.`;
  if (code === 'BAD_VERSION')
    return `The key “version” holds the config's version while “To version” is set: ${noKey}.`;
  if (code === 'TOO_NEW') return `Raise “To version” above the config's version, or ${noKey}.`;
  if (code !== 'NO_PATH') return undefined;
  const from = Number(/from version (\d+) /.exec(reason)?.[1] ?? 0);
  const start = from ? `This config is at version ${from}` : 'A config with no “version” key is at version 0';
  return `${start}, and the migration is the one step that leads to ${version}. Set “To version” to ${from + 1}, or ${noKey}.`;
}
