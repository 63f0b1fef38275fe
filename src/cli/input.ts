/** The files that a command line names. */
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { limitsOf } from '../document/basics/limits.js';
import { parsePath } from '../document/paths/path.js';
import { ifPossible } from '../storage/errors.js';
import { expandHome, placeOf, realPath } from '../storage/paths.js';
import { type Snapshot, readSnapshot, snapshotOf } from '../storage/snapshot.js';
import { EXIT, usageError, withExitCode } from './failure.js';
import { type Flags, readOptionsOf } from './flags.js';

export const STDIN = '-';

export const nameOf = (file: string): string => (file === STDIN ? '<stdin>' : file);

export async function readInput(file: string, flags: Flags): Promise<Snapshot> {
  const options = readOptionsOf(flags);
  if (file !== STDIN) return readSnapshot(expandHome(file), options);
  if (!flags.format) throw usageError('Standard input has no extension: name its format with --format');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limitsOf(options).maxBytes) break;
  }
  return snapshotOf(nameOf(file), Buffer.concat(chunks), options);
}

/** Relative where the path lies in the current folder: that reads better, and `patch -p0` refuses absolute ones. */
export function shortPath(path: string): string {
  const short = relative('.', path);
  return short.split(sep)[0] === '..' || isAbsolute(short) || short === STDIN ? resolve(path) : short || '.';
}

/** A malformed path on the command line is bad usage, found before any file is read. */
export function checkPaths(...paths: string[]): void {
  try {
    paths.forEach(parsePath);
  } catch (error) {
    throw withExitCode(EXIT.usage, error);
  }
}

/** Equal for all the names of one file. A path that cannot be resolved gets its error later, when it is read. */
export const identityOf = (file: string): string =>
  file === STDIN ? file : placeOf(ifPossible(() => realPath(file)) ?? file);
