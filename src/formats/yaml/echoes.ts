/** What an edit at an anchor does to the data of its aliases, worked out without reading the whole file again. */
import type { Path } from '../../document/basics/types.js';
import { childOf, copy, valueAt } from '../../document/basics/values.js';
import type { Echo } from '../../document/edits/syntax.js';
import { startsWith } from '../../document/paths/path.js';
import type { Entry } from '../../document/tree/nodes.js';
import { MERGE_KEY } from './data.js';
import { type LinkIndex, mergeAround, placeOf } from './link-index.js';

/** Past this, reading the file is as quick, and it also holds the result to `maxExpansion`. */
const MOST = 1000;

/** `changed` has a new value in the tree; `data` is from before that. Nothing if the file has to be read. */
export function echoesOf(changed: Path, index: LinkIndex, data: unknown): Echo[] | undefined {
  const reached = new Map<string, Path>([[JSON.stringify(changed), changed]]);
  for (const path of reached.values()) {
    for (const next of borrowersAlong(path, index, data)) {
      if (!next || startsWith(changed, next) || reached.size > MOST) return undefined;
      reached.set(JSON.stringify(next), next);
    }
  }
  const known = new Map<Entry, unknown>();
  return [...reached.values()].slice(1).flatMap((path) => {
    const origin = index.originOf(path);
    return origin ? [{ path, data: copy(index.read(origin.entry, known)) }] : [];
  });
}

/** The paths that show the value at `path` through one alias; `undefined` for one that cannot be told. */
function* borrowersAlong(path: Path, index: LinkIndex, data: unknown): Generator<Path | undefined> {
  const { root } = index;
  for (let [place, level] = [root.child(path[0]!), 1]; place; place = place.child(path[level++]!)) {
    const rest = path.slice(level);
    for (const alias of index.borrowersOf(place.entry)) {
      const merge = mergeAround(alias);
      const borrower = placeOf(root, merge ? merge.parent.owner! : alias);
      const start = borrower.path;
      // Only maps merge, so `<<` may be an ordinary key, or have just stopped being one.
      if (merge && (place.kind !== 'map' || childOf(valueAt(data, start), MERGE_KEY) !== undefined)) yield undefined;
      else if (!merge || !rest.length || !borrower.child(rest[0]!)) yield [...start, ...rest];
    }
  }
}
