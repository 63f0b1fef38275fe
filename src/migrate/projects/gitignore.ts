/** What the `.gitignore` files of a tree name. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { withRegularFile } from '../../storage/bounded-read.js';
import { ifPossible } from '../../storage/errors.js';

/** Also true of the folder itself. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

interface Layer {
  folder: string;
  rules: Ignore;
}

export class Gitignore {
  private readonly layers = new Map<string, Layer[]>();

  /** Outside a repository, the files above `top` do not count. All paths are absolute. */
  constructor(private readonly top: string) {}

  names(path: string, isFolder: boolean): boolean {
    for (const { folder, rules } of this.layersAt(dirname(path))) {
      const { ignored, unignored } = rules.test(relative(folder, path).replaceAll(sep, '/') + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The nearest first, since it has the last word. */
  private layersAt(folder: string): Layer[] {
    let layers = this.layers.get(folder);
    if (layers) return layers;
    const text = ifPossible(() =>
      withRegularFile(join(folder, '.gitignore'), 'follow', (fd) => readFileSync(fd, 'utf8')),
    );
    const own = text ? [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }] : [];
    const isTop = isRepository(folder) || (isWithin(this.top, folder) && !liesInRepository(folder));
    layers = isTop || dirname(folder) === folder ? own : [...own, ...this.layersAt(dirname(folder))];
    this.layers.set(folder, layers);
    return layers;
  }
}

const isRepository = (folder: string): boolean => existsSync(join(folder, '.git'));

const liesInRepository = (folder: string): boolean =>
  isRepository(folder) || (dirname(folder) !== folder && liesInRepository(dirname(folder)));
