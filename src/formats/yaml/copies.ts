/** A copy within a document keeps its aliases and merge keys where they mean the same, and never has an anchor. */
import { equal, without } from '../../document/basics/values.js';
import { Carried, type Passage, carries } from '../../document/edits/carried.js';
import { putAbove } from '../../document/edits/comments.js';
import type { Edit } from '../../document/edits/edit.js';
import { replace } from '../../document/edits/replace.js';
import { type Context, type Nesting, unreported } from '../../document/edits/syntax.js';
import { commentsFromKey } from '../../document/tree/contents.js';
import type { Entry } from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import type { LinkIndex } from './link-index.js';
import { aliasOf, anchorIn, keyAliasOf, keyAnchorOf, linkedEntries, linksAt, namesIn } from './props.js';
import { setAnchor } from './shape.js';

const hasLinks = ({ place }: Carried): boolean => namesIn(linksAt(place)).size > 0;

export const bringsLinks = (edit: Edit, passage: Passage): boolean =>
  'value' in edit && carries(edit.value, (one) => one.passage === passage && hasLinks(one));

export const dropAnchors = (entries: readonly Entry[]): void =>
  entries.forEach((entry) => anchorIn(entry.props) && setAnchor(entry, undefined));

/** Whether the text of `value`, which is now at `place` and in the index, has the data that it was taken with. */
export function meansTheSame(place: Place, wanted: unknown, index: LinkIndex): boolean {
  const entries = linkedEntries(place.entry);
  const holders = new Set<Entry | undefined>();
  for (let at: Entry | undefined = place.entry; at; at = at.parent.owner) holders.add(at);
  const isSound = (entry: Entry): boolean => {
    const lender = index.lenderOf(entry);
    return !keyAliasOf(entry) && !keyAnchorOf(entry) && (!aliasOf(entry) || (!!lender && !holders.has(lender)));
  };
  return entries.every(isSound) && (!entries.some(aliasOf) || equal(index.read(place.entry), wanted));
}

/** Writes `value` again, with what it borrows spelled out. */
export function writeWithoutLinks(place: Place, value: unknown, context: Context): void {
  const nesting: Nesting = {
    ...context.nesting,
    fits: (carried, ...site) => !hasLinks(carried) && context.nesting.fits(carried, ...site),
  };
  const comments = commentsFromKey(place.entry);
  replace(place, value instanceof Carried ? value.bare() : value, { ...unreported(context), nesting });
  // An item's own comment may have gone to its first child's line.
  putAbove(place.entry, without(comments, commentsFromKey(place.entry)));
}
