/** Gives a path entries of its own, where its value comes through a substitution or a concatenation. */
import type { Path } from '../../document/basics/types.js';
import { childOf, isList, isMap, raw, valueAt } from '../../document/basics/values.js';
import { add } from '../../document/edits/add.js';
import type { Edit } from '../../document/edits/edit.js';
import type { InsertionPoint } from '../../document/edits/insertion-point.js';
import { replace } from '../../document/edits/replace.js';
import type { Context } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { samePath, startsWith } from '../../document/paths/path.js';
import { type Entry, compareEntries, isDirect } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { newItem } from '../../document/tree/spans.js';
import { isJoined, partsIn, textOfParts } from './joined.js';
import { setValueText } from './outline.js';
import { ReferencedItems, isAppendedBySign } from './referenced-items.js';
import { type References, isKeyPath } from './references.js';
import { substitutionText } from './spell.js';
import { onlySubstitutions, substitutionMark } from './substitutions.js';

/**
 * What an edit needs at its path:
 * - `override`, `insert`: only a way to write there, over the old value or before it;
 * - `entry`: an entry, which may in turn be a reference;
 * - `sole`: entries that are all there is to the value, so that it goes where they go.
 */
type Need = 'override' | 'insert' | 'entry' | 'sole';

/** A map that another takes keys from. */
interface Referent {
  /** The definition that names it, and whether it does so after its own keys. */
  entry: Entry;
  isAfter: boolean;
  from: string[];
}

export class Inherited {
  constructor(
    private readonly root: PathNode,
    private readonly data: unknown,
    private readonly references: References,
    private readonly context: Context,
  ) {}

  ownPath({ op, path }: Edit): void {
    this.own(
      path,
      op === 'add' ? 'insert' : op === 'set' ? 'override' : op === 'comment' ? 'entry' : 'sole',
      op === 'add',
    );
  }

  ownTarget(edit: Edit): void {
    const { op, path } = edit;
    if (op !== 'move' || startsWith(edit.to, path)) return;
    const [index, list] = [edit.to.at(-1), path.slice(0, -1)];
    const isForward = samePath(list, edit.to.slice(0, -1)) && typeof index === 'number' && index > Number(path.at(-1));
    const to = isForward ? edit.to.with(-1, index + 1) : edit.to;
    this.own(to, startsWith(path, to) ? 'override' : 'insert');
    // Only one of the arrays in a concatenation is in the tree at a time.
    if (!this.root.at(path)) this.writeOut(path.slice(0, path.length - this.root.nearest(path)[1].length));
  }

  /** The way to add a last item as `list += item`, if the edit is one that calls for that. */
  appendsBySign(edit: Edit): (() => void) | undefined {
    const path = edit.path.slice(0, -1);
    if (edit.op !== 'add' || !this.isSigned(this.root.at(path), path, edit.path.at(-1))) return undefined;
    const [parent, names] = this.root.nearest(path.slice(0, -1) as string[]);
    return () =>
      addChild(
        parent,
        [...names, path.at(-1) as string, newItem()],
        edit.value,
        { after: this.root.at(path) },
        this.context,
      );
  }

  /** The reference implementation has no `+=` inside lists. */
  private isSigned(list: PathNode | undefined, path: Path, index: unknown): boolean {
    const items = valueAt(this.data, path);
    if (!isList(items) || index !== items.length || !path.length || !isKeyPath(path)) return false;
    return !list || isAppendedBySign(list, items, this.data);
  }

  private own(path: Path, need: Need, maySign = false): void {
    for (const [level, key] of path.entries()) {
      const at = path.slice(0, level);
      const [node, holder] = [this.root.at(at), valueAt(this.data, at)];
      if (!node) return;
      if (typeof key === 'string') {
        if (isMap(holder) || holder === undefined) this.ownKeys(node, at, path.slice(level), need);
      } else if (isList(holder) && !(maySign && level === path.length - 1 && this.isSigned(node, at, key))) {
        const isNew = key === holder.length || (need === 'insert' && level === path.length - 1);
        const items = new ReferencedItems(node, at, this.data, this.references, this.context);
        if (!items.own(key, isNew)) this.writeOut(at);
      }
    }
  }

