/** What edits do to anchors, aliases and merge keys. */
import type { Path } from '../../document/basics/types.js';
import { childOf, copy, entriesOf, isMap, raw, valueAt, without } from '../../document/basics/values.js';
import { Carried } from '../../document/edits/carried.js';
import type { Edit } from '../../document/edits/edit.js';
import { removeKeepingComments } from '../../document/edits/remove.js';
import { replace } from '../../document/edits/replace.js';
import { type Context, type Links, unreported } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { describePath, startsWith } from '../../document/paths/path.js';
import type { Entry } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/open.js';
import type { Place } from '../../document/tree/place.js';
import { Anchors, keyAliasOf, keyAnchorOf, linkedEntries, namesIn } from './anchors.js';
import { type Anchored, MERGE_KEY } from './data.js';
import { aliasOf, anchorIn } from './props.js';
import { setAnchor } from './shape.js';

export class YamlLinks implements Links {
  constructor(private readonly readAnchors: (text: string) => ReadonlyMap<string, Anchored>) {}

  around(edit: Edit, root: Place, data: unknown, context: Context, perform: () => void): boolean {
    return new LinkedEdit(root, new Anchors(root, this.readAnchors, context.report), data, context).make(edit, perform);
  }

  borrows(place: Place): boolean {
    return !!aliasOf(place.entry) || (place.kind === 'map' && !!place.child(MERGE_KEY));
  }
}

class LinkedEdit {
  constructor(
    private readonly root: Place,
    private readonly anchors: Anchors,
    private readonly data: unknown,
    private readonly context: Context,
  ) {}

  make(edit: Edit, perform: () => void): boolean {
    const { op, path } = edit;

    const target = op === 'move' ? edit.to : undefined;
    this.own(path, op === 'add' || op === 'set' ? 'holder' : op === 'comment' ? 'entry' : 'sole entry');
    if (op === 'comment') {
      perform();
      return false;
    }
    if (target && !startsWith(target, path)) this.own(target, 'holder');

    const isAnchored = (at: Path): boolean => [...at.keys()].some((length) => this.hasAnchor(at.slice(0, length)));
    const reachesAliases =
      isAnchored(path) ||
      (op === 'set' && this.hasAnchor(path)) ||
      (!!target && (isAnchored(target) || this.hasAnchor(target)));
    const scope = op === 'add' ? undefined : this.root.at(target && startsWith(path, target) ? target : path);
    const affected = (): Entry[] => (!scope ? [] : op === 'rename' ? [scope.entry] : linkedEntries(scope.entry));
    const names = namesIn(affected());
    this.context.report.isWide ||= names.size > 0 || reachesAliases;
    if (names.size || reachesAliases) this.freeKeys();
    if (!names.size || op === 'rename') {
      perform();
      return reachesAliases;
    }

    this.anchors.disambiguate(names);
    // An alias that moved into an anchored value might come to contain itself.
    if (target && isAnchored(target)) this.writeOutAll(affected);
    const rescued = this.anchors.rescue(affected());
    const before = op === 'move' ? this.anchors.read() : undefined;
    perform();
    this.keepMergesValid(rescued);
    this.passAnchorsOn(rescued, before);
    return reachesAliases;
  }

  private hasAnchor(path: Path): boolean {
    return !!anchorIn(this.root.at(path)?.entry.props ?? '');
  }

  /**
   * Writes out what is borrowed on the way to `path`, until it has a `holder` of its own, or also an `entry`, or a
   * `sole entry` with no merged value behind it.
   */
  private own(path: Path, need: 'holder' | 'entry' | 'sole entry'): void {
    let place: Place | undefined = this.root;
    for (const [level, key] of path.entries()) {
      if (!place) return;
      if (aliasOf(place.entry)) this.writeOut(place);
      const isLast = level === path.length - 1;
      const holder = valueAt(this.data, path.slice(0, level));
      const merges =
        isMap(holder) && !Object.hasOwn(holder, MERGE_KEY) && place.kind === 'map' && place.child(MERGE_KEY);
      if (merges && childOf(holder, key) !== undefined && !(isLast && need === 'holder')) {
        if (isLast && need === 'sole entry') this.dissolveMerge(place, holder, key as string);
        else if (!place.child(key)) this.override(place, key as string, childOf(holder, key), {});
      }
      place = place.child(key);
    }
  }

  /** The entry that a map's merge key supplies for `key`. */
  private inheritedPlace(map: Place, key: string): Place | undefined {
    const resolve = (entry: Entry): Place[] => {
      const alias = aliasOf(entry);
      if (alias) this.anchors.disambiguate(new Set([alias]));
      const place = this.root.placeOf(alias ? this.anchors.definitionOf(aliasOf(entry)!)! : entry);
      return place.kind === 'list' ? place.children.flatMap((item) => resolve(item.entry)) : [place];
    };
    for (const source of map.child(MERGE_KEY)?.keys.flatMap(({ entry }) => resolve(entry)) ?? []) {
      const found = source.child(key) ?? this.inheritedPlace(source, key);
      if (found) return found;
    }
    return undefined;
  }

  private override(map: Place, key: string, data: unknown, position: { before?: Place }): void {
    const source = this.inheritedPlace(map, key)!;
    this.anchors.disambiguate(namesIn(linkedEntries(source.entry)));
    addChild(map, [key], Carried.from(source, copy(data), 'moved').bare(), position, this.context);
    this.tellOfCopy(map.child(key)!, position.before ? map : map.child(key)!);
  }

