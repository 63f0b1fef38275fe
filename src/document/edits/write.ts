/** Writes values into the tree. A collection is written empty and then given its children one by one. */
import { entriesOf, isEmptyCollection, isRaw, kindOf, without } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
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
  setKeys,
  startsLine,
} from '../tree/nodes.js';
import { open } from '../tree/open.js';
import type { Place } from '../tree/place.js';
import { isSameFormat } from '../tree/source-file.js';
import { type KeyText, type Name, isItem, newItem } from '../tree/spans.js';
import { attach } from './attach.js';
import { Carried, carriedComments, detachedCopy } from './carried.js';
import { carryComments, putAbove, translate } from './comments.js';
import { setOff } from './gaps.js';
import { spellKeys, unspelled, wholeKey } from './keys.js';
import { type Form, type Position, type Site, defaultSite } from './site.js';
import type { Context, Syntax } from './syntax.js';

export const nameOf = (segment: string | number): Name => (typeof segment === 'number' ? newItem() : segment);

/** Gives `parent` a new child. Only formats with dotted keys ever see more than one name. */
export function addChild(
  parent: Place,
  names: readonly Name[],
  value: unknown,
  position: Position,
  context: Context,
): void {
  const { entry } = parent;
  // Its siblings may be in another definition of the parent, and the empty one then stays so.
  const isElsewhere = position.site ?? position.before ?? position.after;
  if (!isElsewhere && isDirect(parent.key) && (entry.kind === 'scalar' || !open(entry).entries.length)) {
    const name = names[0]!;
    claimBelow(entry);
    context.spelling.makeRoom(entry, isItem(name) ? [value] : { [name]: value }, false);
    parent.reset();
  }
  write(parent, names, value, position, context);
}

function write(
  parent: Place,
  names: readonly Name[],
  value: unknown,
  position: Position,
  context: Context,
  like?: Entry,
): void {
  if (value instanceof Carried) {
    if (fits(value, parent, names, position, context)) return transplant(parent, names, value, position, context);
    return unpacking(value, context, (contents, source) => {
      write(parent, names, contents, position, context, source);
      const place = parent.at(names)!;
      if (source) setOff(place.first, { side: 'after' }, context, formerSpacing(place.first, source, value));
      return place;
    });
  }
  const form = context.nesting.formOf?.(parent, names, value, position) ?? 'value';
  if (form === 'dotted' || form === 'implied') {
    for (const [key, child] of entriesOf(value)) {
      const [place, rest] = parent.nearest([...names, nameOf(key)]);
      write(place, rest, child, { ...(place === parent && position), within: form }, context);
    }
    return;
  }
  const wanted = siteFor(parent, position, form, context, names);
  const { entry, site } = insertEntry(parent, wanted, names.map(unspelled), form, context);
  keepingHolderColumns(entry.parent, () => fill(parent.placeOf(entry), entry, value, context, like));
  align(entry);
  setOff(entry, site, context);
}

export function siteFor(
  parent: Place,
  position: Position,
  form: Form,
  context: Context,
  names?: readonly Name[],
): Site {
  const site = context.nesting.siteFor?.(parent, position, form, context, names) ?? defaultSite(parent, position);
  const isChosen = !!(position.before ?? position.after);
  return { ...site, isChosen: isChosen && !position.isLoose, isExact: !!position.site || parent.kind === 'list' };
}

export function fits(
  carried: Carried,
  parent: Place,
  names: readonly Name[],
  position: Position,
  { file, spelling, nesting }: Syntax,
): boolean {
  const from = carried.file;
  if (!isSameFormat(from, file) || (from !== file && carried.comments.length && !spelling.commentMarker)) return false;
  if (!from.grammar.dottedKeys !== !file.grammar.dottedKeys && carried.place.kind !== 'scalar') return false;
  const hasLines = carried.place.keys.some(({ entry }) => (entry.value + entry.body).includes('\n'));
  // Lines from a file that is indented otherwise are written anew, where that loses nothing.
  const suitsLines = (): boolean =>
    from.eol === file.eol &&
    (from === file || carried.place.kind === 'scalar' || carried.marks.length > 0 || areIndentedAlike(from, file));
  return (!hasLines || suitsLines()) && nesting.fits(carried, parent, names, position);
}

/** Writes a carried value anew, and then puts its comments where there is room for them. */
export function unpacking(carried: Carried, context: Context, writeOut: (value: unknown, like?: Entry) => Place): void {
  const { value, loose } = carried.unpack();
  const source = carried.place.keys.findLast(isDirect)?.entry;
  const like = carried.spelled.keys.findLast(isDirect)?.entry;
  const { mainEntry } = writeOut(value, isSameFormat(carried.file, context.file) ? like : undefined);
  if (!source) return putAbove(mainEntry, translate(loose, carried.file, context));
  const placed = carried.file.commentsBetween(`${source.before}${source.after}\n${source.below}`);
  aheadOfChildren(mainEntry, carriedComments(value).length, () =>
    carryComments(mainEntry, source, without(loose, placed), context),
  );
}

/** Lets `add` put comments above an entry ahead of the `count` that its children, short of room, have put there. */
function aheadOfChildren(entry: Entry, count: number, add: () => void): void {
  const holder = lineStarter(entry);
  const isCramped =
    count > 0 && entry.layout === 'inline' && !isSpread(entry) && holder.before.endsWith(holder.written);
  const lifted = isCramped ? textOf(readBlocks(holder.written, entry.parent.file).slice(-count)) : '';
  holder.before = holder.before.slice(0, holder.before.length - lifted.length);
  holder.written = holder.written.slice(0, holder.written.length - lifted.length);
  add();
  holder.before += lifted;
  holder.written += lifted;
}

