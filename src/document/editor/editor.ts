/** The edits of one document at literal paths: each is checked against the data, and only then made. */
import { EmendError, type ErrorCode } from '../basics/errors.js';
import { type Mark, shapesValue } from '../basics/marks.js';
import { OWN_VALUE } from '../basics/nest-keys.js';
import { sortedIndex } from '../basics/sequence.js';
import type { Path, Placement, RemoveOptions, SetOptions } from '../basics/types.js';
import {
  type DataMap,
  copy,
  describeValue,
  entriesOf,
  equal,
  float,
  isEmptyCollection,
  isFloat,
  isList,
  isMap,
  isRaw,
  kindOf,
  put,
  valueAt,
} from '../basics/values.js';
import { sortedRun } from '../blocks/enclosure.js';
import { keepsSorted } from '../blocks/markers.js';
import { readComment } from '../edits/comments.js';
import type { Edit } from '../edits/edit.js';
import { Fragment, type TransferMode, contentsOf } from '../edits/fragment.js';
import { needlessHeader } from '../edits/remove.js';
import { isFloatText } from '../habits/numbers.js';
import { nameIn } from '../matching/likeness.js';
import { printed } from '../paths/compare.js';
import type { Written } from '../paths/expand.js';
import { describePath, startsWith } from '../paths/path.js';
import { type Warning, changeFor } from '../paths/warnings.js';
import { marksAt } from '../tree/contents.js';
import type { ImpliedKeys } from '../tree/implied-keys.js';
import { isDirect } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { printEntry, valueText } from '../tree/print.js';
import { dataOf } from './accept.js';
import type { EditedFile } from './file.js';

type Unplaced<T> = T extends unknown ? Omit<T, 'document'> : never;

export class Editor implements Written {
  constructor(
    readonly file: EditedFile,
    readonly index: number,
  ) {}

  get data(): unknown {
    return this.file.data[this.index];
  }

  get root(): PathNode {
    return this.file.root(this.index);
  }

  private get impliedKeys(): ImpliedKeys | undefined {
    return this.file.syntax.file.grammar.impliedKeys;
  }

  get dottedKeys(): boolean | undefined {
    return this.file.syntax.file.grammar.dottedKeys;
  }

  /** The document's own data there: not to be changed, nor handed out. */
  valueAt(path: Path): unknown {
    return valueAt(this.data, path);
  }

  has(path: Path): boolean {
    return this.valueAt(path) !== undefined;
  }

  nodeAt(path: Path): PathNode | undefined {
    return this.root.at(path);
  }

  /** Whether the file spells the path, also if that defines nothing for now, as HOCON's `a = ${?A}` may. */
  defines(path: Path): boolean {
    return this.has(path) || (!!this.file.syntax.file.grammar.definesNothing && !!this.nodeAt(path));
  }

  /** Entries that add no data count too: a HOCON `include` is not to go with an object that seems empty. */
  childCount(path: Path): number {
    return Math.max(entriesOf(this.valueAt(path)).length, [...(this.nodeAt(path)?.members ?? [])].length);
  }

  keysOf(map: object, path: Path): string[] {
    const keys = Object.keys(map);
    // JavaScript lists the keys that look like indexes first.
    if (!this.file.disordered.has(map) && !/^\d+$/.test(keys[0] ?? '')) return keys;
    const written = (this.nodeAt(path)?.children ?? []).map((child) => child.name as string);
    const own = new Set(written.filter((name) => Object.hasOwn(map, name)));
    return [...keys.filter((key) => !own.has(key)), ...own];
  }

  /** A copy of the data there, in the file's order. With `exact`, whole floats are wrapped by `float`. */
  snapshot(path: Path, exact = false, value = this.valueAt(path)): unknown {
    if (isList(value)) return value.map((item, index) => this.snapshot([...path, index], exact, item));
    if (!isMap(value))
      return exact && Number.isInteger(value) && this.isFloatAt(path) ? float(value as number) : copy(value);
    const map: DataMap = {};
    for (const key of this.keysOf(value, path)) put(map, key, this.snapshot([...path, key], exact, value[key]));
    return map;
  }

  spellingAt(path: Path): string | undefined {
    const entry = this.nodeAt(path)?.entry;
    return entry?.kind === 'scalar' && /^[\w.+~:-]+$/.test(entry.value) ? entry.value : undefined;
  }

  marksAt(path: Path): Mark[] {
    return marksAt(this.nodeAt(path));
  }

  /** Whether the text of a scalar says more than its data. */
  hasSignificantSpelling(path: Path): boolean {
    const value = this.valueAt(path);
    const spelling = typeof value === 'string' || value === null ? undefined : this.spellingAt(path);
    return (!!spelling && spelling !== printed(value)) || this.marksAt(path).some(shapesValue);
  }

  dataOf(value: unknown, path: Path): unknown {
    return dataOf(value, this.file.syntax, path);
  }