  /** No override can hide a merged key, so all of them become the map's own. */
  private dissolveMerge(map: Place, data: unknown, key: string): void {
    if (!this.inheritedPlace(map, key)) return;
    const merge = map.child(MERGE_KEY)!;
    for (const [name, value] of entriesOf(data))
      if (!map.child(name)) this.override(map, name as string, value, { before: merge });
    const inside = merge.keys.flatMap(({ entry }) => linkedEntries(entry));
    this.anchors.disambiguate(namesIn(inside.filter((entry) => anchorIn(entry.props))));
    const rescued = this.anchors.rescue(inside);
    removeKeepingComments(merge, this.context);
    this.context.report.warnings.push(sharedNoMore(map));
    this.context.report.isWide = true;
    this.passAnchorsOn(rescued);
  }

  private writeOut(place: Place): void {
    this.anchors.disambiguate(namesIn([place.entry]));
    const name = aliasOf(place.entry)!;
    const definition = this.anchors.definitionOf(name);
    if (definition) this.anchors.disambiguate(namesIn(linkedEntries(definition)));
    const known = this.anchors.read();
    replace(place, definition ? this.anchors.carry(definition, known) : copy(known.get(name)!.data), this.context);
    this.tellOfCopy(place, place, name);
  }

  /** The original keeps its anchors. */
  private tellOfCopy(written: Place, changed: Place, alias?: string): void {
    for (const entry of linkedEntries(written.entry)) if (anchorIn(entry.props)) setAnchor(entry, undefined);
    this.context.report.warnings.push(sharedNoMore(changed, alias));
    this.context.report.isWide = true;
  }

  private writeOutAll(entries: () => Entry[]): void {
    for (;;) {
      const own = new Set(entries().map((entry) => anchorIn(entry.props)));
      const alias = entries().find((entry) => aliasOf(entry) && !own.has(aliasOf(entry)));
      if (!alias) return;
      this.writeOut(this.root.placeOf(alias));
    }
  }

  /** A key that follows an anchor would change the paths under our feet, so links to and from keys are written out. */
  private freeKeys(): void {
    const keyed = this.anchors.entries.filter((entry) => keyAnchorOf(entry) || keyAliasOf(entry));
    if (!keyed.length) return;
    this.anchors.disambiguate(namesIn(keyed));
    const anchors = new Set(keyed.map(keyAnchorOf));
    for (const entry of this.anchors.entries) {
      const key = entry.keys[0]!;
      if (keyAliasOf(entry)) key.text = this.context.spelling.spellKey(key.name as string, entry.parent);
      if (aliasOf(entry) && anchors.has(aliasOf(entry))) this.writeOut(this.root.placeOf(entry));
    }
  }

  /** Only maps merge, so a merged map that gets a value of another kind gives its anchor up. */
  private keepMergesValid(rescued: ReadonlyMap<string, Carried>): void {
    const { entries } = this.anchors;
    const merges = entries.filter(({ keys }) => keys[0]!.name === MERGE_KEY);
    const merged = new Set(
      merges.flatMap((merge) => (merge.kind === 'list' ? open(merge).entries : [merge])).map(aliasOf),
    );
    for (const entry of entries) {
      const name = anchorIn(entry.props);
      if (name && merged.has(name) && entry.kind !== 'map' && isMap(rescued.get(name)?.data))
        setAnchor(entry, undefined);
    }
  }

  /** Each alias with no anchor above it takes the anchor: from where that stands now, or from those `rescued`. */
  private passAnchorsOn(rescued: ReadonlyMap<string, Carried>, known?: ReadonlyMap<string, Anchored>): void {
    for (let alias; (alias = firstDangling(this.anchors.entries));) {
      const name = aliasOf(alias)!;
      const later = this.anchors.definitionOf(name);
      const value = later && known ? this.anchors.carry(later, known) : rescued.get(name)!;
      if (later) {
        setAnchor(later, undefined);
        replace(this.root.placeOf(later), raw(`*${name}`), unreported(this.context));
      } else this.context.report.droppedComments = without(this.context.report.droppedComments, value.comments);
      replace(this.root.placeOf(alias), value, this.context);
      this.keepFirstAnchors(alias);
    }
  }

  /** A rescued value may hold anchors that have been passed on already, or that have moved on their own. */
  private keepFirstAnchors(written: Entry): void {
    const inside = linkedEntries(written).filter((entry) => anchorIn(entry.props));
    const all = this.anchors.entries;
    for (const entry of inside) {
      const [, ...others] = all.filter((other) => anchorIn(other.props) === anchorIn(entry.props));
      for (const other of others) setAnchor(other, undefined);
    }
  }
}

const sharedNoMore = (place: Place, alias?: string): string =>
  `${describePath(place.path)} was shared through ${alias ? `the alias *${alias}` : 'a merge key'}, and is now written out`;

function firstDangling(entries: readonly Entry[]): Entry | undefined {
  const defined = new Set<string | undefined>([undefined]);
  return entries.find((entry) => !defined.add(keyAnchorOf(entry)).add(anchorIn(entry.props)).has(aliasOf(entry)));
}
