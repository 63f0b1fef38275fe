/** Finds the keys with dots that a missing path was probably meant to name. */
import { partsOf } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import { type DataMap, childOf, isMap, valueAt } from '../basics/values.js';
import { endsOf } from '../edits/edit.js';
import type { Editor } from './editor.js';

/** A map's keys by each of their beginnings: `a.b.c` under `a` and `a.b`. Some may have gone since. */
type Index = Map<string, Set<string>>;

function addTo(index: Index, key: string): void {
  const parts = partsOf(key);
  for (let length = 1; length < parts.length; length++) {
    const start = parts.slice(0, length).join('.');
    index.set(start, (index.get(start) ?? new Set<string>()).add(key));
  }
}

export class DottedKeys {
  private readonly indexes = new WeakMap<DataMap, Index>();
  /** How many edits the indexes know of. */
  private seen = 0;

  /** The path of an entry whose keys, split at their dots, start with `path`. */
  spellingOf(path: Path, { file, data }: Editor): Path | undefined {
    for (const edit of file.edits.slice(this.seen)) {
      for (const end of endsOf(edit)) {
        end.forEach((key, level) => {
          const index = this.indexes.get(valueAt(file.data[edit.document], end.slice(0, level)) as DataMap);
          if (index && typeof key === 'string') addTo(index, key);
        });
      }
    }
    this.seen = file.edits.length;
    return this.search(data, path);
  }

  private search(value: unknown, path: Path): Path | undefined {
    if (!path.length) return [];
    const end = path.findIndex((key) => typeof key !== 'string' || !key || key.includes('.'));
    const names = isMap(value) ? path.slice(0, end < 0 ? undefined : end) : [];
    for (let length = 1; length <= Math.max(1, names.length); length++) {
      const key = length > 1 ? names.slice(0, length).join('.') : path[0]!;
      const child = childOf(value, key);
      const rest = child !== undefined && this.search(child, path.slice(length));
      if (rest) return [key, ...rest];
    }
    if (!isMap(value) || end >= 0) return undefined;
    const longer = this.indexOf(value).get(names.join('.')) ?? new Set();
    for (const key of longer) {
      if (Object.hasOwn(value, key)) return [key];
      longer.delete(key);
    }
    return undefined;
  }

  private indexOf(map: DataMap): Index {
    if (!this.indexes.has(map)) {
      const index: Index = new Map();
      for (const key of Object.keys(map)) addTo(index, key);
      this.indexes.set(map, index);
    }
    return this.indexes.get(map)!;
  }
}
