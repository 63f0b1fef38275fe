/** What the `.gitignore` files of a tree name. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { withRegularFile } from '../../storage/bounded-read.js';
import { isWindows } from '../../storage/busy.js';
import { ifPossible } from '../../storage/errors.js';
import { isWithin } from '../../storage/paths.js';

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
      const { ignored, unignored } = rules.test(wayTo(path, folder) + (isFolder ? '/' : ''));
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
    const own = text ? [{ folder, rules: newRules().add(text) }] : [];
    const isTop = isRepository(folder) || (isWithin(this.top, folder) && !liesInRepository(folder));
    layers = isTop || dirname(folder) === folder ? own : [...own, ...this.inheritedBy(folder)];
    this.layers.set(folder, layers);
    return layers;
  }

  /**
   * Each file's rules take all that is in a folder for ignored if they name the folder. Where a nearer file takes the
   * folder back in, as `!build/` does after `build/`, they have to be told.
   */
  private inheritedBy(folder: string): Layer[] {
    const layers = this.layersAt(dirname(folder));
    if (this.names(folder, true)) return layers;
    return layers.map((layer) => {
      const way = `${wayTo(folder, layer.folder)}/`;
      if (!layer.rules.ignores(way)) return layer;
      return {
        ...layer,
        rules: newRules()
          .add(layer.rules)
          .add(`!/${way.replace(/[\\*?[\]]/g, '\\$&')}`),
      };
    });
  }
}

const wayTo = (path: string, folder: string): string => relative(folder, path).replaceAll(sep, '/');

/** Git ignores letter case where the file system does. */
const newRules = (): Ignore =>
  ignore({ ignorecase: isWindows || process.platform === 'darwin', allowRelativePaths: true });

const isRepository = (folder: string): boolean => existsSync(join(folder, '.git'));

const liesInRepository = (folder: string): boolean =>
  isRepository(folder) || (dirname(folder) !== folder && liesInRepository(dirname(folder)));
