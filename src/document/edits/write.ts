/** Writes values into the tree. A collection is written empty and then given its children one by one. */
import { align, keepingHolderColumns } from '../habits/alignment.js';
import { isSpread } from '../habits/brackets.js';
import type { Form, Report, Syntax } from './syntax.js';
import {
  type Entry,
  type Key,
  type KeyText,
  type Name,
  depthOf,
  indexOf,
  isDirect,
  isItem,
  lastKey,
  lineStarter,
  newEntry,
  newItem,
} from '../tree/nodes.js';
import { rowsOf } from '../tree/lines.js';
import { open } from '../tree/open.js';
import type { Place } from '../tree/place.js';
import { entriesOf, isEmptyCollection, isRaw, kindOf, without } from '../basics/values.js';
import { attach } from './attach.js';
import { Carried, carriedComments, contentsOf, detachedCopy, strayComments, triviaComments } from './carried.js';
import { carryComments, putAbove, translate } from './comments.js';
import type { Position, Site } from './site.js';
import { keepApart, keepSpacing } from './spacing.js';

export const syntaxOf = (place: Place): Syntax => place.entry.parent.syntax;

export const nameOf = (segment: string | number): Name => (typeof segment === 'number' ? newItem() : segment);

/** Gives `parent` a new child. Only formats with dotted keys ever see more than one name. */
export function addChild(
  parent: Place,
  names: readonly Name[],
  value: unknown,
  position: Position,
  report: Report,
): void {
  const syntax = syntaxOf(parent);
  const { entry } = parent;
  if (!position.site && isDirect(parent.key) && (entry.kind === 'scalar' || !open(entry).entries.length)) {
    const name = names[0]!;
    syntax.makeRoom(entry, isItem(name) ? [value] : { [name]: value }, false);
    parent.reset();
  }
  write(parent, names, value, position, report);
}

function write(
  parent: Place,
  names: readonly Name[],
  value: unknown,
  position: Position,
  report: Report,
  like?: Entry,
): void {
  const syntax = syntaxOf(parent);
  if (value instanceof Carried) {
    if (fits(value, parent, names, position)) return transplant(parent, names, value, position, report);
    return unpacking(value, syntax, report, (contents, source) => {
      write(parent, names, contents, position, report, source);
      if (source) keepApart(parent.at(names)!.first, source, value.foreign);
      return parent.at(names)!;
    });
  }

  const form = syntax.formOf?.(parent, names, value, position) ?? 'value';
  if (form === 'dotted' || form === 'implied') {
    for (const [key, child] of entriesOf(value)) {
      const [place, rest] = parent.nearest([...names, nameOf(key)]);
      write(place, rest, child, { ...(place === parent && position), within: form }, report);
    }
    return;
  }
  const site = syntax.siteFor(parent, position, form, report);
  const entry = insertEntry(parent, site, spellKeys(site, names), form, kindOf(value) !== 'scalar');
  keepingHolderColumns(entry.parent, () => fill(parent.placeOf(entry), entry, value, report, like));
  align(entry);
}

export function fits(carried: Carried, parent: Place, names: readonly Name[], position: Position): boolean {
  const [from, to] = [carried.syntax, syntaxOf(parent)];
  if (from.name !== to.name || (!to.commentMarker && carried.comments.length)) return false;
  const hasLines = carried.place.keys.some(({ entry }) => (entry.value + entry.body).includes('\n'));
  const isIndentedAlike = (): boolean =>
    from === to ||
    carried.place.kind === 'scalar' ||
    from.indentHabits.every(
      (habit, index) => [habit, undefined].includes(to.indentHabits[index]) || habit === undefined,
    );
  return (
    (!hasLines || (from.eol === to.eol && (!carried.isSelfContained || isIndentedAlike()))) &&
    to.fits(carried, parent, names, position)
  );
}

/** Writes a carried value anew, and then puts its comments where there is room for them. */
export function unpacking(
  carried: Carried,
  syntax: Syntax,
  report: Report,
  writeOut: (value: unknown, like?: Entry) => Place,
): void {
  const { value, loose } = carried.unpack();
  const source = carried.place.keys.findLast(isDirect)?.entry;
  const { mainEntry } = writeOut(value, carried.syntax.name === syntax.name ? source : undefined);
  if (!source) return putAbove(mainEntry, translate(loose, carried.syntax, syntax, report));
  const placed = triviaComments(`${source.before}${source.after}\n${source.below}`, carried.syntax);
  aheadOfChildren(mainEntry, carriedComments(value).length, () =>
    carryComments(mainEntry, source, without(loose, placed), report),
  );
}

