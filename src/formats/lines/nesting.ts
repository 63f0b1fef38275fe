/** A map is a section, and a list is its key once for each item. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import { isList, isMap } from '../../document/basics/values.js';
import { unspelled } from '../../document/edits/keys.js';
import { addHeader, headerPoint, inHeader, pairPoint } from '../../document/edits/sections.js';
import { defaultPoint } from '../../document/edits/insertion-point.js';
import type { Nesting } from '../../document/edits/syntax.js';
import { contentsOf } from '../../document/edits/fragment.js';
import { isDirect } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { isItem } from '../../document/tree/spans.js';

/** A section's own value stands in the section above, and is no neighbour for its keys. */
const unlessOwn = (node: PathNode | undefined): PathNode | undefined => (node?.name === OWN_VALUE ? undefined : node);

export const SECTIONS: Nesting = {
  fits: () => true,

  formOf(_parent, _names, value) {
    if (!isMap(value)) return isList(value) ? 'implied' : 'value';
    const children = Object.values(value).map(contentsOf);
    return children.length && children.every(isMap) ? 'implied' : 'section';
  },

  insertionPointFor(parent, near, form, context, names = []) {
    if (form === 'section') return headerPoint(parent, near);
    if (parent.kind === 'list') return defaultPoint(parent, near);
    if (names[0] === OWN_VALUE && parent.parent)
      return { ...this.insertionPointFor!(parent.parent, {}, form, context), prefix: [unspelled(parent.name)] };
    if (!parent.keys.some(isDirect)) addHeader(parent, context);
    return pairPoint(parent, { before: unlessOwn(near.before), after: unlessOwn(near.after) }, context);
  },

  movesInPlace(source, parent, names, { before, after }) {
    if (before || after || isItem(source.name)) return false;
    if (names.some(isItem)) return parent === source && names.length === 1;
    return source.keys.every(inHeader);
  },
};
