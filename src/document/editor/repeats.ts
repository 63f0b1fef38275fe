/** Where a repeated key is a list, a key that is there once is a scalar. Only within a call may it be a list of one. */
import type { Path } from '../basics/types.js';
import { isList, valueAt } from '../basics/values.js';
import type { PathNode } from '../tree/path-node.js';
import { setData } from './model.js';

/** Before an item is added at `path`. `data` is that of all documents, and `path` starts with an index there. */
export function nestSoleItem(root: PathNode, data: unknown[], path: Path): void {
  const at = path.slice(0, -1);
  const value = valueAt(data, at);
  if (typeof path.at(-1) !== 'number' || typeof value !== 'string') return;
  root.at(at.slice(1))!.nestItems();
  setData(data, at, [value]);
}

/** Turns each list of one item into that item: the one that holds `path`, and those within it. */
export function unnestSoleItems(root: PathNode, data: unknown[], path: Path): void {
  const at = typeof path.at(-1) === 'number' && path.length > 1 ? path.slice(0, -1) : path;
  const value = valueAt(data, at);
  if (isList(value)) {
    if (value.length !== 1) return;
    root.at(at.slice(1))!.unnest();
    setData(data, at, value[0]);
  } else if (typeof value === 'object') {
    for (const key of Object.keys(value!)) unnestSoleItems(root, data, [...at, key]);
  }
}
