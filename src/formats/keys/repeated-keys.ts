/** A key that is repeated is a list, and one that is there once is a scalar. Only within a call may it be a list of one. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';
import { isList, isMap, valueAt } from '../../document/basics/values.js';
import { setData } from '../../document/editor/model.js';
import type { DocumentState, ImpliedKeys } from '../../document/tree/implied-keys.js';
import { isDirect } from '../../document/tree/nodes.js';
import { type PathNode, dropImpliedKeys, implyKey, kindAtKey } from '../../document/tree/path-node.js';
import { newItem } from '../../document/tree/spans.js';
import { OWN_VALUES } from './own-values.js';

function nest(node: PathNode): void {
  for (const key of node.keys) if (isDirect(key)) implyKey(key, newItem());
  node.reset();
}

/** Turns each list of one item, at `path` or within it, into that item. */
function unnestSoleItems(state: DocumentState, path: Path): void {
  const value = valueAt(state.data, path);
  if (isMap(value)) for (const key of Object.keys(value)) unnestSoleItems(state, [...path, key]);
  if (!isList(value) || value.length !== 1) return;
  dropImpliedKeys(state.root.at(path)!);
  setData(state.data, path, value[0]);
}

/** For formats of sections, where a key can also have its own value. */
export const REPEATED_KEYS: ImpliedKeys = {
  ...OWN_VALUES,

  assign(node) {
    if (node.keys.some((key) => kindAtKey(key) === 'map')) OWN_VALUES.assign!(node);
    else nest(node);
  },

  beforeArrival(state, path, isVacant) {
    const list = path.slice(0, -1);
    const value = valueAt(state.data, list);
    if (typeof path.at(-1) === 'number' && typeof value === 'string') {
      nest(state.root.at(list)!);
      setData(state.data, list, [value]);
    }
    OWN_VALUES.beforeArrival!(state, path, isVacant);
  },

  // The key may have gained or lost children since the edit.
  afterCall: (state, path) =>
    unnestSoleItems(
      state,
      path.filter((key) => typeof key === 'string' && key !== OWN_VALUE),
    ),

  itemsOf: (value, path) => (typeof value === 'string' && typeof path.at(-1) === 'string' ? [value] : undefined),
};
