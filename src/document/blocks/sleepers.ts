/** Commented-out settings as the entries that they would be: each with its path, its prose and what it holds. */
import type { Path } from '../basics/types.js';
import { samePath, startsWith } from '../paths/path.js';
import { type Collection, type Entry, indentOf, isRoot } from '../tree/nodes.js';
import { open, walk } from '../tree/open.js';
import type { Place } from '../tree/place.js';
import { escapeRegExp } from '../tree/scan.js';
import { isItem } from '../tree/spans.js';
import { paragraphStart } from './block.js';
import { Gap } from './gap.js';
import { headerLength } from './header.js';
import { claimBelow, gapAt } from './ownership.js';
import { type SettingNode, settingTree } from './setting-tree.js';

export interface Sleeper extends SettingNode {
  gap: Gap;
  /** Where its prose starts. */
  start: number;
  parent: Sleeper | undefined;
}

/** The settings in a gap that have a key, in order. Those inside a commented-out list item have no path, and are left out. */
export function sleepersIn(gap: Gap): Sleeper[] {
  const { blocks } = gap;
  const sleepers = new Map<SettingNode | undefined, Sleeper>();
  for (const node of settingTree(blocks)) {
    const parent = sleepers.get(node.parent);
    if (!node.setting.keys.length || (node.parent && !parent)) continue;
    let start = node.index;
    while (['prose', 'directive'].includes(blocks[start - 1]?.kind ?? '')) start--;
    if (gap.isAtTop && !paragraphStart(blocks, start)) start += headerLength(blocks.slice(start, node.index), false);
    sleepers.set(node, { ...node, gap, start, parent });
  }
  return [...sleepers.values()];
}

/** The live entry whose child an outermost sleeper would be. */
function holderOf({ gap, setting }: Sleeper): Entry | undefined {
  const { collection, previous } = gap;
  const { owner, file } = collection;
  if (setting.isHeader) return rootOf(owner!);
  if (previous?.layout === 'section') return previous;
  if (!file.grammar.indentNests || collection.bracketed) return owner;
  const isBelow = (entry: Entry): boolean => isRoot(entry) || setting.column > indentOf(entry).length + 1;
  if (previous && isBelow(previous)) return innermost(previous, isBelow);
  let holder = owner!;
  while (!isBelow(holder)) holder = holder.parent.owner!;
  return holder;
}

/** The last entry within `entry` that a comment after it is indented below. */
function innermost(entry: Entry, isBelow: (entry: Entry) => boolean): Entry {
  const last = entry.kind === 'scalar' || entry.layout === 'inline' ? undefined : open(entry).entries.at(-1);
  return last && isBelow(last) ? innermost(last, isBelow) : entry;
}

const rootOf = (entry: Entry): Entry => (entry.parent.owner ? rootOf(entry.parent.owner) : entry);

export interface LocatedSleeper extends Sleeper {
  /** The path of what holds it, and its own. */
  base: Path;
  path: Path;
}

function located(sleeper: Sleeper, root: Place): LocatedSleeper | undefined {
  const { parent, setting } = sleeper;
  const holder = parent ? undefined : holderOf(sleeper);
  const place = holder && root.placeOf(holder);
  const base = parent ? located(parent, root)?.path : place?.kind === 'list' ? undefined : place?.path;
  // A header means the latest item of each array on its path, and `[[a]]` a new one.
  const path = setting.keys.reduce<Path | undefined>((at, { name }) => {
    const outer = at && setting.isHeader ? root.at(at) : undefined;
    if (isItem(name)) return at && [...at, outer?.children.length ?? 0];
    return at && (outer?.kind === 'list' ? [...at, outer.children.length - 1, name] : [...at, name]);
  }, base);
  return base && path && { ...sleeper, base, path };
}

/** The sleepers of a document that are in a gap which has `word` in it. Only the values that have it are opened. */
export function findSleepers(root: Place, word: string): LocatedSleeper[] {
  const { commentMarkers } = root.entry.parent.file.grammar;
  const hint = new RegExp(`^[ \\t]*(?:${commentMarkers.join('|')})[^\\n]*${escapeRegExp(word)}`, 'm');
  const gaps: Gap[] = [];
  for (const entry of walk(root.entry, hint)) {
    if (!isRoot(entry) && hint.test(Gap.after(entry).text)) claimBelow(entry);
    if (entry.below) gaps.push(Gap.below(entry));
    const hasRoom = entry.kind !== 'scalar' || entry.layout === 'bare';
    if (!hasRoom || !(entry.children || hint.test(entry.value + entry.body))) continue;
    const collection = open(entry);
    for (let index = 0; index <= collection.entries.length; index++) gaps.push(new Gap(collection, index));
  }
  return gaps
    .filter((gap) => hint.test(gap.text))
    .flatMap(sleepersIn)
    .flatMap((sleeper) => located(sleeper, root) ?? []);
}

/** Those that spell a key of `path` themselves. What they hold follows them. */
export function sleepersAt(root: Place, path: Path): LocatedSleeper[] {
  return findSleepers(root, String(path.at(-1))).filter(
    (sleeper) => sleeper.base.length < path.length && startsWith(sleeper.path, path),
  );
}

/** Whether the file has the entry at `path` as a comment. */
export function isCommentedOutAt(root: Place, path: Path): boolean {
  return findSleepers(root, String(path.at(-1))).some((sleeper) => samePath(sleeper.path, path));
}

/** The outermost sleepers in a collection's own gaps whose first key is `name`. `later` keys only spare a search. */
export function sleepersNamed(collection: Collection, name: string, ...later: string[]): Sleeper[] {
  const gaps = (): Gap[] => Array.from({ length: collection.entries.length + 1 }, (_, at) => new Gap(collection, at));
  gapAt(collection, collection.entries.length);
  collection.commentWords ??= new Set(gaps().flatMap(({ text }) => text.match(/[\w-]+/g) ?? []));
  const [word] = /[\w-]+/.exec(name) ?? [];
  const words = [name, ...later].flatMap((one) => /[\w-]+/.exec(one) ?? []);
  if (!words.every((one) => collection.commentWords!.has(one))) return [];
  return gaps()
    .filter(({ text }) => text.includes(word ?? name))
    .flatMap(({ index }) => sleepersIn(gapAt(collection, index)))
    .filter((one) => !one.parent && one.setting.keys[0]!.name === name && holderOf(one) === collection.owner);
}
