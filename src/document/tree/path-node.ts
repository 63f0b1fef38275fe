/** The tree by path. A table can be spread over many entries of a file; its node gathers them. */
import type { Path } from '../basics/types.js';
import { type Kind, groupBy } from '../basics/values.js';
import { cutCollection } from './cut.js';
import { type Collection, type Entry, type Key, compareEntries, depthOf, isDirect } from './nodes.js';
import { type Name, isItem } from './spans.js';

/** The kind of the value that a key has. */
export function kindAtKey(key: Key): Kind {
  if (isDirect(key)) return key.entry.kind;
  return isItem(key.entry.keys[depthOf(key) + 1]!.name) ? 'list' : 'map';
}

export const definesNothing = (key: Key): boolean =>
  !!key.entry.parent.file.grammar.definesNothing?.(key.entry.value) && isDirect(key);

function insertInOrder<T>(list: T[], item: T, entryOf: (item: T) => Entry): void {
  let [low, high] = [0, list.length];
  // Most entries are added last, so that is looked at first.
  for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
    if (compareEntries(entryOf(list[middle]!), entryOf(item)) <= 0) low = middle + 1;
    else high = middle;
  }
  list.splice(low, 0, item);
}

/** Most nodes are never looked into. */
const NO_ITEMS: PathNode[] = [];

export class PathNode {
  private byName: Map<Name, PathNode> | undefined;
  /** Counts the changes to which children it has. */
  version = 0;
  private items: PathNode[] = NO_ITEMS;

  constructor(
    readonly parent: PathNode | undefined,
    public name: Name,
    /** Every key in the file that spells this path, in the file's order. */
    readonly keys: Key[],
  ) {}

  get first(): Entry {
    return this.keys[0]!.entry;
  }

  /** The key of the definition that is in force. */
  get key(): Key {
    const last = this.keys.at(-1)!;
    return (definesNothing(last) && this.keys.findLast((key) => !definesNothing(key))) || last;
  }

  get entry(): Entry {
    return this.key.entry;
  }

  get kind(): Kind {
    return kindAtKey(this.key);
  }

  /** The entry that comments about this path are written on. */
  get mainEntry(): Entry {
    return isDirect(this.key)
      ? this.entry
      : (this.keys.findLast((key) => isDirect(key) && !definesNothing(key))?.entry ?? this.first);
  }

  /** The names from the document's root down to here. */
  get names(): Name[] {
    return this.parent ? [...this.parent.names, this.name] : [];
  }

  get path(): Path {
    const { parent, name } = this;
    return parent ? [...parent.path, isItem(name) ? parent.slots.indexOf(this) : name] : [];
  }

  get root(): PathNode {
    return this.parent?.root ?? this;
  }

  /** The keys whose values are not overridden by a later one. */
  get liveKeys(): Key[] {
    const { kind } = this;
    const keys = this.keys.filter((key) => key === this.keys[0] || !definesNothing(key));
    const { merges, joinedLists } = this.entry.parent.file.grammar;
    const overrides = (key: Key): boolean =>
      isDirect(key) && !(merges && key.entry.kind === 'map') && !(key !== keys[0] && joinedLists?.extendsEarlier(key));
    const last = keys.findLastIndex(overrides);
    return last < 0 ? keys : keys.slice(last === keys.length - 1 || kindAtKey(keys[last]!) === kind ? last : last + 1);
  }

  get children(): PathNode[] {
    this.index();
    if (this.kind === 'list') return [...this.items];
    const members = [...this.index().values()];
    const collection = members[0]?.first.parent;
    if (
      members.some(({ first }) => first.parent !== collection) ||
      members.length * 8 < (collection?.entries.length ?? 0)
    )
      return members.sort((a, b) => compareEntries(a.first, b.first));
    const byEntry = new Map(members.map((member) => [member.first, member]));
    return collection?.entries.flatMap((entry) => byEntry.get(entry) ?? []) ?? [];
  }

  /** A list's items by their index in the data. One that comes from another list, by reference, has no node. */
  get slots(): readonly (PathNode | undefined)[] {
    const nodes = this.index();
    const keys = this.keys[0]?.entry.parent.file.grammar.joinedLists?.itemKeys(this.keys) as
      (Key | undefined)[] | undefined;
    return keys?.map((key) => key && nodes.get(key.name)) ?? this.items;
  }

  /** The children, in no set order and without the cost of one. */
  get members(): Iterable<PathNode> {
    return this.index().values();
  }

  child(name: Name | number): PathNode | undefined {
    return typeof name === 'number' ? this.slots.at(name) : this.index().get(name);
  }

  at(path: readonly (Name | number)[]): PathNode | undefined {
    return path.reduce<PathNode | undefined>((node, name) => node?.child(name), this);
  }

  /** The deepest node on the way to `path`, and what is left of the path there. */
  nearest<T extends readonly (Name | Path[number])[]>(path: T): [PathNode, T[number][]] {
    const child = path.length ? this.child(path[0]!) : undefined;
    return child ? child.nearest(path.slice(1)) : [this, [...path]];
  }

  /** The node of an entry's value. */
  nodeOf(entry: Entry): PathNode {
    const { owner } = entry.parent;
    return owner ? this.nodeOf(owner).at(entry.keys.map((key) => key.name))! : this.root;
  }

