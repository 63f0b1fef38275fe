/** Maps and lists that are joined from several parts, as the tree has them: `${base} [1] ${more}`. */
import type { Path } from '../../document/basics/types.js';
import { entriesOf, isList, valueAt } from '../../document/basics/values.js';
import { samePath, startsWith } from '../../document/paths/path.js';
import { type Entry, type Key, depthOf, isDirect, lastKey } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { valueText } from '../../document/tree/print.js';
import { type Name, isItem } from '../../document/tree/spans.js';
import type { PartNode } from './nodes.js';
import { partsOf } from './outline.js';
import { parseValueSyntax } from './parser.js';
import { substitutionsIn } from './substitutions.js';

/** What follows the closing bracket of an entry's map or list. */
function trailerOf(entry: Entry): string {
  if (entry.kind === 'scalar' || entry.layout !== 'inline') return '';
  const { close } = open(entry);
  return close.slice(close.search(/[\]}]/) + 1);
}

function setTrailer(entry: Entry, trailer: string): void {
  const inside = open(entry);
  inside.close = inside.close.slice(0, inside.close.length - trailerOf(entry).length) + trailer;
}

/** For work that takes the closing bracket to be the end of the value. */
export function keepingTrailer(entry: Entry, work: () => void): void {
  const trailer = trailerOf(entry);
  if (trailer) setTrailer(entry, '');
  work();
  if (trailer) setTrailer(entry, trailer);
}

/** Whether there may be more to a definition than the tree has below it. */
export function isJoined(key: Key): boolean {
  const { entry } = key;
  if (!isDirect(key)) return false;
  return entry.kind === 'scalar' ? /^[$[{]/.test(entry.value) : !!(entry.props || trailerOf(entry));
}

/** The names that lead to a key, also in a detached copy of its entry. */
export function namesOf(key: Key): Name[] {
  const { keys, parent } = key.entry;
  if (!parent.owner) return [];
  return [...namesOf(lastKey(parent.owner)), ...keys.slice(0, depthOf(key) + 1).map(({ name }) => name)];
}

export interface Part {
  text: string;
  /** The space before it. */
  space: string;
  node: PartNode;
  /** What it refers to, if it is a substitution. */
  from: string[] | undefined;
  /** Whether it is the one that the tree looks into. */
  isOwn: boolean;
}

export function partsIn(entry: Entry): Part[] {
  const isOpen = entry.kind !== 'scalar';
  // What is inside the entry's own brackets may be long, and is known.
  const text = entry.props + (isOpen ? `[]${trailerOf(entry)}` : entry.value);
  return partsOf(parseValueSyntax(text, entry.parent.file.options).root).map((node, index, nodes) => ({
    text: text.slice(node.start, node.end),
    space: text.slice(nodes[index - 1]?.end ?? 0, node.start),
    node,
    from: node.kind === 'substitution' ? node.path.map(({ name }) => name) : undefined,
    isOwn: isOpen && node.start === entry.props.length,
  }));
}

/** The text of an entry's value, if it had these parts. */
export const textOfParts = (entry: Entry, parts: readonly Pick<Part, 'text' | 'space' | 'isOwn'>[]): string =>
  parts
    .map(({ space, text, isOwn }) => {
      const own = isOwn ? valueText(entry) : text;
      return space + own.slice(0, own.length - (isOwn ? trailerOf(entry).length : 0));
    })
    .join('')
    .trimStart();

const isSelf = ({ from }: Part, key: Key): boolean => !!from && samePath(from, namesOf(key) as Path);

/** Used twice, an earlier item is two items, and no edit of its text would change just one. */
export const extendsEarlier = (key: Key): boolean =>
  key.entry.kind === 'list' && isJoined(key) && partsIn(key.entry).filter((part) => isSelf(part, key)).length === 1;

/** Neighbouring items of a list, which one part of one definition supplies. */
export interface Run {
  entry: Entry;
  /** The number of that part. */
  part: number;
  /** A key for each item that is in the tree. */
  items: (Key | undefined)[];
}

/** The runs that the definitions of a list add up to, in a file with `data`. */
export function runsOf(definitions: readonly Key[], data: unknown): Run[] {
  let runs: Run[] = [];
  for (const key of definitions) {
    const { entry } = key;
    const { grammar } = entry.parent.file;
    const isLive = (item: Key): boolean => !isDirect(item) || !grammar.definesNothing!(item.entry.value);
    if (!isDirect(key)) {
      const item = entry.keys[depthOf(key) + 1]!;
      if (!isItem(item.name)) runs = [];
      else if (isLive(item)) runs.push({ entry, part: 0, items: [item] });
    } else if (isLive(key)) {
      const earlier = runs;
      const keepsEarlier = extendsEarlier(key);
      runs = (entry.kind === 'map' ? [] : partsIn(entry)).flatMap((one, part): Run | Run[] => {
        if (one.isOwn) return { entry, part, items: open(entry).entries.map(lastKey).filter(isLive) };
        if (keepsEarlier && isSelf(one, key)) return earlier;
        const referenced = isSelf(one, key)
          ? earlier.flatMap(({ items }) => items)
          : one.from && valueAt(data, one.from);
        const length = isList(referenced) ? referenced.length : one.node.kind === 'array' ? one.node.items.length : 0;
        return { entry, part, items: Array.from({ length }, () => undefined) };
      });
    }
  }
  return runs;
}

export const itemKeys = (definitions: readonly Key[], data: unknown): (Key | undefined)[] | undefined =>
  definitions.some(isJoined) ? runsOf(definitions, data).flatMap(({ items }) => items) : undefined;

/** Whether a node's own text says all of `data`, and leaves nothing to what the maps around it inherit. */
export const isComplete = (node: PathNode | undefined, data: unknown): boolean =>
  !!node && (node.keys.some(isJoined) || entriesOf(data).every(([key, child]) => isComplete(node.child(key), child)));

/** Whether a value, or one inside it, adds to its own earlier value. In a list it has no name to do that by. */
export function refersToItself(node: PathNode): boolean {
  const texts = node.keys.map(({ entry }) => entry.props + valueText(entry));
  const names = namesOf(node.key) as Path;
  const namesItself = texts.flatMap(substitutionsIn).some(({ path }) => startsWith(path, names));
  if (namesItself && (node.kind === 'scalar' || node.keys.some(isJoined))) return true;
  if (node.keys.some((key) => !isDirect(key) && isItem(lastKey(key.entry).name))) return true;
  return (namesItself || texts.some((text) => text.includes('+='))) && [...node.members].some(refersToItself);
}

/** Whether a map around a definition is joined to a later one that has the same key: `{ a = 1 } ${base}`. */
export function isOverridden(key: Key, data: unknown): boolean {
  const names = namesOf(key);
  for (let { owner } = key.entry.parent; owner?.kind === 'map' && owner.parent.owner; { owner } = owner.parent) {
    const parts = trailerOf(owner) ? partsIn(owner) : [];
    const rest = names.slice(namesOf(lastKey(owner)).length) as Path;
    const later = parts.slice(parts.findIndex(({ isOwn }) => isOwn) + 1);
    if (later.some(({ from }) => from && valueAt(data, [...from, ...rest]) !== undefined)) return true;
  }
  return false;
}
