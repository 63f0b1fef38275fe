/** Folders and patterns, as the files that they stand for. What searches is loaded only if there is one. */
import { lstatSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import type { FileProject } from '../migrate/files/project.js';
import type { ProjectFile } from '../migrate/projects/project-file.js';
import type { Scope } from '../migrate/projects/search.js';
import { ifPossible } from '../storage/errors.js';
import { expandHome, isWithin, realPath } from '../storage/paths.js';
import type { ReadOptions } from '../storage/types.js';
import { STDIN, shortPath } from './input.js';
import { type Output, oneLine } from './output.js';

interface Expansion extends Pick<Scope, 'own'>, ReadOptions {
  /** With it, `*.yml` also stands for the files that its migrations have converted from such a name. */
  project?: FileProject;
  /** Is told of the links that are passed over. */
  output?: Output;
}

const loadSearch = () => import('../migrate/projects/search.js');

const isExclusion = (word: string): boolean => /^!(?!\()/.test(word);
const exclusionsIn = (words: readonly string[]): string[] => words.filter(isExclusion).map((word) => word.slice(1));
const exists = (word: string): boolean => word === STDIN || !!ifPossible(() => lstatSync(word));

/** Gives the files of one pattern, of which there must be some. `file` is the project file that has the patterns. */
async function finder(expansion: Expansion, except: readonly string[], file?: string) {
  const { project, output, format, own } = expansion;
  const converted = project && (await import('../migrate/files/converted.js'));
  const formerNames = converted && ((name: string) => converted.formerNamesOf(project, name));
  const search = new (await loadSearch()).Search({ dir: file ? dirname(file) : '.', format, own, formerNames });
  return async (pattern: string): Promise<string[]> => {
    const { files, renamed, links } = search.search(pattern, except);
    for (const one of renamed) if (await converted!.wasConverted(project!, one, expansion)) files.push(one);
    const reached = links.length ? files.map((one) => realPath(one)) : [];
    for (const link of links) {
      const target = ifPossible(() => statSync(link) && realPath(link));
      if (target && !reached.some((one) => isWithin(one, target)))
        output?.note(`${oneLine(shortPath(link))}: passed over, as it is a link; name it to take it`);
    }
    if (files.length) return files.sort().map(shortPath);
    const passedOver = "what .gitignore names, node_modules, backups and the project's own files are passed over";
    const details = { file: file && shortPath(file) };
    throw new EmendError('FILE_NOT_FOUND', `No config matches ${pattern}; ${passedOver}`, details);
  };
}

/** A word that names a file is that file, however it is spelled and wherever it lies. */
export async function expandTyped(typed: readonly string[], expansion: Expansion): Promise<string[]> {
  const words = typed.map(expandHome);
  const except = exclusionsIn(words.filter((word) => !exists(word)));
  const files: string[][] = [];
  for (const word of words.filter((one) => exists(one) || !isExclusion(one))) {
    const isSearch = exists(word)
      ? word !== STDIN && ifPossible(() => statSync(word).isDirectory())
      : (await loadSearch()).isPattern(word);
    files.push(isSearch ? await (await finder(expansion, except))(word) : [word]);
  }
  if (except.length && !files.length) throw new EmendError('BAD_USAGE', 'Name the folders or patterns to exclude from');
  return files.flat();
}

/** The files of the project's `include`. A pattern that starts with `!` takes files out again. */
export async function expandIncluded({ file, include }: ProjectFile, expansion: Expansion): Promise<string[]> {
  if (!include.length) return [];
  const except = exclusionsIn(include);
  const find = await finder(expansion, except, file);
  const files: string[][] = [];
  for (const pattern of include.filter((one) => !isExclusion(one))) {
    const place = resolve(dirname(file), expandHome(pattern));
    files.push(ifPossible(() => statSync(place).isFile()) ? [shortPath(place)] : await find(pattern));
  }
  return files.flat();
}
