/** Writes values into the tree. A collection is written empty and then given its children one by one. */
import { entriesOf, isEmptyCollection, isMap, isRaw, kindOf, without } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { pairsAround } from '../blocks/enclosure.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { align, keepingHolderColumns } from '../habits/alignment.js';
import { isSpread } from '../habits/brackets.js';
import { areIndentedAlike } from '../habits/indentation.js';
import { modelKey } from '../habits/punctuation.js';
import { toleratesBlankLine } from '../habits/spacing.js';
import { strayComments } from '../tree/contents.js';
import { reindentLines } from '../tree/lines.js';
import {
  type Entry,
  type Key,
  depthOf,
  indentOf,
  indexOf,
  isDirect,
  lineStarter,
  newEntry,
  previousOf,
  remember,
  setKeys,
  startsLine,
} from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import { isSameFormat } from '../tree/source-file.js';
import { type KeyText, type Name, isItem, newItem } from '../tree/spans.js';
import { attach, spread } from './attach.js';
import { copyComments, putAbove, translate } from './comments.js';
import { Fragment, detachedCopy, fragmentComments, hasFragmentComments } from './fragment.js';
import { setOff } from './gaps.js';
import { type Form, type InsertionPoint, type Neighbours, defaultPoint } from './insertion-point.js';
import { spellKeys, unspelled, wholeKey } from './keys.js';
import type { Context, Syntax } from './syntax.js';

export const nameOf = (segment: string | number): Name => (typeof segment === 'number' ? newItem() : segment);

/** Gives `parent` a new child. Only formats with dotted keys ever see more than one name. */
export function addChild(
  parent: PathNode,
  names: readonly Name[],
  value: unknown,
  near: Neighbours,
  context: Context,
): void {
  const { entry } = parent;
  // Its siblings may be in another definition of the parent, and the empty one then stays so.
  const isElsewhere = near.point ?? near.before ?? near.after;
  if (!isElsewhere && isDirect(parent.key) && (entry.kind === 'scalar' || !open(entry).entries.length)) {
    const name = names[0]!;
    claimBelow(entry);
    context.spelling.makeRoom(entry, isItem(name) ? [value] : { [name]: value }, false);
    parent.reset();
    remember(entry, { wasEmpty: true });
  } else if (entry.history.wasEmpty && entry.kind === 'list' && hasFragmentComments(value)) spread(entry, context);
  write(parent, names, value, near, context);
}

function write(
  parent: PathNode,
  names: readonly Name[],
  value: unknown,
  near: Neighbours,
  context: Context,
  like?: Entry,
): void {
  if (value instanceof Fragment) {
    if (fits(value, parent, names, near, context)) return transplant(parent, names, value, near, context);
    return unpacking(value, context, (contents, source) => {
      write(parent, names, contents, near, context, source);
      const node = parent.at(names)!;
      if (source) setOff(node.first, { side: 'after' }, context, formerSpacing(node.first, source, value));
      return node;
    });
  }
  const form = context.nesting.formOf?.(parent, names, value, near) ?? 'value';
  if (form === 'dotted' || form === 'implied') {
    for (const [key, child] of entriesOf(value)) {
      const [node, rest] = parent.nearest([...names, nameOf(key)]);
      write(node, rest, child, { ...(node === parent && near), within: form, takesLines: undefined }, context);
    }
    return;
  }
  const wanted = insertionPointFor(parent, near, form, context, names);
  const { entry, point } = insertEntry(parent, wanted, names.map(unspelled), form, context);
  keepingHolderColumns(entry.parent, () => fill(parent.nodeOf(entry), entry, value, context, like, near.takesLines));
  align(entry);
  setOff(entry, point, context);
}

export function insertionPointFor(
  parent: PathNode,
  near: Neighbours,
  form: Form,
  context: Context,
  names?: readonly Name[],
): InsertionPoint {
  const point = context.nesting.insertionPointFor?.(parent, near, form, context, names) ?? defaultPoint(parent, near);
  const isChosen = !!(near.before ?? near.after);
  return {
    ...point,
    formerPairs: context.file.grammar.mask && [...pairsAround(point.collection), ...(context.stayInside ?? [])],
    isChosen: isChosen && !near.isLoose,
    joinsGroup: near.joinsGroup,
    isExact: !!near.point || parent.kind === 'list' || (form === 'section' && parent.names.some(isItem)),
  };
}

