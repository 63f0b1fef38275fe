/** Migrations that are code. */
import { realpath } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { EmendError } from '../../../document/basics/errors.js';
import { withRegularFile } from '../../../storage/bounded-read.js';
import { explained, fileError } from '../../../storage/errors.js';
import { NAMING_RULE } from '../../text/declarative/names.js';
import { checkFields } from '../../text/history.js';
import type { Migration, Version } from '../../text/types.js';
import { parseVersion, sameVersion } from '../../text/version.js';
import { importFile } from './import-file.js';

/** What the file exports, with `to` as it is written there. */
export async function importMigration(file: string): Promise<Partial<Migration>> {
  const path = await realpath(file).catch((cause: unknown) => {
    throw fileError(cause, 'read', file);
  });
  // Importing a pipe would wait for ever.
  explained('read', file, () => withRegularFile(path, 'follow', () => undefined));
  const exported = await importFile<Partial<Migration> | undefined>(path).catch((cause: unknown) => {
    throw failure(file, path, cause);
  });
  const { up, upText, down, format } = exported ?? {};
  const hasWork = !up !== !upText || (!up && !!format);
  const isSound = [up, upText, down].every((one) => one === undefined || typeof one === 'function') && hasWork;
  if (!isSound) {
    const reason = 'The default export must be a migration, with one function `up` or `upText`';
    throw new EmendError('INVALID_MIGRATION', `${reason}; start the name of any other file with _`, { file });
  }
  checkFields(exported!, file);
  return exported!;
}

/** The step of a file whose name says `named`. */
export function withVersion(exported: Partial<Migration>, file: string, named: Version | undefined): Migration {
  const { from, description, documents, format, irreversible, interactive, to = named } = exported;
  if (to === undefined) throw new EmendError('INVALID_MIGRATION', `${NAMING_RULE}, or has a \`to\``, { file });
  const own = parseVersion(to);
  if (own !== undefined && named !== undefined && !sameVersion(own, named)) {
    throw new EmendError('INVALID_MIGRATION', `The name says version ${named}, but \`to\` says ${own}`, { file });
  }
  const [up, upText, down] = [
    exported.up?.bind(exported),
    exported.upText?.bind(exported),
    exported.down?.bind(exported),
  ];
  return { to, from, description, documents, format, irreversible, interactive, up, upText, down, source: file };
}

function failure(file: string, path: string, cause: unknown): EmendError {
  const { message = String(cause), stack = '' } = cause instanceof Error ? cause : {};
  const trace = `${message}\n${stack}`;
  const start = [path, pathToFileURL(path).href].map((name) => trace.split(`${name}:`)[1]).find(Boolean);
  const [line, column] =
    /^(\d+)(?::(\d+))?/
      .exec(start ?? '')
      ?.slice(1)
      .map((number) => Number(number) || undefined) ?? [];
  const reason = `The migration cannot be loaded: ${message.split('\n')[0]!.trim()}`;
  return new EmendError('INVALID_MIGRATION', reason, { file, line, column, cause });
}
