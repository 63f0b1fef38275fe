/** What edits do to anchors, aliases and merge keys. */
import { withoutMarks } from '../../document/basics/marks.js';
import type { Path } from '../../document/basics/types.js';
import { childOf, copy, isMap, raw, valueAt, without } from '../../document/basics/values.js';
import { dataOf } from '../../document/editor/accept.js';
import type { Edit } from '../../document/edits/edit.js';
import { Fragment } from '../../document/edits/fragment.js';
import { removeKeepingComments } from '../../document/edits/remove.js';
import { replace } from '../../document/edits/replace.js';
import { type AliasUpdate, type Context, unreported } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { startsWith } from '../../document/paths/path.js';
import { destinationOf } from '../../document/paths/relocation.js';
import { marksAt } from '../../document/tree/contents.js';
import { type Entry, compareEntries, isDirect } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { aliasUpdatesOf } from './alias-updates.js';
import { Anchors } from './anchors.js';
import { bringsLinks, dropAnchors, meansTheSame, writeWithoutLinks } from './copies.js';
import { MERGE_KEY } from './data.js';
import { type Indexes, type LinkIndex, mergeAround, nodeOf } from './link-index.js';
import { aliasMark, aliasOf, anchorIn, keyAliasOf, keyAnchorOf, linkedEntries, linksAt, namesIn } from './props.js';
import { setAnchor } from './shape.js';

export class LinkedEdit {
  private readonly anchors: Anchors;

  constructor(
    private readonly root: PathNode,
    private readonly indexes: Indexes,
    private readonly data: unknown,
    private readonly context: Context,
  ) {
    this.anchors = new Anchors(root, (text) => indexes.parser.anchors(text), context.report);
  }

  private get index(): LinkIndex {
    return this.indexes.of(this.root);
  }

  make(edit: Edit, perform: () => void): boolean | AliasUpdate[] {
    const { op, path } = edit;
    const target = op === 'move' ? edit.to : undefined;
    this.own(path, op === 'add' || op === 'set' ? 'holder' : op === 'comment' ? 'entry' : 'sole entry');
    if (op === 'comment') {
      perform();
      return false;
    }
    if (target && !startsWith(target, path)) this.own(target, 'holder');

    const reachesAliases =
      this.isInAnchor(path) ||
      (op === 'set' && this.hasAnchor(path)) ||
      (!!target && (this.isInAnchor(target) || this.hasAnchor(target)));
    const scope = op === 'add' ? undefined : this.root.at(target && startsWith(path, target) ? target : path);
    const affected = (): Entry[] => (!scope ? [] : op === 'rename' ? [scope.entry] : linksAt(scope));
    const entries = affected();
    const isCopy = 'value' in edit && bringsLinks(edit, 'copied');
    // A rollback puts text back with its anchors and aliases.
    const restoresLinks = bringsLinks(edit, 'moved');
    if (!reachesAliases && !isCopy && !restoresLinks && !namesIn(entries).size) {
      perform();
      return false;
    }

    const work = isCopy ? () => this.writeCopy(path, edit.value, perform) : perform;
    const [definition, ...others] = entries.filter((entry) => anchorIn(entry.props) ?? aliasOf(entry));
    const isLone =
      definition && !others.length && anchorIn(definition.props) && !reachesAliases && scope!.keys.length === 1;
    const takesAway =
      op === 'remove' ||
      op === 'commentOut' ||
      (op === 'move' && !startsWith(edit.to, path) && !startsWith(path, edit.to));
    if (isLone && takesAway && this.index.isRegular && this.areUnique(namesIn([definition]))) {
      this.takeLoneAnchor(edit, definition, perform);
      return false;
    }
    if (!restoresLinks && this.leavesAnchors(edit, entries, isCopy, reachesAliases))
      this.editAliases(edit, entries, work);
    else {
      this.editAnchors(edit, affected, work);
      return reachesAliases;
    }
    if (!reachesAliases) return false;
    // An `add` may have made the maps on its way too.
    const changed = op === 'set' ? path : path.slice(0, this.knownLevels(path.slice(0, -1)));
    const updates = target ? undefined : aliasUpdatesOf(changed, this.index, this.data);
    return !updates || (updates.length > 0 && updates);
  }

