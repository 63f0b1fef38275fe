/** Folders and patterns, as the files that they stand for. What searches is loaded only if there is one. */
import { lstatSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import type { ProjectFile } from '../migrate/projects/project-file.js';
import type { Scope } from '../migrate/projects/search.js';
import { ifPossible } from '../storage/errors.js';
import { STDIN, shortPath } from './input.js';

const loadSearch = () => import('../migrate/projects/search.js');

function some(found: string[], pattern: string, file?: string): string[] {
  if (found.length) return found.map(shortPath);
  const passedOver = "what .gitignore names, node_modules, backups and the project's own files are passed over";
  throw new EmendError('FILE_NOT_FOUND', `No config matches ${pattern}; ${passedOver}`, { file });
}

/** A word that names a file is that file, however it is spelled and wherever it lies. */
export async function expandTyped(typed: readonly string[], scope: Omit<Scope, 'dir'>): Promise<string[]> {
  const files: string[][] = [];
  for (const word of typed) {
    const isFolder = word !== STDIN && ifPossible(() => statSync(word).isDirectory());
    const isMissing = word !== STDIN && isFolder === undefined && !ifPossible(() => lstatSync(word));
    const search = isFolder || isMissing ? await loadSearch() : undefined;
    if (!search || (isMissing && !search.isDynamicPattern(word))) files.push([word]);
    else files.push(some(new search.Search({ ...scope, dir: '.' }).find(word), word));
  }
  return files.flat();
}

/** The files of the project's `include`. A pattern that starts with `!` takes files out again. */
export async function expandIncluded({ file, include }: ProjectFile, scope: Omit<Scope, 'dir'>): Promise<string[]> {
  if (!include.length) return [];
  const search = new (await loadSearch()).Search({ ...scope, dir: dirname(file) });
  const except = include.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  return include
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => some(search.find(pattern, except), pattern, shortPath(file)));
}
