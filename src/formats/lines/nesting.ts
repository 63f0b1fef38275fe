/** A map is a section, and a list is its key once for each item. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import { isList, isMap } from '../../document/basics/values.js';
import { unspelled } from '../../document/edits/keys.js';
import { addHeader, headerSite, inHeader, pairSite } from '../../document/edits/sections.js';
import { defaultSite } from '../../document/edits/site.js';
import type { Nesting } from '../../document/edits/syntax.js';
import { contentsOf } from '../../document/edits/carried.js';
import { isDirect } from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { isItem } from '../../document/tree/spans.js';

/** A section's own value stands in the section above, and is no neighbour for its keys. */
const unlessOwn = (place: Place | undefined): Place | undefined => (place?.name === OWN_VALUE ? undefined : place);

export const SECTIONS: Nesting = {
  fits: () => true,

  formOf(_parent, _names, value) {
    if (!isMap(value)) return isList(value) ? 'implied' : 'value';
    const children = Object.values(value).map(contentsOf);
    return children.length && children.every(isMap) ? 'implied' : 'section';
  },

  siteFor(parent, position, form, context, names = []) {
    if (form === 'section') return headerSite(parent, position);
    if (parent.kind === 'list') return defaultSite(parent, position);
    if (names[0] === OWN_VALUE && parent.parent)
      return { ...this.siteFor!(parent.parent, {}, form, context), prefix: [unspelled(parent.name)] };
    if (!parent.keys.some(isDirect)) addHeader(parent, context);
    return pairSite(parent, { before: unlessOwn(position.before), after: unlessOwn(position.after) }, context);
  },

  movesInPlace(source, parent, names, { before, after }) {
    if (before || after || isItem(source.name)) return false;
    if (names.some(isItem)) return parent === source && names.length === 1;
    return source.keys.every(inHeader);
  },
};
