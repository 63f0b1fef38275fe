/** A map is a section, and a list is its key once for each item. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import { isList, isMap } from '../../document/basics/values.js';
import { unspelled } from '../../document/edits/keys.js';
import { addHeader, headerPoint, inHeader, pairPoint } from '../../document/edits/sections.js';
import { type InsertionPoint, defaultPoint } from '../../document/edits/insertion-point.js';
import type { Nesting } from '../../document/edits/syntax.js';
import { contentsOf } from '../../document/edits/fragment.js';
import { isDirect, isListItem } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { isItem } from '../../document/tree/spans.js';

/** A section's own value stands in the section above, and is no neighbour for its keys. */
const unlessOwn = (node: PathNode | undefined): PathNode | undefined => (node?.name === OWN_VALUE ? undefined : node);

/** Above the first section. Includes may stand between the later ones. */
function looseKeyPoint(root: PathNode): InsertionPoint {
  const collection = open(root.entry);
  const { entries } = collection;
  const endsInPair = entries.at(-1)?.layout === 'inline' && !isListItem(entries.at(-1)!);
  const first = endsInPair ? -1 : entries.findIndex(({ layout }) => layout === 'section');
  return { collection, index: first < 0 ? entries.length : first, prefix: [], side: 'last' };
}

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
    if (!parent.parent && !near.before && !near.after) return looseKeyPoint(parent);
    if (!parent.keys.some(isDirect)) addHeader(parent, context);
    return pairPoint(parent, { before: unlessOwn(near.before), after: unlessOwn(near.after) }, context);
  },

  movesInPlace(source, parent, names, { before, after }) {
    if (before || after || isItem(source.name)) return false;
    if (names.some(isItem)) return parent === source && names.length === 1;
    return source.keys.every(inHeader);
  },
};

/** For Python, where a list is one key with a row for each item. A row has no key, so its text does not suit a pair. */
export const ROW_SECTIONS: Nesting = {
  ...SECTIONS,
  fits: ({ node }, _parent, names) => isItem(node.name) === isItem(names.at(-1)!),
  formOf: (parent, names, value, near) => (isList(value) ? 'value' : SECTIONS.formOf!(parent, names, value, near)),
  movesInPlace: (source, parent, names, near) =>
    !names.some(isItem) && SECTIONS.movesInPlace!(source, parent, names, near),
};