export function fits(
  fragment: Fragment,
  parent: PathNode,
  names: readonly Name[],
  near: Neighbours,
  { file, spelling, nesting }: Syntax,
): boolean {
  const from = fragment.file;
  if (!isSameFormat(from, file) || (from !== file && fragment.comments.length && !spelling.commentMarker)) return false;
  if (!from.grammar.dottedKeys !== !file.grammar.dottedKeys && fragment.node.kind !== 'scalar') return false;
  const hasLines = fragment.node.keys.some(({ entry }) => (entry.value + entry.body).includes('\n'));
  // Lines from a file that is indented otherwise are written anew, where that loses nothing.
  const suitsLines = (): boolean =>
    from.eol === file.eol &&
    (from === file || fragment.node.kind === 'scalar' || fragment.marks.length > 0 || areIndentedAlike(from, file));
  return (!hasLines || suitsLines()) && nesting.fits(fragment, parent, names, near);
}

/** Writes a fragment anew, and then puts its comments where there is room for them. */
export function unpacking(
  fragment: Fragment,
  context: Context,
  writeOut: (value: unknown, like?: Entry) => PathNode,
): void {
  const { value, loose } = fragment.unpack();
  const source = fragment.node.keys.findLast(isDirect)?.entry;
  const like = fragment.spelled.keys.findLast(isDirect)?.entry;
  const { mainEntry } = writeOut(value, isSameFormat(fragment.file, context.file) ? like : undefined);
  if (!source) return putAbove(mainEntry, translate(loose, fragment.file, context));
  if (source.kind === 'scalar' && fragment.file.grammar.commentsInScalar?.(source.value).length)
    remember(mainEntry, { formerRows: source.value.split(/\r?\n/) });
  const placed = fragment.file.commentsBetween(`${source.before}${source.after}\n${source.below}`);
  aheadOfChildren(mainEntry, fragmentComments(value).length, () =>
    copyComments(mainEntry, source, without(loose, placed), context),
  );
}

/** Lets `add` put comments above an entry ahead of the `count` that its children, short of room, have put there. */
function aheadOfChildren(entry: Entry, count: number, add: () => void): void {
  const holder = lineStarter(entry);
  const isCramped =
    count > 0 && entry.layout === 'inline' && !isSpread(entry) && holder.before.endsWith(holder.history.ownLines);
  const lifted = isCramped ? textOf(readBlocks(holder.history.ownLines, entry.parent.file).slice(-count)) : '';
  holder.before = holder.before.slice(0, holder.before.length - lifted.length);
  remember(holder, { ownLines: holder.history.ownLines.slice(0, holder.history.ownLines.length - lifted.length) });
  add();
  holder.before += lifted;
  remember(holder, { ownLines: holder.history.ownLines + lifted });
}

/** `like` is the key that the entry had before it moved. */
function insertEntry(
  parent: PathNode,
  wanted: InsertionPoint,
  ownKeys: readonly KeyText[],
  form: Form,
  context: Context,
  like?: KeyText,
): { entry: Entry; point: InsertionPoint } {
  const { collection } = wanted;
  const isSection = form === 'section';
  const keys = [...wanted.prefix, ...ownKeys];
  const entry = newEntry(collection, keys, isSection ? 'map' : 'scalar', isSection ? 'section' : 'inline');
  let point = wanted;
  keepingHolderColumns(collection, () => {
    point = attach(entry, wanted, context);
    const likeFor = (name: string): KeyText | undefined => (like?.name === name ? like : modelKey(entry, name));
    setKeys(entry, spellKeys(keys, collection, likeFor, context));
    context.spelling.introduce(entry);
  });
  parent.register(entry);
  context.spelling.mend?.(collection, indexOf(entry));
  return { entry, point };
}