  /** Takes note of an entry that was just put into the tree. */
  register(entry: Entry): void {
    this.nodeOf(entry.parent.owner!).addKey(entry.keys[0]!);
  }

  /** Takes note that a run of this node's entries has another place among them. */
  reorder(entries: readonly Entry[]): void {
    const moved: [PathNode, Key][] = [];
    for (const { keys } of entries)
      keys.reduce<PathNode>((parent, key) => (moved[moved.length] = [parent.child(key.name)!, key])[0], this);
    for (const [node, key] of moved) node.keys.splice(node.keys.lastIndexOf(key), 1);
    for (const [node, key] of moved) {
      insertInOrder(node.keys, key, ({ entry }) => entry);
      node.parent!.version++;
    }
    for (const [node] of moved) if (node.kind === 'list') node.reset();
  }

  /** Drops this node, and the parents that only its entries spelled. */
  unregister(): void {
    for (const key of this.keys) {
      let node = this.parent;
      for (let depth = depthOf(key) - 1; node && depth >= 0; depth--, node = node.parent) {
        node.keys.splice(node.keys.indexOf(key.entry.keys[depth]!), 1);
      }
    }
    this.keys.length = 0;
    this.leave();
  }

  renameTo(name: string): void {
    this.parent!.version++;
    const nodes = this.parent!.index();
    // Definitions that had no effect may have the name already.
    if (nodes.has(name)) return this.parent!.reset();
    nodes.delete(this.name);
    nodes.set((this.name = name), this);
  }

  /** To be called when the value was replaced. */
  reset(): void {
    this.version++;
    this.byName = undefined;
  }

  private leave(): void {
    const { parent } = this;
    if (!parent?.byName) return;
    parent.version++;
    parent.byName.delete(this.name);
    const index = isItem(this.name) ? parent.items.indexOf(this) : -1;
    if (index >= 0) parent.items.splice(index, 1);
    if (!parent.keys.length) parent.leave();
  }

  private addKey(key: Key): void {
    this.version++;
    if (!this.byName) return;
    const known = this.byName.get(key.name);
    if (!known) {
      const node = new PathNode(this, key.name, [key]);
      this.byName.set(key.name, node);
      if (isItem(key.name) && !definesNothing(key)) insertInOrder(this.items, node, (item) => item.first);
      return;
    }
    const continues = kindAtKey(key) === known.kind && key.entry.parent.file.grammar.merges;
    insertInOrder(known.keys, key, ({ entry }) => entry);
    if (continues) for (const inner of keysBelow(key)) known.addKey(inner);
    else known.reset();
  }

  private index(): Map<Name, PathNode> {
    if (this.byName) return this.byName;
    const byName = new Map<Name, PathNode>();
    this.items = [];
    for (const key of this.liveKeys) {
      for (const inner of keysBelow(key)) {
        const known = byName.get(inner.name);
        if (known) known.keys.push(inner);
        else {
          const node = new PathNode(this, inner.name, [inner]);
          byName.set(inner.name, node);
          if (isItem(inner.name) && !definesNothing(inner)) this.items.push(node);
        }
      }
    }
    return (this.byName = byName);
  }
}

/** Puts a key with no text after `key`. */
export function implyKey(key: Key, name: Name): void {
  key.entry.keys.splice(depthOf(key) + 1, 0, { name, lead: '', text: '', entry: key.entry });
}

/** The reverse, for a node whose only child takes its place. */
export function dropImpliedKeys(node: PathNode): void {
  for (const key of node.keys) key.entry.keys.splice(depthOf(key) + 1, 1);
  node.reset();
}

/** Gives the entries that share a node, or one within it, their implied keys. */
export function assignImpliedKeys(node: PathNode): void {
  if (node.keys.length < 2) return;
  const { impliedKeys } = node.first.parent.file.grammar;
  if (!impliedKeys?.assign) return;
  impliedKeys.assign(node);
  for (const member of node.members) assignImpliedKeys(member);
}

/** The children of a map or list. They are cut from its text on first use, so an edit pays only for its own path. */
export function open(entry: Entry): Collection {
  if (entry.children) return entry.children;
  const { grammar } = entry.parent.file;
  const field = entry.layout === 'inline' ? 'value' : 'body';
  const text = entry[field];
  const isEmpty = /^(?:\{\}|\[\]|)$/.test(text);
  const children = (entry.children = cutCollection(text, isEmpty ? [] : grammar.outline(text, entry.layout), entry));
  entry[field] = '';
  const firstKeys = grammar.impliedKeys ? children.entries.map(({ keys }) => keys[0]!) : [];
  for (const [name, keys] of groupBy(firstKeys, (key) => key.name))
    assignImpliedKeys(new PathNode(undefined, name, keys));
  return children;
}

function keysBelow(key: Key): Key[] {
  const { entry } = key;
  if (!isDirect(key)) return [entry.keys[depthOf(key) + 1]!];
  const { grammar } = entry.parent.file;
  const children = entry.kind === 'scalar' ? [] : open(entry).entries;
  return (grammar.mask ? children.filter((child) => !grammar.isSwitchedOff!(child)) : children).map(
    (child) => child.keys[0]!,
  );
}
