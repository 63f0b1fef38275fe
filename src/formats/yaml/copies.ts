/** A copy within a document keeps its aliases and merge keys where they mean the same, and never has an anchor. */
import { equal, without } from '../../document/basics/values.js';
import { Fragment, type TransferMode, hasFragment } from '../../document/edits/fragment.js';
import { putAbove } from '../../document/edits/comments.js';
import type { Edit } from '../../document/edits/edit.js';
import { replace } from '../../document/edits/replace.js';
import { type Context, type Nesting, unreported } from '../../document/edits/syntax.js';
import { commentsFromKey } from '../../document/tree/contents.js';
import type { Entry } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import type { LinkIndex } from './link-index.js';
import { aliasOf, anchorIn, keyAliasOf, keyAnchorOf, linkedEntries, linksAt, namesIn } from './props.js';
import { setAnchor } from './shape.js';

const hasLinks = ({ node }: Fragment): boolean => namesIn(linksAt(node)).size > 0;

export const bringsLinks = (edit: Edit, mode: TransferMode): boolean =>
  'value' in edit && hasFragment(edit.value, (one) => one.mode === mode && hasLinks(one));

export const dropAnchors = (entries: readonly Entry[]): void =>
  entries.forEach((entry) => anchorIn(entry.props) && setAnchor(entry, undefined));

/** Whether the text of `value`, which is now at `node` and in the index, has the data that it was taken with. */
export function meansTheSame(node: PathNode, wanted: unknown, index: LinkIndex): boolean {
  const entries = linkedEntries(node.entry);
  const holders = new Set<Entry | undefined>();
  for (let at: Entry | undefined = node.entry; at; at = at.parent.owner) holders.add(at);
  const isSound = (entry: Entry): boolean => {
    const referent = index.referentOf(entry);
    return !keyAliasOf(entry) && !keyAnchorOf(entry) && (!aliasOf(entry) || (!!referent && !holders.has(referent)));
  };
  return entries.every(isSound) && (!entries.some(aliasOf) || equal(index.read(node.entry), wanted));
}

/** Writes `value` again, with its references spelled out. */
export function writeWithoutLinks(node: PathNode, value: unknown, context: Context): void {
  const nesting: Nesting = {
    ...context.nesting,
    fits: (fragment, ...site) => !hasLinks(fragment) && context.nesting.fits(fragment, ...site),
  };
  const comments = commentsFromKey(node.entry);
  replace(node, value instanceof Fragment ? value.bare() : value, { ...unreported(context), nesting });
  // An item's own comment may have gone to its first child's line.
  putAbove(node.entry, without(comments, commentsFromKey(node.entry)));
}