/** Lets `add` put comments above an entry ahead of the `count` that its children, short of room, have put there. */
function aheadOfChildren(entry: Entry, count: number, add: () => void): void {
  const holder = lineStarter(entry);
  const isCramped =
    count > 0 && entry.layout === 'inline' && !isSpread(entry) && holder.before.endsWith(holder.written);
  const lifted = isCramped ? rowsOf(holder.written, entry.parent.syntax).slice(-count).join('') : '';
  holder.before = holder.before.slice(0, holder.before.length - lifted.length);
  holder.written = holder.written.slice(0, holder.written.length - lifted.length);
  add();
  holder.before += lifted;
  holder.written += lifted;
}

function spellKeys({ collection, index, prefix }: Site, names: readonly Name[]): KeyText[] {
  const { entries, owner, syntax } = collection;
  const near = [entries[index - 1], entries[index], entries[0], owner];
  const like = near.map((entry) => entry && lastKey(entry)).find((key) => key && !isItem(key.name));
  return [
    ...prefix,
    ...names.map((name) => ({ name, lead: '', text: isItem(name) ? '' : syntax.spellKey(name, collection, like) })),
  ];
}

/** Puts dots between keys, spaced as they were where they had one. */
export function joinKeys(keys: readonly KeyText[]): KeyText[] {
  return keys.map(({ name, text, lead }, index) => {
    const dot = index && !isItem(name) ? (lead.includes('.') ? lead : '.') : '';
    return { name, text, lead: dot };
  });
}

function insertEntry(parent: Place, site: Site, keys: readonly KeyText[], form: Form, isLarge: boolean): Entry {
  const { collection } = site;
  const isSection = form === 'section';
  const entry = newEntry(collection, joinKeys(keys), isSection ? 'map' : 'scalar', isSection ? 'section' : 'inline');
  keepingHolderColumns(collection, () => {
    attach(entry, site, isLarge);
    collection.syntax.introduce(entry);
  });
  parent.enrol(entry);
  collection.syntax.mend?.(collection, indexOf(entry));
  return entry;
}

/** Makes `value` the value of `entry`, which is that of `place`. A scalar that was there lends its spelling. */
export function fill(place: Place, entry: Entry, value: unknown, report: Report, like?: Entry): void {
  const { syntax } = entry.parent;
  const kind = kindOf(value);
  place.reset();
  if (isRaw(value)) {
    syntax.writeRaw(entry, value.text);
  } else if (kind === 'scalar') {
    syntax.writeScalar(entry, value, like);
    entry.kind = kind;
  } else {
    if (like && !entry.props) syntax.copyProps?.(entry, like);
    syntax.writeEmpty(entry, kind);
    if (!isEmptyCollection(value)) syntax.makeRoom(entry, value, true);
    const within = entry.layout === 'section' ? 'section' : undefined;
    for (const [key, child] of entriesOf(value)) write(place, [nameOf(key)], child, { within }, report);
  }
  syntax.mend?.(entry.parent, indexOf(entry) + 1);
}

/** Writes each entry of a carried value as the text that it was, under its new keys. */
function transplant(parent: Place, names: readonly Name[], carried: Carried, position: Position, report: Report): void {
  const syntax = syntaxOf(parent);
  const isSection = (key: Key): boolean => key.entry.layout === 'section';
  const { keys } = carried.place;
  for (const group of [keys.filter((key) => !isSection(key)), keys.filter(isSection)]) {
    if (!group.length) continue;
    const form = isSection(group[0]!) ? 'section' : 'value';
    let site = syntax.siteFor(parent, position, form, report);
    const stem = spellKeys(site, names);
    const own = group[0]!;
    const last = stem.at(-1)!;
    // A key that keeps its name keeps its spelling.
    if (own.name === last.name && !carried.foreign && own.entry.parent.bracketed === site.collection.bracketed)
      last.text = own.text;
    for (const key of group) {
      const source = detachedCopy(key.entry);
      const isLarge = kindOf(contentsOf(carried)) !== 'scalar' && source.layout !== 'inline';
      const entry = insertEntry(parent, site, [...stem, ...source.keys.slice(depthOf(key) + 1)], form, isLarge);
      // A newer copy of a file has many of the same comments, and they may be here already.
      if (carried.foreign && entry.before.trim() && entry.before.trimEnd().endsWith(source.before.trim()))
        source.before = '';
      keepingHolderColumns(entry.parent, () => fillWithCopy(parent.placeOf(entry), entry, source, report));
      align(entry);
      if (form === 'section' && key !== group[0]) keepSpacing(entry, source);
      else keepApart(entry, source, carried.foreign);
      site = { ...site, index: indexOf(entry) + 1, side: 'after' };
    }
  }
}

export function fillWithCopy(place: Place, entry: Entry, source: Entry, report: Report): void {
  const { syntax } = entry.parent;
  entry.children = undefined;
  syntax.writeCopy(entry, source);
  place.reset();
  carryComments(entry, source, without(strayComments(source), strayComments(entry)), report);
  syntax.mend?.(entry.parent, indexOf(entry) + 1);
}