  /** Where `value` goes when it is set at `path`: beside longer keys, a scalar or list is their key's own value. */
  pathFor(given: Path, value: unknown): Path {
    const path = this.folded(given, value);
    return this.impliedKeys?.pathFor?.(this, path, value) ?? path;
  }

  /** `path` with its last key in the letter case that the key of such a value has in the data. */
  folded(path: Path, value: unknown): Path {
    const [{ spelling }, name] = [this.file.syntax, path.at(-1)];
    return spelling.foldKey && typeof name === 'string'
      ? path.with(-1, spelling.foldKey(name, path.length - 1, isMap(value)))
      : path;
  }

  keyFor(path: Path, name: string, isMapKey: boolean): string {
    const { spelling } = this.file.syntax;
    if (!spelling.foldKey) return name;
    const ofMap = spelling.foldKey(name, path.length, true);
    if (isMapKey || this.has([...path, ofMap])) return ofMap;
    const ofValue = spelling.foldKey(name, path.length, false);
    return this.has([...path, ofValue]) && !isMap(this.valueAt([...path, ofValue])) ? ofValue : ofMap;
  }

  /** The items that one at `path` would join: those of a list, or the one value of a key that can be repeated. */
  itemsAt(path: Path): readonly unknown[] | undefined {
    const value = this.valueAt(path);
    return isList(value) ? value : this.impliedKeys?.itemsOf?.(value, path);
  }

  /** Where a new item goes in the list at `path`. */
  indexForItem(path: Path, item: unknown, { position }: Placement): { index: number; position?: 'sorted' } {
    const list = this.itemsAt(path);
    if (!list || position === 'first') return { index: 0 };
    const last = keepsSorted(this.file.syntax.file) ? this.nodeAt([...path, list.length - 1]) : undefined;
    const count = position === 'sorted' ? list.length : list.length && last && sortedRun(last.first)?.length;
    if (!count) return { index: list.length };
    const sortKey = (value: unknown): string => printed(nameIn(value)?.[1] ?? entriesOf(value)[0]?.[1] ?? value);
    return {
      index: list.length - count + sortedIndex(list.slice(-count).map(sortKey), sortKey(contentsOf(item))),
      position: 'sorted',
    };
  }

  /** Whether the format has a way to write a map or list like `value` with nothing in it. */
  canBeEmpty(path: Path, value: unknown): boolean {
    try {
      this.file.syntax.spelling.acceptAt?.(path, isList(value) ? [] : {});
      return true;
    } catch (error) {
      if (error instanceof EmendError) return false;
      throw error;
    }
  }

  /** Tells of something that changed nothing. */
  warn(warning: Warning): void {
    this.file.changes.push(changeFor(warning, this.index));
  }

  private isFloatAt(path: Path): boolean {
    const node = this.file.syntax.links?.originOf?.(this.root, path) ?? this.nodeAt(path);
    return isFloatText(node?.entry.value ?? '');
  }

  locate(path: Path): { line: number; column: number } | undefined {
    if (!this.has(path) || this.file.isMidEdit) return undefined;
    const [node] = this.root.nearest(path);
    const key = node.keys.findLast(({ entry }) => entry === node.mainEntry)!;

    return this.file.positionOf(key);
  }

  error(code: ErrorCode, reason: string, path: Path, at = path): EmendError {
    return new EmendError(code, reason, { file: this.file.options.file, path, ...this.locate(at) });
  }

  /** Whether the value there is nothing at all, and so may gain children. */
  isVacant(path: Path): boolean {
    const value = this.valueAt(path);
    if (value !== null && (path.length || !isEmptyCollection(value))) return false;
    const node = this.nodeAt(path);
    const { spelling } = this.file.syntax;
    return !!spelling.isVacant && (!node || (node.kind === 'scalar' && spelling.isVacant(node.entry)));
  }

  /** For a scalar that several branches of a template define, the value in each. */
  branchValues(path: Path): unknown[] | undefined {
    const { grammar } = this.file.syntax.file;
    const entries = grammar.mask ? (this.nodeAt(path)?.keys.map(({ entry }) => entry) ?? []) : [];
    if (entries.length < 2 || entries.some(({ kind }) => kind !== 'scalar')) return undefined;
    return entries.map((entry) => entriesOf(grammar.read(printEntry({ ...entry, below: '' }))[0])[0]![1]);
  }

  /** Whether writing `value` there would change nothing. */
  holds(path: Path, value: unknown): boolean {
    const old = this.valueAt(path);
    if (this.branchValues(path)?.some((one) => !equal(one, old))) return false;
    if (!equal(old, this.dataOf(value, path))) return false;
    if (isRaw(value)) {
      const entry = this.nodeAt(path)?.entry;
      return !!entry && entry.props + valueText(entry) === value.text;
    }
    if (isFloat(value)) return !Number.isSafeInteger(old) || this.isFloatAt(path);
    return typeof value !== 'bigint' || !this.isFloatAt(path);
  }