/** `like` is the key that the entry had before it moved. */
function insertEntry(
  parent: Place,
  wanted: Site,
  ownKeys: readonly KeyText[],
  form: Form,
  context: Context,
  like?: KeyText,
): { entry: Entry; site: Site } {
  const { collection } = wanted;
  const isSection = form === 'section';
  const keys = [...wanted.prefix, ...ownKeys];
  const entry = newEntry(collection, keys, isSection ? 'map' : 'scalar', isSection ? 'section' : 'inline');
  let site = wanted;
  keepingHolderColumns(collection, () => {
    site = attach(entry, wanted, context);
    const likeFor = (name: string): KeyText | undefined => (like?.name === name ? like : modelKey(entry, name));
    setKeys(entry, spellKeys(keys, collection, likeFor, context));
    context.spelling.introduce(entry);
  });
  parent.enrol(entry);
  context.spelling.mend?.(collection, indexOf(entry));
  return { entry, site };
}

/** Makes `value` the value of `entry`, which is that of `place`. A scalar that was there lends its spelling. */
export function fill(place: Place, entry: Entry, value: unknown, context: Context, like?: Entry): void {
  const { spelling } = context;
  const kind = kindOf(value);
  place.reset();
  if (isRaw(value)) {
    spelling.writeRaw(entry, value.text);
  } else if (kind === 'scalar') {
    spelling.writeScalar(entry, value, like);
    entry.kind = kind;
  } else {
    if (like && !entry.props) spelling.copyProps?.(entry, like);
    spelling.writeEmpty(entry, kind);
    if (!isEmptyCollection(value)) spelling.makeRoom(entry, value, true);
    const within = entry.layout === 'section' ? 'section' : undefined;
    for (const [key, child] of entriesOf(value)) write(place, [nameOf(key)], child, { within }, context);
  }
  spelling.mend?.(entry.parent, indexOf(entry) + 1);
}

/** Writes each entry of a carried value as the text that it was, under its new keys. */
function transplant(
  parent: Place,
  names: readonly Name[],
  carried: Carried,
  position: Position,
  context: Context,
): void {
  const isSection = (key: Key): boolean => key.entry.layout === 'section';
  const { keys } = carried.place;
  for (const group of [keys.filter((key) => !isSection(key)), keys.filter(isSection)]) {
    if (!group.length) continue;
    const form = isSection(group[0]!) ? 'section' : 'value';
    const formerPairs = carried.passage === 'moved' ? keys[0]!.entry.formerPairs : undefined;
    let wanted: Site = { ...siteFor(parent, position, form, context, names), formerPairs };
    const stem = names.map(unspelled);
    const own = group[0]!;
    // A key that keeps its name keeps its spelling.
    const isAtHome = !carried.foreign && own.entry.parent.bracketed === wanted.collection.bracketed;
    if (isAtHome && own.name === names.at(-1)) stem.at(-1)!.text = own.text;
    for (const key of group) {
      const source = detachedCopy(key.entry, 'all');
      const ownKeys = [...stem, ...source.keys.slice(depthOf(key) + 1)];
      const { entry, site } = insertEntry(
        parent,
        wanted,
        ownKeys,
        form,
        context,
        isAtHome ? wholeKey(source) : undefined,
      );
      // A newer copy of a file has many of the same comments, and they may be here already.
      if (carried.foreign && entry.before.trim() && entry.before.trimEnd().endsWith(source.before.trim()))
        source.before = '';
      entry.formerPairs = formerPairs;
      rejoinGroup(entry, source, key.entry.heading);
      keepingHolderColumns(entry.parent, () => fillWithCopy(parent.placeOf(entry), entry, source, context));
      align(entry);
      setOff(
        entry,
        site,
        context,
        form === 'section' && key !== own ? source.blankLines : formerSpacing(entry, source, carried),
      );
      wanted = { ...wanted, index: indexOf(entry) + 1, side: 'after', isChosen: true, isExact: true };
    }
  }
}

/** The last entry of a group to move takes its heading along, which goes above those that went before. */
function rejoinGroup(entry: Entry, source: Entry, heading: string): void {
  let first = entry;
  for (let at; heading && (at = previousOf(first))?.origin === source.parent.owner;) first = at!;
  if (first === entry || !startsLine(first) || !source.before.startsWith(heading)) return;
  source.before = source.before.slice(heading.length);
  const { free, own } = splitBefore(first);
  first.before = textOf(free) + reindentLines(heading, source.indent, indentOf(first), entry.parent.file) + textOf(own);
}

/** A blank line comes along with an entry that follows its old neighbour, or that joins a file which has such lines too. */
function formerSpacing(entry: Entry, source: Entry, { foreign }: Carried): number | undefined {
  entry.blankLines = source.blankLines;
  if (entry.layout === 'section') return undefined;
  entry.origin = source.parent.owner;
  const comesAlong = previousOf(entry)?.origin === entry.origin || (foreign && toleratesBlankLine(entry));
  return source.blankLines && comesAlong && entry.before === entry.written ? 1 : undefined;
}

export function fillWithCopy(place: Place, entry: Entry, source: Entry, context: Context): void {
  entry.children = undefined;
  context.spelling.writeCopy(entry, source);
  place.reset();
  carryComments(entry, source, without(strayComments(source), strayComments(entry)), context);
  context.spelling.mend?.(entry.parent, indexOf(entry) + 1);
}
