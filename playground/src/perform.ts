/** Runs a job through the package, and finds the lines that its errors and warnings speak of. */
import { EmendError, type Finding, type MigrationResult, type Path, migrateText, parseMigration } from 'emend/text';
import { parse as parseToml } from 'emend/toml';
import { parse as parseYaml } from 'emend/yaml';
import { readDiff } from './diff.js';
import type { Failure, Job, Outcome, Place, Remark, Success } from './types.js';

const CONFIG = 'config';
/** How a message starts that is about one operation: with the migration's name, and a line. */
const OPERATION = /\S+_migration\.(?:toml|yaml):(\d+): /;

export async function perform(job: Job): Promise<Outcome> {
  const { config, format, migration, language, version } = job;
  if (!/^(?:\d+(?:\.\d+\.\d+(?:[-+][\da-z.+-]+)?)?)?$/i.test(version)) {
    const message = '"To version" takes a number such as 2 or 1.4.0, or nothing for a config with no version key.';
    return { kind: 'failure', message, places: [] };
  }
  try {
    const migrations = [parseMigration(migration, { name: `${version || 1}_migration.${language}` })];
    const versionKey = version ? 'version' : null;
    return successOf(await migrateText(config, { migrations, versionKey, format, file: CONFIG }));
  } catch (error) {
    return error instanceof EmendError
      ? failureOf(error, job)
      : { kind: 'failure', message: String(error), places: [] };
  }
}

function successOf({ text, diff, warnings, notices, droppedComments }: MigrationResult): Success {
  // The package lists each notice among the warnings too.
  const noticed = new Set(notices.map(({ line, column, message }) => `${CONFIG}:${line}:${column}: ${message}`));
  return {
    kind: 'success',
    text,
    ...readDiff(diff),
    warnings: warnings.filter((warning) => !noticed.has(warning)).map(remarkOf),
    notices: notices.map(noticeOf),
    droppedComments: droppedComments.map((message) => ({ message, places: [] })),
  };
}

const noticeOf = ({ message, line, column }: Finding): Remark => ({
  message,
  places: [{ pane: 'config', line, column }],
});

function remarkOf(message: string): Remark {
  const label = OPERATION.exec(message);
  if (!label) return { message, places: [] };
  return {
    message: message.slice(label.index + label[0].length),
    places: [{ pane: 'migration', line: Number(label[1]), column: 1 }],
  };
}

function failureOf({ code, reason, file, line, column = 1, path }: EmendError, job: Job): Failure {
  const { message, places } = remarkOf(reason.replace(/\nNothing was written\.$/, ''));
  const pane = code === 'INVALID_MIGRATION' && file !== CONFIG ? 'migration' : 'config';
  if (line) places.push({ pane, line, column });
  else if (pane === 'migration' && path) places.push({ pane, ...positionInMigration(job, path) });
  return { kind: 'failure', code, message, places };
}

/** Of the entry, or else of the nearest one that holds it. */
function positionInMigration({ migration, language }: Job, path: Path): Omit<Place, 'pane'> {
  const doc = (language === 'toml' ? parseToml : parseYaml)(migration);
  const nearest = (at: Path): Omit<Place, 'pane'> =>
    at.length ? (doc.locate(at) ?? nearest(at.slice(0, -1))) : { line: 1, column: 1 };
  return nearest(path);
}
