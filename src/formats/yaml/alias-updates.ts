/** What an edit at an anchor does to the data of its aliases, worked out without reading the whole file again. */
import type { Path } from '../../document/basics/types.js';
import { childOf, copy, valueAt } from '../../document/basics/values.js';
import type { AliasUpdate } from '../../document/edits/syntax.js';
import { startsWith } from '../../document/paths/path.js';
import type { Entry } from '../../document/tree/nodes.js';
import { MERGE_KEY } from './data.js';
import { type LinkIndex, mergeAround, nodeOf } from './link-index.js';

/** Past this, reading the file is as quick, and it also holds the result to `maxExpansion`. */
const MOST = 1000;

/** `changed` has a new value in the tree; `data` is from before that. Nothing if the file has to be read. */
export function aliasUpdatesOf(changed: Path, index: LinkIndex, data: unknown): AliasUpdate[] | undefined {
  const reached = new Map<string, Path>([[JSON.stringify(changed), changed]]);
  for (const path of reached.values()) {
    for (const next of referrersAlong(path, index, data)) {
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
function* referrersAlong(path: Path, index: LinkIndex, data: unknown): Generator<Path | undefined> {
  const { root } = index;
  for (let [node, level] = [root.child(path[0]!), 1]; node; node = node.child(path[level++]!)) {
    const rest = path.slice(level);
    for (const alias of index.aliasesOf(node.entry)) {
      const merge = mergeAround(alias);
      const referrer = nodeOf(root, merge ? merge.parent.owner! : alias);
      const start = referrer.path;
      // Only maps merge, so `<<` may be an ordinary key, or have just stopped being one.
      if (merge && (node.kind !== 'map' || childOf(valueAt(data, start), MERGE_KEY) !== undefined)) yield undefined;
      else if (!merge || !rest.length || !referrer.child(rest[0]!)) yield [...start, ...rest];
    }
  }
}
