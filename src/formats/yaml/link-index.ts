/** Which alias refers to which anchor in a document's tree. It is made once, and told of the aliases that come and go. */
import type { Path } from '../../document/basics/types.js';
import { entriesOf } from '../../document/basics/values.js';
import { type Entry, compareEntries, isListItem, isRoot } from '../../document/tree/nodes.js';
import { PathNode, open } from '../../document/tree/path-node.js';
import { MERGE_KEY } from './data.js';
import { dialectOf } from './dialect.js';
import type { Parser } from './parser.js';
import { aliasOf, anchorIn, keyAliasOf, keyAnchorOf, linkedEntries, textAlone } from './props.js';

const isMerge = (entry: Entry): boolean => entry.keys[0]!.text === MERGE_KEY;

/** The entry of the merge key that `entry` is the value of, or an item of. */
export function mergeAround(entry: Entry): Entry | undefined {
  const merge = isListItem(entry) ? entry.parent.owner : entry;
  return merge && isMerge(merge) ? merge : undefined;
}

const isInMerge = (entry: Entry | undefined): boolean => !!entry && (isMerge(entry) || isInMerge(entry.parent.owner));

/** Also for an entry that a later one with the same key hides. */
export function nodeOf(root: PathNode, entry: Entry): PathNode {
  const { owner } = entry.parent;
  if (!owner) return root;
  const parent = nodeOf(root, owner);
  const node = parent.at(entry.keys.map((key) => key.name));
  const isInForce = node && (node.entry === entry || entry.parent.file.grammar.merges);
  return isInForce ? node : new PathNode(parent, entry.keys[0]!.name, [entry.keys[0]!]);
}

export class LinkIndex {
  /** Whether a key has an anchor, or is an alias. */
  hasKeyLinks = false;
  /** Whether each anchor and alias is one entry, with a path in the data. */
  isRegular: boolean;
  private readonly definitions = new Map<string, Entry[]>();
  private readonly referents = new Map<Entry, Entry>();
  private readonly referrers = new Map<Entry, Set<Entry>>();

  constructor(
    readonly root: PathNode,
    private readonly parser: Parser,
  ) {
    this.isRegular = !root.entry.parent.file.grammar.dottedKeys;
    for (const entry of linkedEntries(root.entry)) {
      const name = anchorIn(entry.props);
      if (name && !this.definitions.get(name)?.push(entry)) this.definitions.set(name, [entry]);
      this.hasKeyLinks ||= !!(keyAnchorOf(entry) ?? keyAliasOf(entry));
      this.link(entry, this.definitions.get(aliasOf(entry)!)?.at(-1));
      const isHidden = (name ?? aliasOf(entry)) && root.at(nodeOf(root, entry).names)?.entry !== entry;
      if (this.hasKeyLinks || isHidden || (isInMerge(entry) && (name ?? (aliasOf(entry) && !mergeAround(entry)))))
        this.isRegular = false;
    }
  }

  /** Takes note of the aliases among new entries. Returns whether each has an anchor above it. */
  add(entries: readonly Entry[]): boolean {
    const aliases = entries.filter(aliasOf);
    for (const alias of aliases) this.link(alias, this.definitionAbove(alias, aliasOf(alias)!));
    return aliases.every((alias) => this.referents.has(alias));
  }

  drop(entries: readonly Entry[]): void {
    for (const entry of entries) {
      this.referrers.get(this.referents.get(entry)!)?.delete(entry);
      this.referents.delete(entry);
    }
  }

  private link(alias: Entry, referent: Entry | undefined): void {
    if (!referent) return;
    this.referents.set(alias, referent);
    if (!this.referrers.get(referent)?.add(alias)) this.referrers.set(referent, new Set([alias]));
  }

  /** Takes note that an anchor is now on another entry, or gone. */
  redefine(old: Entry, name: string, entry: Entry | undefined): void {
    const aliases = [...this.aliasesOf(old)];
    this.referrers.delete(old);
    this.definitions.set(name, entry ? [entry] : []);
    for (const alias of aliases) this.link(alias, entry);
  }

  definitionsOf(name: string): readonly Entry[] {
    return this.definitions.get(name) ?? [];
  }

  private definitionAbove(entry: Entry, name: string): Entry | undefined {
    return this.definitionsOf(name).findLast((definition) => compareEntries(definition, entry) < 0);
  }

  referentOf(alias: Entry): Entry | undefined {
    return this.referents.get(alias);
  }

  aliasesOf(definition: Entry): Iterable<Entry> {
    return this.referrers.get(definition) ?? [];
  }

  /** The node whose text gives `path` its value, through any aliases and merge keys. */
  originOf(path: Path): PathNode | undefined {
    return path.reduce<PathNode | undefined>((node, key) => {
      const child = node && (node.child(key) ?? (typeof key === 'string' ? this.inherited(node, key) : undefined));
      return child && this.follow(child);
    }, this.root);
  }

  /** The entry that a map's merge key supplies for `key`. */
  inherited(map: PathNode, key: string): PathNode | undefined {
    const merges = map.kind === 'map' ? (map.child(MERGE_KEY)?.keys.map(({ entry }) => entry) ?? []) : [];
    if (dialectOf(map.entry.parent.file.options) === '1.1') merges.reverse();
    const sourcesIn = (entry: Entry): PathNode[] => {
      const node = this.follow(nodeOf(this.root, entry));
      return node.kind === 'list' ? open(node.entry).entries.flatMap(sourcesIn) : [node];
    };
    for (const source of merges.flatMap(sourcesIn)) {
      const found = source.child(key) ?? this.inherited(source, key);
      if (found) return found;
    }
    return undefined;
  }

  private follow(node: PathNode): PathNode {
    const referent = this.referents.get(node.entry);
    return referent ? nodeOf(this.root, referent) : node;
  }

  /** An entry's data, from its text and that of the anchors which it uses. Only for a regular document. */
  read(entry: Entry, known = new Map<Entry, unknown>()): unknown {
    if (!known.has(entry)) {
      const data = this.parser.part(textAlone(entry), (name) =>
        this.read(this.definitionAbove(entry, name) ?? this.definitionsOf(name)[0]!, known),
      );
      known.set(entry, isRoot(entry) ? data : entriesOf(data)[0]![1]);
    }
    return known.get(entry);
  }
}

/** Each document's index, made when it is first asked for. */
export class Indexes {
  private readonly byRoot = new WeakMap<PathNode, LinkIndex>();

  constructor(readonly parser: Parser) {}

  of(root: PathNode): LinkIndex {
    if (!this.byRoot.has(root)) this.byRoot.set(root, new LinkIndex(root, this.parser));
    return this.byRoot.get(root)!;
  }

  forget(root: PathNode): void {
    this.byRoot.delete(root);
  }
}
