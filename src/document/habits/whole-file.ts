/** What a file shows as a whole. Only its start is looked at, so that an edit costs the same in a file of any size. */
import { groupBy } from '../basics/values.js';
import type { Collection, Entry } from '../tree/nodes.js';
import { SourceFile } from '../tree/source-file.js';
import { type Name, isItem } from '../tree/spans.js';
import { walk } from '../tree/walk.js';
import { type Opinion, Tally } from './tally.js';

const SAMPLE = { length: 100_000, entries: 1500, namesakes: 32, searches: 32, matches: 60 };

/** `b` for `a.b = 1` and for `[[a.b]]`; nothing for a list's item. */
export const keyNameOf = ({ keys }: Entry): Name | undefined => keys.findLast(({ name }) => !isItem(name))?.name;

export const isSmall = (text: string): boolean => text.length < SAMPLE.length;

function documentsAround({ parent }: Entry): Collection {
  return parent.owner ? documentsAround(parent.owner) : parent;
}

/** Works something out about the tree that `entry` is in, on first use. Edits made again on a new tree learn it again. */
export function onceInTree<T>(entry: Entry, key: unknown, compute: () => T): T {
  const documents = documentsAround(entry);
  const remembered = documents.file.once(onceInTree, () => new WeakMap<Collection, Map<unknown, unknown>>());
  let known = remembered.get(documents);
  if (!known) remembered.set(documents, (known = new Map()));
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as T;
}

/** The first entries of the file that `entry` is in, as they were when this was first asked. */
export const entriesInFile = (entry: Entry): Entry[] =>
  onceInTree(entry, entriesInFile, () => {
    const entries: Entry[] = [];
    for (const root of documentsAround(entry).entries) {
      for (const other of walk(root, { test: (text) => text !== '' && isSmall(text) })) {
        if (other !== root && other !== entry && entries.push(other) === SAMPLE.entries) return entries;
      }
    }
    return entries;
  });

/** The entries called `name` in the file that `entry` is in, those under a key like its holder's first. */
export function namesakesInFile(entry: Entry, name: string): Entry[] {
  const { file, owner } = entry.parent;
  // For a few new keys, a search of the text is quicker than opening the whole tree.
  const searches = onceInTree(entry, 'searches', () => ({ count: 0 }));
  if (searches.count++ < SAMPLE.searches && !file.text.slice(0, SAMPLE.length).includes(name)) return [];
  const byName = onceInTree(entry, namesakesInFile, () => groupBy(entriesInFile(entry), keyNameOf));
  const isElsewhere = (other: Entry): number => Number(!owner || keyNameOf(other.parent.owner!) !== keyNameOf(owner));
  return (byName.get(name) ?? [])
    .slice(0, SAMPLE.namesakes)
    .filter(isInTree)
    .sort((a, b) => isElsewhere(a) - isElsewhere(b));
}

/** Whether no edit has taken it out since. */
export function isInTree(entry: Entry): boolean {
  const { entries, owner } = entry.parent;
  return entries.includes(entry) && (!owner || (owner.children === entry.parent && isInTree(owner)));
}

/** What most of a file's entries do, if `lead` more of them do it than anything else. It is kept under the name of the `question`. */
export const voteInFile = <T>(entry: Entry, question: string, opinionOf: Opinion<T>, lead = 1): T | undefined =>
  onceInTree(entry, question, () => {
    const tally = new Tally<T>();
    for (const other of entriesInFile(entry)) if (other !== entry && isInTree(other)) tally.add(opinionOf(other));
    return tally.lead >= lead ? tally.leader : undefined;
  });

/** The start of the file, with its comments left out and its strings emptied. */
function skeletonOf(file: SourceFile): string {
  return file.once(skeletonOf, () =>
    file.text
      .slice(0, file.text.indexOf('\n', SAMPLE.length) + 1 || 2 * SAMPLE.length)
      .replace(file.tokens, (token) => (file.isComment(token) ? '' : token[0]!.repeat(2))),
  );
}

/** What most matches of a global `pattern` in the file have in their last group. */
export function usual(file: SourceFile, pattern: RegExp): string | undefined {
  return file.once(pattern.source, () => {
    const tally = new Tally<string>();
    let count = 0;
    for (const match of skeletonOf(file).matchAll(pattern)) {
      tally.add(match.at(-1));
      if (++count === SAMPLE.matches) break;
    }
    return tally.leader;
  });
}
