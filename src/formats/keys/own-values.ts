/** A value is under `OWN_VALUE` exactly while its key has children too, as in `log=on` beside `log.level=2`. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import { isEmptyCollection, isList, isMap, valueAt } from '../../document/basics/values.js';
import { setData } from '../../document/editor/model.js';
import type { DocumentState, ImpliedKeys } from '../../document/tree/implied-keys.js';
import { type Key, isDirect } from '../../document/tree/nodes.js';
import { type PathNode, dropImpliedKeys, implyKey, kindAtKey } from '../../document/tree/path-node.js';
import { isItem } from '../../document/tree/spans.js';

export type KeyHooks = ImpliedKeys<PathNode>;
export type State = DocumentState<PathNode>;

function nest(node: PathNode): void {
  for (const key of node.keys) if (kindAtKey(key) !== 'map') implyKey(key, OWN_VALUE);
  node.reset();
}

export const OWN_VALUES: KeyHooks = {
  keepsOwnValues: true,

  assign(node) {
    if (node.keys.some((key) => kindAtKey(key) === 'map') && node.keys.some((key) => kindAtKey(key) !== 'map'))
      nest(node);
  },

  beforeArrival(state, path, isVacant) {
    for (let length = 1; length < path.length; length++) {
      const at = path.slice(0, length);
      const [node, value] = [state.root.at(at), valueAt(state.data, at)];
      if (
        !node ||
        isMap(value) ||
        typeof path[length] !== 'string' ||
        isItem(node.name) ||
        isVacant(node.entry as never)
      )
        continue;
      nest(node);
      setData(state.data, at, { [OWN_VALUE]: value });
    }
  },

  afterEdit({ root, data }, path) {
    for (let length = path.length; length > 0; length--) {
      const at = path.slice(0, length);
      const [node, value] = [root.at(at), valueAt(data, at)];
      const isAlone = isMap(value) && Object.hasOwn(value, OWN_VALUE) && Object.keys(value).length === 1;
      if (!node || !isAlone || node.keys.some(isDirect)) continue;
      dropImpliedKeys(node);
      setData(data, at, value[OWN_VALUE]);
    }
  },

  pathFor(state, path, value) {
    const old = valueAt(state.data, path);
    if (isMap(value) || !isMap(old) || typeof path.at(-1) !== 'string') return undefined;
    const node = state.root.at(path);
    const keepsChildren = state.root.entry.parent.file.grammar.dottedKeys && !isList(value) && !isEmptyCollection(old);
    const isReplaced = (key: Key): boolean =>
      !keepsChildren && isDirect(key) && (key.entry.layout !== 'section' || path.length === 1);
    return Object.hasOwn(old, OWN_VALUE) || !node?.keys.some(isReplaced) ? [...path, OWN_VALUE] : undefined;
  },
};