  private knownLevels(path: Path): number {
    return path.findLastIndex((_, level) => valueAt(this.data, path.slice(0, level + 1)) !== undefined) + 1;
  }

  /** Whether every anchor stays as and where it is, so that the edit has to look no further than its own entries. */
  private leavesAnchors({ op }: Edit, entries: readonly Entry[], isCopy: boolean, reachesAliases: boolean): boolean {
    const { index } = this;
    if (!index.isRegular) return false;
    if (op === 'rename') return true;
    const anchored = entries.filter((entry) => anchorIn(entry.props));
    const names = [...namesIn(entries)];
    if (op === 'move') return !anchored.length && (!names.length || (!reachesAliases && this.areUnique(names)));
    const [own] = entries;
    const isMerged = (): boolean => [...index.aliasesOf(own!)].some(mergeAround);
    return !anchored.length || (op === 'set' && !isCopy && anchored.at(-1) === own && !isMerged());
  }

  private areUnique(names: Iterable<string>): boolean {
    return [...names].every((name) => this.index.definitionsOf(name).length === 1);
  }

  private editAliases(edit: Edit, entries: readonly Entry[], perform: () => void): void {
    const { index } = this;
    const movesAliases = edit.op === 'move' && entries.some(aliasOf);
    if (edit.op !== 'rename') index.drop(entries);
    perform();
    if (!movesAliases) return;
    if (index.add(linksAt(this.root.at(destinationOf({ from: edit.path, to: edit.to })!)!))) return;
    const known = new Map<string, unknown>();
    for (const entry of this.anchors.entries) {
      const name = anchorIn(entry.props);
      if (name) known.set(name, index.read(entry));
    }
    this.passAnchorsOn(new Map(), (name) => known.get(name));
  }

  /** The common case of `editAnchors`, which needs no search of the document: one anchor moves or goes, and no alias. */
  private takeLoneAnchor(edit: Edit, definition: Entry, perform: () => void): void {
    const { index, root, context } = this;
    const name = anchorIn(definition.props)!;
    const first = [...index.aliasesOf(definition)].reduce<Entry | undefined>(
      (best, alias) => (best && compareEntries(best, alias) < 0 ? best : alias),
      undefined,
    );
    const data = first && index.read(definition);
    const rescued = first && this.anchors.fragmentAt(definition, data);
    perform();
    const moved =
      edit.op === 'move'
        ? linksAt(root.at(destinationOf({ from: edit.path, to: edit.to })!)!).find(({ props }) => anchorIn(props))
        : undefined;
    if (!first || (moved && compareEntries(moved, first) < 0)) return index.redefine(definition, name, moved);

    const value = moved ? this.anchors.fragmentAt(moved, data) : rescued!;
    const node = nodeOf(root, first);
    index.drop([first]);
    this.handOver(name, first, value, moved);
    index.redefine(definition, name, node.entry);
    if (moved) index.add([moved]);
    else {
      context.report.lostMarks.push(aliasMark(name));
      context.report.gainedMarks = context.report.gainedMarks.concat(marksAt(node));
    }
  }

  private editAnchors(edit: Edit, affected: () => Entry[], perform: () => void): void {
    const names = namesIn(affected());
    this.freeKeys();
    if (!names.size || edit.op === 'rename') {
      perform();
      return this.changedElsewhere();
    }
    this.disambiguate(names);
    // An alias that moved into an anchored value might come to contain itself.
    if (edit.op === 'move' && this.isInAnchor(edit.to)) this.writeOutAll(affected);
    const rescued = this.anchors.rescue(affected());
    const before = edit.op === 'move' ? this.anchors.read() : undefined;
    perform();
    this.keepMergesValid(rescued);
    this.passAnchorsOn(rescued, before && ((name) => before.get(name)!.data));
  }