/** Makes `value` the value of `entry`, which is that of `node`. A scalar that was there is the model for its spelling. */
export function fill(
  node: PathNode,
  entry: Entry,
  value: unknown,
  context: Context,
  like?: Entry,
  takesLines?: boolean,
): void {
  const { spelling } = context;
  const kind = kindOf(value);
  node.reset();
  if (isRaw(value)) {
    spelling.writeRaw(entry, value.text);
  } else if (kind === 'scalar') {
    spelling.writeScalar(entry, value, like);
    entry.kind = kind;
  } else {
    if (like && !entry.props) spelling.copyProps?.(entry, like);
    spelling.writeEmpty(entry, kind);
    if (isMap(value)) remember(entry, { newKeys: Object.keys(value).slice(0, 64) });
    if (!isEmptyCollection(value)) spelling.makeRoom(entry, value, true, takesLines);
    const within = entry.layout === 'section' ? 'section' : undefined;
    for (const [key, child] of entriesOf(value)) write(node, [nameOf(key)], child, { within }, context);
    if (isMap(value)) remember(entry, { newKeys: undefined });
  }
  spelling.mend?.(entry.parent, indexOf(entry) + 1);
}

/** Writes each entry of a fragment as the text that it was, under its new keys. */
function transplant(
  parent: PathNode,
  names: readonly Name[],
  fragment: Fragment,
  near: Neighbours,
  context: Context,
): void {
  const isSection = (key: Key): boolean => key.entry.layout === 'section';
  const { keys } = fragment.node;
  for (const group of [keys.filter((key) => !isSection(key)), keys.filter(isSection)]) {
    if (!group.length) continue;
    const form = isSection(group[0]!) ? 'section' : 'value';
    const formerPairs = fragment.mode === 'moved' ? keys[0]!.entry.history.formerPairs : undefined;
    let wanted = insertionPointFor(parent, near, form, context, names);
    wanted.formerPairs = [...(wanted.formerPairs ?? []), ...(formerPairs ?? [])];
    const stem = names.map(unspelled);
    const own = group[0]!;
    // A key that keeps its name keeps its spelling.
    const isAtHome = !fragment.foreign && own.entry.parent.bracketed === wanted.collection.bracketed;
    if (isAtHome && own.name === names.at(-1)) stem.at(-1)!.text = own.text;
    for (const key of group) {
      const source = detachedCopy(key.entry, 'all');
      const ownKeys = [...stem, ...source.keys.slice(depthOf(key) + 1)];
      const { entry, point } = insertEntry(
        parent,
        wanted,
        ownKeys,
        form,
        context,
        isAtHome ? wholeKey(source) : undefined,
      );
      // A newer copy of a file has many of the same comments, and they may be here already.
      if (fragment.foreign && entry.before.trim() && entry.before.trimEnd().endsWith(source.before.trim()))
        source.before = '';
      remember(entry, { formerPairs: formerPairs });
      rejoinGroup(entry, source, key.entry.history.heading);
      keepingHolderColumns(entry.parent, () => fillWithCopy(parent.nodeOf(entry), entry, source, context));
      align(entry);
      setOff(
        entry,
        point,
        context,
        form === 'section' && key !== own ? source.history.blankLines : formerSpacing(entry, source, fragment),
      );
      wanted = { ...wanted, index: indexOf(entry) + 1, side: 'after', isChosen: true, isExact: true };
    }
  }
}

/** The last entry of a group to move takes its heading along, which goes above those that went before. */
function rejoinGroup(entry: Entry, source: Entry, heading: string): void {
  let first = entry;
  for (let at; heading && (at = previousOf(first))?.history.formerOwner === source.parent.owner;) first = at!;
  if (first === entry || !startsLine(first) || !source.before.startsWith(heading)) return;
  source.before = source.before.slice(heading.length);
  const { free, own } = splitBefore(first);
  first.before = textOf(free) + reindentLines(heading, source.indent, indentOf(first), entry.parent.file) + textOf(own);
}

/** A blank line comes along with an entry that follows its old neighbour, or that joins a file which has such lines too. */
function formerSpacing(entry: Entry, source: Entry, { foreign }: Fragment): number | undefined {
  remember(entry, { blankLines: source.history.blankLines });
  if (entry.layout === 'section') return undefined;
  remember(entry, { formerOwner: source.parent.owner });
  const comesAlong =
    previousOf(entry)?.history.formerOwner === entry.history.formerOwner || (foreign && toleratesBlankLine(entry));
  return source.history.blankLines && comesAlong && entry.before === entry.history.ownLines ? 1 : undefined;
}

export function fillWithCopy(node: PathNode, entry: Entry, source: Entry, context: Context): void {
  entry.children = undefined;
  context.spelling.writeCopy(entry, source);
  node.reset();
  copyComments(entry, source, without(strayComments(source), strayComments(entry)), context);
  context.spelling.mend?.(entry.parent, indexOf(entry) + 1);
}
