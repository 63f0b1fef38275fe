/** Which alias refers to which anchor in a document's tree. It is made once, and told of the aliases that come and go. */
import type { Path } from '../../document/basics/types.js';
import { entriesOf } from '../../document/basics/values.js';
import { type Entry, compareEntries, isListItem, isRoot } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/open.js';
import { Place } from '../../document/tree/place.js';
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
export function placeOf(root: Place, entry: Entry): Place {
  const { owner } = entry.parent;
  if (!owner) return root;
  const parent = placeOf(root, owner);
  const place = parent.at(entry.keys.map((key) => key.name));
  const isInForce = place && (place.entry === entry || entry.parent.file.grammar.merges);
  return isInForce ? place : new Place(parent, entry.keys[0]!.name, [entry.keys[0]!]);
}

export class LinkIndex {
  /** Whether a key has an anchor, or is an alias. */
  hasKeyLinks = false;
  /** Whether each anchor and alias is one entry, with a path in the data. */
  isRegular: boolean;
  private readonly definitions = new Map<string, Entry[]>();
  private readonly lenders = new Map<Entry, Entry>();
  private readonly borrowers = new Map<Entry, Set<Entry>>();

  constructor(
    readonly root: Place,
    private readonly parser: Parser,
  ) {
    this.isRegular = !root.entry.parent.file.grammar.dottedKeys;
    for (const entry of linkedEntries(root.entry)) {
      const name = anchorIn(entry.props);
      if (name && !this.definitions.get(name)?.push(entry)) this.definitions.set(name, [entry]);
      this.hasKeyLinks ||= !!(keyAnchorOf(entry) ?? keyAliasOf(entry));
      this.link(entry, this.definitions.get(aliasOf(entry)!)?.at(-1));
      const isHidden = (name ?? aliasOf(entry)) && root.at(placeOf(root, entry).names)?.entry !== entry;
      if (this.hasKeyLinks || isHidden || (isInMerge(entry) && (name ?? (aliasOf(entry) && !mergeAround(entry)))))
        this.isRegular = false;
    }
  }

  /** Takes note of the aliases among new entries. Returns whether each has an anchor above it. */
  add(entries: readonly Entry[]): boolean {
    const aliases = entries.filter(aliasOf);
    for (const alias of aliases) this.link(alias, this.definitionAbove(alias, aliasOf(alias)!));
    return aliases.every((alias) => this.lenders.has(alias));
  }

  drop(entries: readonly Entry[]): void {
    for (const entry of entries) {
      this.borrowers.get(this.lenders.get(entry)!)?.delete(entry);
      this.lenders.delete(entry);
    }
  }

  private link(alias: Entry, lender: Entry | undefined): void {
    if (!lender) return;
    this.lenders.set(alias, lender);
    if (!this.borrowers.get(lender)?.add(alias)) this.borrowers.set(lender, new Set([alias]));
  }

  definitionsOf(name: string): readonly Entry[] {
    return this.definitions.get(name) ?? [];
  }

  private definitionAbove(entry: Entry, name: string): Entry | undefined {
    return this.definitionsOf(name).findLast((definition) => compareEntries(definition, entry) < 0);
  }

  lenderOf(alias: Entry): Entry | undefined {
    return this.lenders.get(alias);
  }

  borrowersOf(definition: Entry): Iterable<Entry> {
    return this.borrowers.get(definition) ?? [];
  }

  /** The place whose text gives `path` its value, through any aliases and merge keys. */
  originOf(path: Path): Place | undefined {
    return path.reduce<Place | undefined>((place, key) => {
      const child = place && (place.child(key) ?? (typeof key === 'string' ? this.inherited(place, key) : undefined));
      return child && this.follow(child);
    }, this.root);
  }

  /** The entry that a map's merge key supplies for `key`. */
  inherited(map: Place, key: string): Place | undefined {
    const merges = map.kind === 'map' ? (map.child(MERGE_KEY)?.keys.map(({ entry }) => entry) ?? []) : [];
    if (dialectOf(map.entry.parent.file.options) === '1.1') merges.reverse();
    const sourcesIn = (entry: Entry): Place[] => {
      const place = this.follow(placeOf(this.root, entry));
      return place.kind === 'list' ? open(place.entry).entries.flatMap(sourcesIn) : [place];
    };
    for (const source of merges.flatMap(sourcesIn)) {
      const found = source.child(key) ?? this.inherited(source, key);
      if (found) return found;
    }
    return undefined;
  }

  private follow(place: Place): Place {
    const lender = this.lenders.get(place.entry);
    return lender ? placeOf(this.root, lender) : place;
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
  private readonly byRoot = new WeakMap<Place, LinkIndex>();

  constructor(readonly parser: Parser) {}

  of(root: Place): LinkIndex {
    if (!this.byRoot.has(root)) this.byRoot.set(root, new LinkIndex(root, this.parser));
    return this.byRoot.get(root)!;
  }

  forget(root: Place): void {
    this.byRoot.delete(root);
  }
}