  private writeCopy(path: Path, value: unknown, perform: () => void): void {
    const before = this.index;
    const hadAnchors = !!this.root.at(path) && linksAt(this.root.at(path)!).some(({ props }) => anchorIn(props));
    perform();
    const node = this.root.at(path)!;
    const inner = linksAt(node).filter((entry) => entry !== node.entry && anchorIn(entry.props));
    dropAnchors(inner);
    if (inner.length || hadAnchors) this.changedElsewhere();
    if (before === this.index) before.add(linksAt(node));
    // Inside an anchor, an alias might come to contain itself.
    const isSafe = before.isRegular && !this.isInAnchor(path) && !this.hasAnchor(path);
    if (isSafe && meansTheSame(node, dataOf(value, this.context), this.index)) return;
    writeWithoutLinks(node, value, this.context);
    this.changedElsewhere();
  }

  /** Invalidate the anchor index, and have the file's marks counted again. */
  private changedElsewhere(): void {
    this.indexes.forget(this.root);
    this.context.report.isWide = true;
  }

  private disambiguate(names: ReadonlySet<string>): void {
    if (!names.size || (this.index.isRegular && this.areUnique(names))) return;
    this.anchors.disambiguate(names);
    this.changedElsewhere();
  }

  private isInAnchor(path: Path): boolean {
    return [...path.keys()].some((length) => this.hasAnchor(path.slice(0, length)));
  }

  private hasAnchor(path: Path): boolean {
    return !!anchorIn(this.root.at(path)?.entry.props ?? '');
  }

  /**
   * Writes out the references on the way to `path`, until it has a `holder` of its own, or also an `entry`, or a
   * `sole entry` with no merged value behind it.
   */
  private own(path: Path, need: 'holder' | 'entry' | 'sole entry'): void {
    let node: PathNode | undefined = this.root;
    for (const [level, key] of path.entries()) {
      if (!node) return;
      if (aliasOf(node.entry) && isDirect(node.key)) this.writeOut(node);
      const isLast = level === path.length - 1;
      const holder = valueAt(this.data, path.slice(0, level));
      const merges = isMap(holder) && !Object.hasOwn(holder, MERGE_KEY) && node.kind === 'map' && node.child(MERGE_KEY);
      if (merges && childOf(holder, key) !== undefined && !(isLast && need === 'holder')) {
        // An override hides a merged key, but not the longer ones that start with it.
        const isSpread = (): boolean =>
          [node!.child(key), this.index.inherited(node!, key as string)].some(
            (one) => one && !one.keys.every(isDirect),
          );
        if (need === 'sole entry' && (isLast || isSpread())) this.dissolveMerge(node, holder, key as string);
        else if (!node.child(key)) {
          this.override(node, this.index.inherited(node, key as string)!, childOf(holder, key), {});
          this.warn(node.child(key)!, 'merge key', []);
        }
      }
      node = node.child(key);
    }
  }

  private override(map: PathNode, source: PathNode, data: unknown, position: { before?: PathNode }): void {
    const key = source.name;
    this.disambiguate(namesIn(linksAt(source)));
    this.spellOut(
      () => map.child(key),
      () => addChild(map, [key], Fragment.from(source, copy(data), 'moved').bare(), position, this.context),
    );
  }

  /** No override can hide a merged key, so all of them become the map's own. */
  private dissolveMerge(map: PathNode, data: unknown, key: string): void {
    if (!this.index.inherited(map, key)) return;
    const merge = map.child(MERGE_KEY)!;
    const complete = (own: PathNode, values: unknown, sourceOf: (name: string) => PathNode | undefined): void => {
      for (const [name, value] of Object.entries(values as object)) {
        const [child, source] = [own.child(name), sourceOf(name)];
        if (!child && source) this.override(own, source, value, own === map ? { before: merge } : {});
        else if (child && source && this.context.file.grammar.dottedKeys && isMap(value))
          complete(child, value, (inner) => source.child(inner));
      }
    };
    complete(map, data, (name) => this.index.inherited(map, name));
    const inside = linksAt(merge);
    this.warn(
      map,
      'merge key',
      inside.flatMap((entry) => aliasOf(entry) ?? []),
    );
    const anchored = inside.filter((entry) => anchorIn(entry.props));
    this.disambiguate(namesIn(anchored));
    const rescued = this.anchors.rescue(anchored);
    this.spellOut(
      () => map.child(MERGE_KEY),
      () => removeKeepingComments(merge, this.context),
    );
    if (anchored.length) this.passAnchorsOn(rescued);
  }

