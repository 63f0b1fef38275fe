/** What a commit is asked to do, and the same with its paths resolved. */
import { basename, dirname, join } from 'node:path';
import { explained } from './errors.js';
import { checkPath, realPath } from './paths.js';
import type { Expected } from './replace.js';
import type { FileData, WriteResult } from './types.js';
import { bytesOf, checkData } from './write-data.js';

export interface FileChange {
  file: string;
  /** `null` deletes the file. For text that was read from it, pass `snapshot.encode(text)`. */
  data: FileData | null;
  /** The snapshot that the file must still match, or else `FILE_CHANGED`. */
  expected?: Expected | undefined;
  /** A label such as `v2`: keeps the former content as `app.toml.v2.bak`, if there is any and it changes. */
  backup?: string | undefined;
  /** Makes this a companion, such as an undo record: no more readable than these files, and under one's lock. */
  companionOf?: string | readonly string[] | undefined;
  /** Files that the content may have come from. A new file is as private as they, and as the commit's other files. */
  sources?: readonly string[] | undefined;
  /** The file that this one is the new name of, and whose owner and mode it gets. */
  replaces?: string | undefined;
}

export interface Write extends Pick<FileChange, 'file' | 'data' | 'expected' | 'backup'> {
  target: string;
  /** The file whose lock covers this write: `target`, unless that is a companion beside one of its originals. */
  member: string;
  originals: string[];
  sources: string[];
  replaces?: string | undefined;
  result: WriteResult;
}

export function resolveChanges(changes: readonly FileChange[]): Write[] {
  const known = new Map<string, string>();
  const real = (path: string) => known.get(path) ?? known.set(path, realPath(path)).get(path)!;
  return changes.map(({ file, data, expected, backup, companionOf = [], sources = [], replaces }) => {
    checkPath(file);
    if (data !== null) checkData(data, file);
    return explained('write', file, () => {
      const originals = [companionOf].flat().map(real);
      // A companion is our own file: a link that someone put in its place is not followed.
      const target = originals.length > 0 ? join(real(dirname(file)), basename(file)) : real(file);
      return {
        file,
        data: data === null ? null : (bytesOf(data) ?? data),
        expected,
        backup,
        target,
        member: originals.find((original) => dirname(original) === dirname(target)) ?? target,
        originals,
        sources: sources.map(real),
        replaces: replaces && real(replaces),
        result: { changed: false, inPlace: false },
      };
    });
  });
}

export const isCompanion = ({ originals }: Write): boolean => originals.length > 0;
