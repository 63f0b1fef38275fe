/** Finds the text of a value that a map inherits or a list has by reference, so that a copy of it keeps what that text says. */
import type { Path } from '../../document/basics/types.js';
import { entriesOf, equal, valueAt } from '../../document/basics/values.js';
import { Fragment, type ReferencedText } from '../../document/edits/fragment.js';
import { startsWith } from '../../document/paths/path.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { isComplete, isJoined, partsIn, runsOf } from './joined.js';

/** The paths that the one at `path` may have its value from, the likeliest first. */
function* sourcesOf(root: PathNode, path: Path, data: unknown): Generator<Path> {
  for (let level = path.length - 1; level >= 0; level--) {
    const [keys, key] = [root.at(path.slice(0, level))?.keys ?? [], path[level]!];
    if (typeof key === 'string') {
      const parts = keys.filter(isJoined).flatMap(({ entry }) => partsIn(entry));
      for (const { from } of parts.reverse()) if (from) yield [...from, ...path.slice(level)];
      continue;
    }
    let index = key;
    const run = runsOf(keys, data).find(({ items }) => (index -= items.length) < 0);
    const from = run && !run.items[0] && partsIn(run.entry)[run.part]!.from;
    if (from) yield [...from, index + run.items.length, ...path.slice(level + 1)];
  }
}

/** The node whose text says all of the value at `path`. */
export function originOf(root: PathNode, path: Path, data: unknown, asked: Path[] = []): PathNode | undefined {
  const [node, value] = [root.at(path), valueAt(data, path)];
  if (node) return !asked.length || isComplete(node, value) ? node : undefined;
  for (const source of sourcesOf(root, path, data)) {
    if (asked.some((one) => startsWith(source, one)) || !equal(valueAt(data, source), value)) continue;
    return originOf(root, source, data, [...asked, path]);
  }
  return undefined;
}

export function referencedText(root: PathNode, path: Path, data: unknown): ReferencedText {
  const value = valueAt(data, path);
  const origin = root.at(path) ? undefined : originOf(root, path, data);
  return {
    origin: origin && Fragment.from(origin, value, 'copied').bare().node,
    parts: new Map(entriesOf(value).map(([key]) => [key, referencedText(root, [...path, key], data)])),
  };
}
