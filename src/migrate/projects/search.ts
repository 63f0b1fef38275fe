/** Finds the configs that a folder or a pattern stands for. */
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { escapePath, globSync } from 'tinyglobby';
import { EmendError } from '../../document/basics/errors.js';
import { isSearchedName } from '../../formats/detect/searched.js';
import { formatOf } from '../../formats/index.js';
import { explained, ifPossible, tolerating } from '../../storage/errors.js';
import { Gitignore, isWithin } from './gitignore.js';
import { MIGRABLE_FILE, PROJECT_FILE } from './project-file.js';

export { isDynamicPattern } from 'tinyglobby';

export interface Scope {
  /** Where patterns start. */
  dir: string;
  /** The format that the configs are read in, whatever their names. */
  format?: string | undefined;
  /** The project's files and folders that hold no configs: its migrations and its golden cases. */
  own: readonly string[];
}

const PROJECT_FILES = [PROJECT_FILE, MIGRABLE_FILE];
const PROJECT_FOLDERS = ['migrations', 'golden'];
const FOREIGN_FOLDER = /^(?:node_modules|\.git)$/;
const LEFT_BY_EMEND = /^\..+\.emend-|.\.bak$/;

/** The matcher backtracks, and its time grows with the power of this. */
const MOST_STARS = 4;

/** As a shell reads a pattern: a last slash means folders, and bare parentheses are a part of a name. */
function globOf(pattern: string): string {
  if (pattern.split('/').some((name) => (name.match(/\*+/g)?.length ?? 0) > MOST_STARS))
    throw new EmendError('BAD_USAGE', `A name in the pattern ${pattern} has more than ${MOST_STARS} stars`);
  return pattern.replace(/(?<![\\@!?*+])\(([^()|]*)\)/g, '\\($1\\)').replace(/\/$/, '/**/*');
}

export class Search {
  private readonly dir: string;
  private readonly gitignore: Gitignore;
  /** The crawler passes over a folder that it cannot read, and a check would then pass for the wrong reason. */
  private failure: Error | undefined;

  constructor(private readonly scope: Scope) {
    this.dir = resolve(scope.dir);
    this.gitignore = new Gitignore(this.dir);
  }

  /** Absolute paths, sorted. Links are not followed: they may lead out of the tree. */
  find(pattern: string, except: readonly string[] = []): string[] {
    const place = resolve(this.dir, pattern);
    const isFolder = !!ifPossible(() => fs.statSync(place).isDirectory());
    const options = {
      cwd: this.dir,
      dot: true,
      absolute: true,
      followSymbolicLinks: false,
      ignore: except.map(globOf),
      fs: { readdirSync: ((folder: string) => this.entriesOf(resolve(folder))) as unknown as typeof fs.readdirSync },
    };
    const found = globSync(isFolder ? `${escapePath(place.replace(/\\/g, '/'))}/**` : globOf(pattern), options);
    if (this.failure) throw this.failure;
    const saysNothingOfNames = isFolder || /(?:^|\/)\*+$|\/$/.test(pattern);
    return found
      .map((file) => resolve(file))
      .filter((file) => this.isConfig(file, saysNothingOfNames))
      .sort();
  }

  private entriesOf(folder: string): fs.Dirent[] {
    try {
      const list = () => tolerating(['ENOENT', 'ENOTDIR'], () => fs.readdirSync(folder, { withFileTypes: true }));
      return (explained('read', folder, list) ?? []).filter(
        (entry) => !this.passesOver(join(folder, entry.name), entry.isDirectory()),
      );
    } catch (error) {
      this.failure ??= error as Error;
      return [];
    }
  }

  private passesOver(path: string, isFolder: boolean): boolean {
    const name = basename(path);
    if (FOREIGN_FOLDER.test(name) || LEFT_BY_EMEND.test(name) || this.gitignore.names(path, isFolder)) return true;
    // Those of a project further down the tree.
    if (isFolder)
      return PROJECT_FOLDERS.includes(name) && PROJECT_FILES.some((file) => fs.existsSync(join(path, '..', file)));
    // Migrations may lie in the project's own folder, above its configs.
    const holds = (own: string): boolean => (isWithin(this.dir, own) ? dirname(path) === own : isWithin(path, own));
    return PROJECT_FILES.includes(name) || this.scope.own.some((own) => holds(resolve(own)));
  }

  /** A given format claims a file of any name only where the pattern has picked that name. */
  private isConfig(file: string, saysNothingOfNames: boolean): boolean {
    const { format } = this.scope;
    if (format === undefined) return isSearchedName(file);
    return !saysNothingOfNames || isSearchedName(file, formatOf(undefined, { format }).name);
  }
}
