/** A value is under `OWN_VALUE` exactly while its key has children too, in the formats that allow both. */
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import { isMap, valueAt } from '../basics/values.js';
import { type Entry, isDirect } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { isItem } from '../tree/spans.js';
import { setData } from './model.js';

/** Before longer keys are added below `path`. `data` is that of all documents, and `path` starts with an index there. */
export function nestOwnValues(root: PathNode, data: unknown[], path: Path, isVacant: (entry: Entry) => boolean): void {
  for (let length = 2; length < path.length; length++) {
    const at = path.slice(0, length);
    const [node, value] = [root.at(at.slice(1)), valueAt(data, at)];
    if (!node || isMap(value) || typeof path[length] !== 'string' || isItem(node.name) || isVacant(node.entry))
      continue;
    node.nestOwnValue();
    setData(data, at, { [OWN_VALUE]: value });
  }
}

/** After keys on the way to `path` may have lost their last longer one. */
export function unnestOwnValues(root: PathNode, data: unknown[], path: Path): void {
  for (let length = path.length; length > 1; length--) {
    const at = path.slice(0, length);
    const [node, value] = [root.at(at.slice(1)), valueAt(data, at)];
    const isAlone = isMap(value) && Object.hasOwn(value, OWN_VALUE) && Object.keys(value).length === 1;
    if (!node || !isAlone || node.keys.some(isDirect)) continue;
    node.unnest();
    setData(data, at, value[OWN_VALUE]);
  }
}