  private writeOut(node: PathNode): void {
    this.disambiguate(namesIn([node.entry]));
    const name = aliasOf(node.entry)!;
    const [definition] = this.index.definitionsOf(name);
    if (definition) this.disambiguate(namesIn(linkedEntries(definition)));
    const data = this.index.isRegular ? this.index.read(definition!) : this.anchors.read().get(name)!.data;
    this.spellOut(
      () => node,
      () => replace(node, definition ? this.anchors.fragmentAt(definition, data) : copy(data), this.context),
    );
    this.warn(node, 'alias', [name]);
  }

  /** Lets `write` put shared text at a node, or take a reference away. The original keeps its anchors. */
  private spellOut(nodeNow: () => PathNode | undefined, write: () => void): void {
    const { index } = this;
    const links = (node = nodeNow()): Entry[] => (node ? linksAt(node) : []);
    const before = marksAt(nodeNow());
    index.drop(links());
    write();
    dropAnchors(links());
    index.add(links());
    const [{ report }, after] = [this.context, marksAt(nodeNow())];
    report.lostMarks = report.lostMarks.concat(withoutMarks(before, after));
    report.gainedMarks = report.gainedMarks.concat(withoutMarks(after, before));
  }

  private warn({ path }: PathNode, cause: 'alias' | 'merge key', names: readonly string[]): void {
    this.context.report.warnings.push({ code: 'VALUE_WRITTEN_OUT', path, cause, marks: names.map(aliasMark) });
  }

  private writeOutAll(entries: () => Entry[]): void {
    for (;;) {
      const own = new Set(entries().map((entry) => anchorIn(entry.props)));
      const alias = entries().find((entry) => aliasOf(entry) && !own.has(aliasOf(entry)));
      if (!alias) return;
      this.writeOut(nodeOf(this.root, alias));
    }
  }

  /** A key that follows an anchor would change the paths under our feet, so links to and from keys are written out. */
  private freeKeys(): void {
    if (!this.index.hasKeyLinks) return;
    const keyed = this.anchors.entries.filter((entry) => keyAnchorOf(entry) || keyAliasOf(entry));
    this.disambiguate(namesIn(keyed));
    const anchors = new Set(keyed.map(keyAnchorOf));
    for (const entry of this.anchors.entries) {
      const key = entry.keys[0]!;
      if (keyAliasOf(entry)) key.text = this.context.spelling.spellKey(key.name as string, entry.parent);
      if (aliasOf(entry) && anchors.has(aliasOf(entry))) this.writeOut(nodeOf(this.root, entry));
    }
  }

  /** Only maps merge, so a merged map that gets a value of another kind gives its anchor up. */
  private keepMergesValid(rescued: ReadonlyMap<string, Fragment>): void {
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
  private passAnchorsOn(rescued: ReadonlyMap<string, Fragment>, dataOfAnchor?: (name: string) => unknown): void {
    this.changedElsewhere();
    for (let alias; (alias = firstDangling(this.anchors.entries));) {
      const name = aliasOf(alias)!;
      const later = this.anchors.definitionOf(name);
      const value = later && dataOfAnchor ? this.anchors.fragmentAt(later, dataOfAnchor(name)) : rescued.get(name);
      // Restored text may name an anchor that has gone, and the check then refuses it.
      if (!value) return;
      this.handOver(name, alias, value, later);
      this.keepFirstAnchors(alias);
    }
  }

  /** Writes an anchored value in place of an alias. `later`, where the anchor now is, becomes the alias. */
  private handOver(name: string, alias: Entry, value: Fragment, later: Entry | undefined): void {
    if (later) {
      setAnchor(later, undefined);
      replace(nodeOf(this.root, later), raw(`*${name}`), unreported(this.context));
    } else {
      this.context.report.droppedComments = without(this.context.report.droppedComments, value.comments);
      this.warn(nodeOf(this.root, mergeAround(alias)?.parent.owner ?? alias), 'alias', [name]);
    }
    replace(nodeOf(this.root, alias), value, this.context);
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

function firstDangling(entries: readonly Entry[]): Entry | undefined {
  const defined = new Set<string | undefined>([undefined]);
  return entries.find((entry) => !defined.add(keyAnchorOf(entry)).add(anchorIn(entry.props)).has(aliasOf(entry)));
}