  apply(edit: Unplaced<Edit>): 1 {
    // With the spread first, V8 gives each edit a shape of its own, and every read of it is slow.
    const placed = { document: 0, ...edit };
    placed.document = this.index;
    this.file.apply(placed);
    return 1;
  }

  /** Throws unless a new entry can go at `path`, or the one that is at `from`. */
  checkRoom(path: Path, from?: Path): void {
    let holder = this.data;
    path.forEach((key, level) => {
      const at = path.slice(0, level);
      const wanted = typeof key === 'number' ? 'list' : 'map';
      if (wanted === 'list') holder = this.itemsAt(at) ?? holder;
      const gainsLongerKeys =
        this.impliedKeys?.keepsOwnValues &&
        wanted === 'map' &&
        typeof at.at(-1) === 'string' &&
        !(isList(holder) && from && startsWith(from, at));
      if (holder !== undefined && kindOf(holder) !== wanted && !gainsLongerKeys && !this.isVacant(at)) {
        throw this.error(
          'TYPE_MISMATCH',
          `Cannot write ${describePath(path)}: ${describePath(at)} is ${describeValue(holder)}, not a ${wanted}`,
          path,
          at,
        );
      }
      const length = isList(holder) ? holder.length : 0;
      if (typeof key === 'number' && (key < 0 || key > length)) {
        throw this.error(
          'BAD_PATH',
          `Cannot write ${describePath(path)}: ${describePath(at)} has ${length} items`,
          path,
          at,
        );
      }
      if (typeof key === 'string') this.file.syntax.spelling.acceptScalar(key);
      holder = valueAt(holder, [key]);
    });
  }

  add(path: Path, value: unknown, { before, after, position, comment }: SetOptions = {}, copyOf?: Path): number {
    this.checkRoom(path);
    const nested = this.dottedKeys && path.at(-1) === OWN_VALUE ? this.nestedAt(path.slice(0, -1)) : undefined;
    if (nested) this.replace(path.slice(0, -1), { [OWN_VALUE]: value, ...nested });
    else this.apply({ op: 'add', path, value, placement: { before, after, position }, copyOf });
    const entry = comment && this.nodeAt(path)?.mainEntry;
    // Its commented-out twin may have the same comment already.
    if (!entry || readComment(entry, 'above')?.includes(comment)) return 1;
    return this.apply({ op: 'comment', path, where: 'above', text: String(comment), isForNew: true });
  }

  /** The children of a map that is nested under its key. Only as longer keys can they stand beside that key's own value. */
  private nestedAt(path: Path): DataMap | undefined {
    const isNested =
      typeof path.at(-1) === 'string' && isMap(this.valueAt(path)) && this.nodeAt(path)?.keys.some(isDirect);
    return isNested ? ((this.fragmentAt(path, 'copied') as Fragment).unpack().value as DataMap) : undefined;
  }

  replace(path: Path, value: unknown): number {
    const { grammar } = this.file.syntax.file;
    if (!path.length && grammar.rootIsMap && !isMap(value))
      throw this.error('TYPE_MISMATCH', `A ${grammar.name} document is a map`, path);
    return this.apply({ op: 'set', path, value });
  }

  remove(path: Path, { prune, keepComments }: RemoveOptions = {}): number {
    this.needKey(path, 'remove');
    this.apply({ op: 'remove', path, comments: keepComments ? 'keep' : 'drop' });
    if (prune) this.prune(path, path.slice(0, -1), keepComments);
    return 1;
  }

  /** Removes `path` and its parents while they are empty. `removed` is the entry whose going emptied them. */
  prune(removed: Path, path: Path, keepComments?: boolean, rescue?: (path: Path) => void): void {
    for (let at = path; at.length && at.length < removed.length; at = at.slice(0, -1)) {
      if (isEmptyCollection(this.valueAt(at)) && !this.childCount(at)) {
        rescue?.(at);
        this.remove(at, { keepComments });
      } else if (this.has(at)) {
        const node = this.nodeAt(at);
        if (node && needlessHeader(node)) this.apply({ op: 'removeHeader', path: at });
        return;
      }
    }
  }

  needKey(path: Path, verb: string): void {
    if (!path.length) throw this.error('BAD_PATH', `Cannot ${verb} the root`, path);
  }

  /** The entry there, ready to be written elsewhere. */
  fragmentAt(path: Path, mode: TransferMode = 'foreign'): unknown {
    this.file.catchUp();
    const data = this.snapshot(path);
    const referenced = this.file.syntax.links?.referencedText?.(this.root, path, data, mode);
    const node = this.nodeAt(path) ?? referenced?.origin;
    return node ? Fragment.from(node, data, mode, 'own', referenced) : data;
  }
}
