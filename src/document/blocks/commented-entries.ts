/** Commented-out settings as the entries that they would be: each with its path, its prose and what it holds. */
import type { Path } from '../basics/types.js';
import { samePath, startsWith } from '../paths/path.js';
import { type Collection, type Entry, indentOf, isDirect, isListItem, isRoot } from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import type { SourceFile } from '../tree/source-file.js';
import { type KeyText, isItem } from '../tree/spans.js';
import { type Hint, walk } from '../tree/walk.js';
import { type Block, paragraphStart } from './block.js';
import { Gap } from './gap.js';
import { headerLength } from './header.js';
import { claimBelow, gapAt } from './ownership.js';
import { type SettingNode, familyRange, settingTree } from './setting-tree.js';

export interface CommentedEntry extends SettingNode {
  gap: Gap;
  /** Where its prose starts. */
  start: number;
  parent: CommentedEntry | undefined;
}

/** The settings in a gap that have a key, in order. Those inside a commented-out list item have no path, and are left out. Given a `name`, only the families in which a key has that. */
export function commentedIn(gap: Gap, name?: string): CommentedEntry[] {
  const { blocks } = gap;
  const commentedEntries = new Map<SettingNode | undefined, CommentedEntry>();
  for (const node of name === undefined ? settingTree(blocks) : familiesNaming(blocks, name)) {
    const parent = commentedEntries.get(node.parent);
    if (!node.setting.keys.length || (node.parent && !parent)) continue;
    let start = node.index;
    while (['prose', 'directive'].includes(blocks[start - 1]?.kind ?? '')) start--;
    if (gap.isAtTop && !paragraphStart(blocks, start)) start += headerLength(blocks.slice(start, node.index), false);
    commentedEntries.set(node, { ...node, gap, start, parent });
  }
  return [...commentedEntries.values()];
}

function familiesNaming(blocks: readonly Block[], name: string): SettingNode[] {
  const nodes: SettingNode[] = [];
  const isIt = (key: KeyText): boolean => key.name === name;
  for (let at = 0; at < blocks.length; at++) {
    if (!blocks[at]!.setting?.keys.some(isIt)) continue;
    const range = familyRange(blocks, at);
    for (const node of settingTree(blocks, range)) nodes.push(node);
    at = range[1] - 1;
  }
  return nodes;
}

/** The live entry whose child an outermost commented-out entry would be. */
export function holderOf({ gap, setting }: Pick<CommentedEntry, 'gap' | 'setting'>): Entry | undefined {
  const { collection, previous } = gap;
  const { owner, file } = collection;
  if (setting.isHeader) return rootOf(owner!);
  if (previous?.layout === 'section') return previous;
  if (!file.grammar.indentNests || collection.bracketed) return owner;
  // A dash may be flush with its key.
  const isFlush = (entry: Entry): boolean =>
    !setting.keys.length &&
    !isListItem(entry) &&
    entry.kind !== 'map' &&
    setting.column >= indentOf(entry).length &&
    !entry.value;
  const isBelow = (entry: Entry): boolean =>
    isRoot(entry) || setting.column > indentOf(entry).length + 1 || isFlush(entry);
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

export interface LocatedCommentedEntry extends CommentedEntry {
  /** The path of what holds it, and its own. */
  base: Path;
  path: Path;
}

function located(commented: CommentedEntry, root: PathNode): LocatedCommentedEntry | undefined {
  const { parent, setting } = commented;
  const holder = parent ? undefined : holderOf(commented);
  const node = holder && root.nodeOf(holder);
  const base = parent ? located(parent, root)?.path : node?.kind === 'list' ? undefined : node?.path;
  // A header means the latest item of each array on its path, and `[[a]]` a new one.
  const path = setting.keys.reduce<Path | undefined>((at, { name }) => {
    const outer = at && setting.isHeader ? root.at(at) : undefined;
    if (isItem(name)) return at && [...at, outer?.children.length ?? 0];
    return at && (outer?.kind === 'list' ? [...at, outer.children.length - 1, name] : [...at, name]);
  }, base);
  return base && path && { ...commented, base, path };
}

/** Matches a comment line that has `word` in it. */
function hintFor(word: string, file: SourceFile): Hint {
  const { commentMarkers } = file.grammar;
  return {
    test(text) {
      if (!word) return commentMarkers.some((marker) => text.includes(marker));
      for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
        const before = text.slice(text.lastIndexOf('\n', at) + 1, at).trimStart();
        if (commentMarkers.some((marker) => before.startsWith(marker))) return true;
      }
      return false;
    },
  };
}

const gapsOf = (collection: Collection): Gap[] =>
  Array.from({ length: collection.entries.length + 1 }, (_, index) => new Gap(collection, index));