  private ownKeys(map: PathNode, path: Path, rest: Path, need: Need): void {
    if (!map.keys.some(isJoined)) return;
    const definitions = this.mergedDefinitions(map);
    if (!definitions) return this.writeOut(path);
    const opaque = definitions.filter((entry) => entry.kind === 'scalar');
    // `${base}` becomes `${base} {}`, which has room for keys.
    for (const entry of opaque) Object.assign(entry, { props: `${entry.value} `, value: '{}', kind: 'map' });
    if (opaque.length) map.reset();

    const listAt = rest.findIndex((key) => typeof key === 'number');
    const keys = (listAt < 0 ? rest : rest.slice(0, listAt)) as string[];
    const referents = definitions.flatMap((entry) => this.referentsOf(entry, path).reverse());
    const supplying = referents.filter(({ from }) => supplies(valueAt(this.data, from), keys));
    const own = map.at(keys);
    const hides = ({ entry, isAfter }: Referent): boolean => isAfter || (!!own && compareEntries(own.entry, entry) < 0);
    const inTheWay = supplying.filter((referent) => hides(referent) || (need === 'sole' && listAt < 0));
    for (const entry of new Set(inTheWay.map((referent) => referent.entry))) this.spellOut(map, path, entry);

    const referent = supplying[0];
    if (own || !referent || inTheWay.length || (listAt < 0 && need !== 'entry')) return;
    const value = valueAt(this.data, [...path, ...keys]);
    const room = isList(value) && rest[listAt] === value.length ? ' []' : '';
    const text = substitutionText([...referent.from, ...keys]) + room;
    this.references.changing(path, () => add(map, keys, raw(text), {}, this.context));
  }

  /** The entries that add up to a map, the last first; nothing if one is a concatenation that cannot be looked into. */
  private mergedDefinitions(map: PathNode): Entry[] | undefined {
    const merged: Entry[] = [];
    const isAlone = map.keys.every(
      (key) => isDirect(key) && this.context.file.grammar.definesNothing!(key.entry.value),
    );
    for (const { entry } of map.keys.filter(isDirect).reverse()) {
      if (!isAlone && this.context.file.grammar.definesNothing!(entry.value)) continue;
      const sources = entry.kind === 'scalar' ? onlySubstitutions(entry.value) : undefined;
      const isObject = sources?.some(({ path }) => isMap(valueAt(this.data, path))) || isAlone;
      if (entry.kind === 'scalar' && !sources && /^(?:\$\{[^}]*\}\s*)*\{/.test(entry.value)) return undefined;
      if (entry.kind !== 'map' && !isObject) break;
      merged.push(entry);
      if (isAlone) break;
    }
    return merged;
  }

  private referentsOf(entry: Entry, path: Path): Referent[] {
    const parts = partsIn(entry);
    const own = parts.findIndex(({ isOwn }) => isOwn);
    return parts.flatMap(({ from }, index) =>
      from && !samePath(from, path) && isMap(valueAt(this.data, from)) ? { entry, from, isAfter: index > own } : [],
    );
  }

  /** Turns `${base} {}` into `{ key = ${base.key} }`, so that each key can be edited alone and still follows its source. */
  private spellOut(map: PathNode, path: Path, entry: Entry): void {
    const referents = this.referentsOf(entry, path);
    const isKept = (from: string[] | undefined): boolean => !from || !referents.some((one) => samePath(one.from, from));
    this.references.changing(path, () => {
      setValueText(
        entry,
        textOfParts(
          entry,
          partsIn(entry).filter(({ from }) => isKept(from)),
        ),
      );
      map.reset();
      const inside = open(entry);
      const own = [...inside.entries];
      if (!own.length) this.context.spelling.makeRoom(entry, valueAt(this.data, path), true);
      const isReplaced = (name: string): boolean =>
        !isMap(valueAt(this.data, [...path, name])) &&
        own.some(
          (field) =>
            field.keys.length === 1 && field.keys[0]!.name === name && !(field.props + field.value).includes('${'),
        );
      for (const { from, isAfter } of referents) {
        for (const name of Object.keys(valueAt(this.data, from) as object).filter(
          (key) => isAfter || !isReplaced(key),
        )) {
          const index = inside.entries.length - (isAfter ? 0 : own.length);
          const point: InsertionPoint = { collection: inside, index, prefix: [], side: isAfter ? 'last' : 'before' };
          addChild(map, [name], raw(substitutionText([...from, name])), { point }, this.context);
        }
      }
      map.reset();
    });
    for (const { from } of referents) {
      const marks = [substitutionMark(substitutionText(from))];
      this.context.report.warnings.push({ code: 'VALUE_WRITTEN_OUT', path, cause: 'keys', marks });
    }
  }

  private writeOut(path: Path): void {
    const value = this.references.writable(path);
    this.references.changing(path, () => replace(this.root.at(path)!, value, this.context));
    this.context.report.warnings.push({ code: 'VALUE_WRITTEN_OUT', path, cause: 'concatenation', marks: [] });
  }
}

/** Whether `value` has something at `keys`, or something other than a map on the way there. */
function supplies(value: unknown, keys: readonly string[]): boolean {
  if (!keys.length || !isMap(value)) return value !== undefined;
  return supplies(childOf(value, keys[0]!), keys.slice(1));
}
