/** Settings that are in a file only as comments. */
import { type SettingRows, settingsIn } from '../blocks/words.js';
import { Gap, isBlank, leadingSpace, rowsOf } from '../tree/lines.js';
import { type Collection, type Entry, depthOf, indentOf, isDirect, isRoot } from '../tree/nodes.js';
import { open } from '../tree/open.js';
import { claimBelow } from '../blocks/ownership.js';
import type { Place } from '../tree/place.js';
import { printCollection } from '../tree/print.js';
import type { Path } from '../basics/types.js';
import type { Site } from './site.js';

/** The settings that are commented out in a gap, and would be the collection's own. */
function settingsAt(gap: Gap): SettingRows[] {
  const { entries, syntax, owner } = gap.collection;
  if (entries[gap.index - 1]?.layout === 'section' || isBlank(gap.text)) return [];
  const rows = rowsOf(gap.text, syntax);
  const model = gap.next ?? entries.at(-1);
  const indent = model ? indentOf(model) : isRoot(owner!) ? '' : leadingSpace(rows.find((row) => !isBlank(row))!);
  const settings = settingsIn(rows, indent, syntax);
  const header = settings.findIndex((setting) => setting.section);
  return header < 0 ? settings : settings.slice(0, header);
}

const gapsOf = (collection: Collection): Gap[] =>
  Array.from({ length: collection.entries.length + 1 }, (_, index) => new Gap(collection, index));

const commentedNames = new WeakMap<Collection, Set<string | undefined>>();

const isCommentedOut = (collection: Collection, name: string): boolean => namesIn(collection).has(name);

/** Whether the collection has a commented-out setting such as `name.key`. */
export function hasDottedTwin(collection: Collection, name: string): boolean {
  return [...namesIn(collection)].some((other) => other?.startsWith(`${name}.`));
}

function namesIn(collection: Collection): Set<string | undefined> {
  let names = commentedNames.get(collection);
  if (!names) {
    names = new Set(gapsOf(collection).flatMap((gap) => settingsAt(gap).map((setting) => setting.name)));
    commentedNames.set(collection, names);
  }
  return names;
}

export const forgetCommentedNames = (collection: Collection): boolean => commentedNames.delete(collection);

/** The spot right under the entry's commented-out twin. */
export function twinSite(entry: Entry, site: Site): Site | undefined {
  const { collection } = site;
  const name = entry.keys.map((key) => (typeof key.name === 'string' ? key.name : '')).join('.');
  if (!name || entry.layout === 'section' || !isCommentedOut(collection, name)) return undefined;
  for (const gap of gapsOf(collection).filter(({ text }) => text.includes(entry.keys[0]!.name as string))) {
    if (gap.index) claimBelow(collection.entries[gap.index - 1]!);
    const twin = settingsAt(gap).findLast((setting) => setting.name === name);
    if (twin) return { ...site, index: gap.index, rows: twin.end };
  }
  return undefined;
}

/** Whether the file has the missing entry at `path` as a comment: as a key among its siblings, or as a header. */
export function isCommentedOutAt(root: Place, path: Path): boolean {
  const parent = root.at(path.slice(0, -1));
  const name = String(path.at(-1));
  const asKey = parent?.keys.some((key) => {
    const { entry } = key;
    if (!isDirect(key))
      return isCommentedOut(
        entry.parent,
        [...entry.keys.slice(0, depthOf(key) + 1).map((one) => one.name), name].map(String).join('.'),
      );
    if (entry.kind === 'map' && isCommentedOut(open(entry), name)) return true;
    // An emptied value has the comments that were in it below it.
    claimBelow(entry);
    const rows = rowsOf(entry.body + entry.below, entry.parent.syntax);
    const indent = leadingSpace(rows.find((row) => !isBlank(row)) ?? '');
    return settingsIn(rows, indent, entry.parent.syntax).some((setting) => setting.name === name);
  });
  return !!asKey || commentedHeaders(root).has(path.join('.'));
}

function commentedHeaders({ entry }: Place): Set<string | undefined> {
  const { syntax } = entry.parent;
  if (entry.kind !== 'map' || !syntax.rootIsMap) return new Set();
  const rows = printCollection(open(entry)).match(/^[ \t]*#[ \t]*\[.*/gm) ?? [];
  return new Set(rows.flatMap((row) => settingsIn([row], leadingSpace(row), syntax).map((setting) => setting.name)));
}
