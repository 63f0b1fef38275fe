/** Finds the configs that a folder or a pattern stands for. */
import fs from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { formatOf, isSearchedName } from '../../formats/index.js';
import { explained, ifPossible, tolerating } from '../../storage/errors.js';
import { expandHome, isWithin, memberOfMarker, realPath, samePlace } from '../../storage/paths.js';
import { recoveredSync } from '../../storage/sync.js';
import { Gitignore } from './gitignore.js';
import { Glob, withSlashes } from './glob.js';
import { MIGRABLE_FILE, PROJECT_FILE } from './project-file.js';

export { isPattern } from './glob.js';

export interface Scope {
  /** Where patterns start. */
  dir: string;
  /** The format that the configs are read in, whatever their names. */
  format?: string | undefined;
  /** The project's files and folders that hold no configs: its migrations and its golden cases. */
  own: readonly string[];
  /** The names that a file may have had before a migration converted it. */
  formerNames?: ((name: string) => string[]) | undefined;
}

/** Absolute paths, sorted. */
export interface Found {
  files: string[];
  /** Files that match only by one of their `formerNames`. */
  renamed: string[];
  /** Links that would match, or whose folder may hold a match. They are not followed: they may lead out of the tree. */
  links: string[];
}

const PROJECT_FILES = [PROJECT_FILE, MIGRABLE_FILE];
const PROJECT_FOLDERS = ['migrations', 'golden'];
const FOREIGN_FOLDERS = ['node_modules', '.git'];
const LEFT_BY_EMEND = /^\..+\.emend-|.\.bak$/s;

const real = (path: string): string => ifPossible(() => realPath(path)) ?? resolve(path);
const isFolder = (path: string): boolean => !!ifPossible(() => fs.statSync(path).isDirectory());
const isAmong = (names: readonly string[], name: string): boolean => names.some((one) => samePlace(one, name));

export class Search {
  private readonly dir: string;
  private readonly realDir: string;
  private readonly own: string[];
  private readonly gitignore: Gitignore;

  constructor(private readonly scope: Scope) {
    this.dir = resolve(scope.dir);
    this.realDir = real(scope.dir);
    this.own = scope.own.map(real);
    this.gitignore = new Gitignore(this.realDir);
  }

  find(pattern: string, except: readonly string[] = []): string[] {
    return this.search(pattern, except).files;
  }

  search(pattern: string, except: readonly string[] = []): Found {
    const found = { files: new Set<string>(), renamed: new Set<string>(), links: new Set<string>() };
    const exclusions = except.flatMap((one) => this.globsOf(one).map((glob) => this.exclusion(glob, one)));
    const picksNames = !this.asFolder(pattern) && !/(?:^|\/)\*+$|\/$/.test(withSlashes(pattern));

    const visit = (glob: Glob, parents: string[]): void => {
      const isTaken = (names: string[]): boolean =>
        glob.matches(names) && this.isConfig(join(glob.start, ...names), picksNames);
      const isExcluded = (names: string[]): boolean =>
        [glob.start, glob.realStart].some((start) => exclusions.some((excludes) => excludes(join(start, ...names))));

      for (const entry of entriesOf(join(glob.start, ...parents))) {
        const names = [...parents, entry.name];
        const [path, realPlace] = [join(glob.start, ...names), join(glob.realStart, ...names)];
        const leadsToFolder = entry.isSymbolicLink() ? isFolder(path) : entry.isDirectory();
        const isWanted = leadsToFolder ? glob.reachesInto(names) : isTaken(names);
        const formerNames = isWanted || !entry.isFile() ? [] : (this.scope.formerNames?.(entry.name) ?? []);
        const wasWanted = formerNames.some((name) => isTaken([...parents, name]) && !isExcluded([...parents, name]));
        if (!(isWanted || wasWanted) || this.passesOver(realPlace, leadsToFolder) || isExcluded(names)) continue;
        if (entry.isDirectory()) visit(glob, names);
        else if (entry.isFile()) found[isWanted ? 'files' : 'renamed'].add(path);
        else if (entry.isSymbolicLink()) found.links.add(path);
      }
    };
    for (const glob of this.globsOf(pattern)) visit(glob, []);
    return { files: [...found.files].sort(), renamed: [...found.renamed].sort(), links: [...found.links].sort() };
  }

  /** A folder is taken by its name, even one such as `[id]`. */
  private asFolder(pattern: string): Glob | undefined {
    const glob = new Glob(this.dir, withSlashes(expandHome(pattern)), ['**']);
    return isFolder(glob.start) ? glob : undefined;
  }

  private globsOf(pattern: string): Glob[] {
    const folder = this.asFolder(pattern);
    return folder ? [folder] : Glob.parse(this.dir, pattern);
  }

  /** An excluded folder takes its files along. A pattern that starts with `**` also holds outside the project's folder. */
  private exclusion(glob: Glob, pattern: string): (path: string) => boolean {
    const holdsAnywhere = /^\*\*(?:\/|$)/.test(withSlashes(pattern));
    return (path) =>
      [glob.start, glob.realStart].some((start) => {
        if (!holdsAnywhere && !isWithin(path, start)) return false;
        const names = relative(start, path)
          .split(sep)
          .filter((name) => name !== '..');
        return names.some((_, index) => glob.matches(names.slice(0, index + 1)));
      });
  }

  private passesOver(path: string, isFolder: boolean): boolean {
    const name = basename(path);
    if (isAmong(FOREIGN_FOLDERS, name) || LEFT_BY_EMEND.test(name) || this.gitignore.names(path, isFolder)) return true;
    // Those of a project further down the tree.
    if (isFolder)
      return isAmong(PROJECT_FOLDERS, name) && PROJECT_FILES.some((file) => fs.existsSync(join(path, '..', file)));
    // Migrations may lie in the project's own folder, above its configs.
    const holds = (own: string): boolean =>
      isWithin(this.realDir, own) ? samePlace(dirname(path), own) : isWithin(path, own);
    return isAmong(PROJECT_FILES, name) || this.own.some(holds);
  }

  /** A given format claims a file of any name only where the pattern has picked that name. */
  private isConfig(file: string, picksNames: boolean): boolean {
    const { format } = this.scope;
    if (format === undefined) return isSearchedName(file);
    return picksNames || isSearchedName(file, formatOf(undefined, { format }).name);
  }
}

/**
 * A folder that cannot be read is an error, or a check would pass for the wrong reason. An interrupted write is finished
 * first, since it may be about to give a config another name.
 */
function entriesOf(folder: string): fs.Dirent[] {
  const list = (): fs.Dirent[] =>
    explained('read', folder, () =>
      tolerating(['ENOENT', 'ENOTDIR'], () => fs.readdirSync(folder, { withFileTypes: true })),
    ) ?? [];
  const entries = list();
  const interrupted = entries.flatMap(({ name }) => memberOfMarker(join(folder, name)) ?? []);
  for (const file of interrupted) {
    // A file that is listed reports its own failure when it is read, and does not stop the others.
    if (fs.existsSync(file)) ifPossible(() => recoveredSync(file));
    else recoveredSync(file);
  }
  return interrupted.length ? list() : entries;
}