/** The gaps within an entry. Only the values that match `hint` are opened. */
function* gapsWithin(outer: Entry, hint: Hint): Generator<Gap> {
  for (const entry of walk(outer, hint)) {
    if (!isRoot(entry) && hint.test(Gap.after(entry).text)) claimBelow(entry);
    if (entry.below) yield Gap.below(entry);
    const hasRoom = entry.kind !== 'scalar' || entry.layout === 'bare';
    if (hasRoom && (entry.children || hint.test(entry.value + entry.body))) {
      const collection = open(entry);
      const { entries } = collection;
      for (let index = 0; index <= entries.length; index++)
        if (entries[index]?.before ?? collection.tail) yield new Gap(collection, index);
    }
  }
}

/** A collection's own gaps that have `name` in them. Most collections have none, and are not searched again. */
function gapsNaming(collection: Collection, name: string, later: readonly string[] = []): Gap[] {
  gapAt(collection, collection.entries.length);
  collection.commentWords ??= new Set(gapsOf(collection).flatMap(({ text }) => text.match(/[\w-]+/g) ?? []));
  const [word] = /[\w-]+/.exec(name) ?? [];
  const words = [name, ...later].flatMap((one) => /[\w-]+/.exec(one) ?? []);
  if (!words.every((one) => collection.commentWords!.has(one))) return [];
  const gaps: Gap[] = [];
  const { entries } = collection;
  for (let index = 0; index <= entries.length; index++)
    if ((entries[index]?.before ?? collection.tail).includes(word ?? name)) gaps.push(gapAt(collection, index));
  return gaps;
}

function commentedAmong(gaps: readonly Gap[], hint: Hint, root: PathNode, name?: string): LocatedCommentedEntry[] {
  return gaps
    .filter((gap) => hint.test(gap.text))
    .flatMap((gap) => commentedIn(gap, name))
    .flatMap((commented) => located(commented, root) ?? []);
}

/** The commented-out entries of a document that are in a gap which has `word` in it. */
export function findCommented(root: PathNode, word: string): LocatedCommentedEntry[] {
  const hint = hintFor(word, root.entry.parent.file);
  return commentedAmong([...gapsWithin(root.entry, hint)], hint, root);
}

/** Those that spell a key of `path` themselves. What they hold follows them. */
export function commentedAt(root: PathNode, path: Path): LocatedCommentedEntry[] {
  const { file } = root.entry.parent;
  const hint = hintFor(String(path.at(-1)), file);
  const [parent] = root.nearest(path.slice(0, -1));
  // They are inside the nearest live parent or right after it, unless longer keys or a header spell the way there.
  const gaps = parent.keys.flatMap(({ entry }) => [...gapsWithin(entry, hint), ...gapsAfter(entry)]);
  for (let inner = parent; file.grammar.merges && inner.parent; inner = inner.parent) {
    const name = path.slice(inner.parent.path.length).find((key) => typeof key === 'string') ?? '';
    for (const { entry } of inner.parent.keys.filter(isDirect)) {
      if (entry.kind !== 'scalar') gaps.push(...gapsNaming(open(entry), name), ...gapsAfter(entry));
    }
  }
  return commentedAmong(
    distinct(gaps),
    hint,
    root,
    typeof path.at(-1) === 'string' ? (path.at(-1) as string) : undefined,
  ).filter((one) => one.base.length < path.length && startsWith(one.path, path));
}

/** Those that the live entry at `path` holds. */
export function commentedWithin(root: PathNode, path: Path): LocatedCommentedEntry[] {
  const hint = hintFor('', root.entry.parent.file);
  return commentedAmong(gapsAt(root, path), hint, root).filter(({ base }) => samePath(base, path));
}

/** The gaps that may have commented-out entries of the live one at `path`, or of any inside it. */
export function gapsAt(root: PathNode, path: Path, word = ''): Gap[] {
  const hint = hintFor(word, root.entry.parent.file);
  const gaps = (root.at(path)?.keys ?? []).flatMap(({ entry }) => [...gapsWithin(entry, hint), ...gapsAfter(entry)]);
  return distinct(gaps.filter((gap) => hint.test(gap.text)));
}

function distinct(gaps: readonly Gap[]): Gap[] {
  const seen = new Set<object>();
  return gaps.filter(({ holder }) => !seen.has(holder) && seen.add(holder));
}

/** The gaps that print right after an entry. */
function* gapsAfter(entry: Entry): Generator<Gap> {
  for (let gap = isRoot(entry) ? undefined : Gap.after(entry); gap?.collection.owner; gap = gap.continuation) yield gap;
}

/** Whether the file has the entry at `path` as a comment. */
export const isCommentedOutAt = (root: PathNode, path: Path): boolean =>
  commentedAt(root, path).some((commented) => samePath(commented.path, path));

/** The outermost commented-out entries in a collection's own gaps whose first key is `name`. `later` keys only spare a search. */
export function commentedNamed(collection: Collection, name: string, ...later: string[]): CommentedEntry[] {
  return gapsNaming(collection, name, later)
    .flatMap((gap) => commentedIn(gap, name))
    .filter((one) => !one.parent && one.setting.keys[0]!.name === name && holderOf(one) === collection.owner);
}
