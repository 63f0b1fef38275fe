/** The edits of one document at literal paths: each is checked against the data, and only then made. */
import { dataOf, describeValue } from './accept.js';
import { Carried } from './edits/carried.js';
import type { Edit } from './edits/edit.js';
import { EmendError, type ErrorCode, positionAt } from './errors.js';
import { type EditedFile, insertionPoint } from './file.js';
import { withoutBom } from './frame.js';
import { shifted } from './match.js';
import { describePath, samePath, startsWith } from './path.js';
import { isFloatText } from './style/numbers.js';
import type { Place } from './tree/place.js';
import { valueText } from './tree/print.js';
import type { MoveOptions, Path, Placement, RemoveOptions, RenameOptions } from './types.js';
import {
  type DataMap,
  copy,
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
} from './values.js';

type Unplaced<T> = T extends unknown ? Omit<T, 'document'> : never;

export class Editor {
  constructor(
    readonly file: EditedFile,
    readonly index: number,
  ) {}

  get data(): unknown {
    return this.file.data[this.index];
  }

  /** The document's own data there: not to be changed, nor handed out. */
  valueAt(path: Path): unknown {
    return valueAt(this.data, path);
  }

  has(path: Path): boolean {
    return this.valueAt(path) !== undefined;
  }

  placeAt(path: Path): Place | undefined {
    return this.file.root(this.index).at(path);
  }

  keysOf(map: object, path: Path): string[] {
    const keys = Object.keys(map);
    // JavaScript lists the keys that look like indexes first.
    if (!this.file.disordered.has(map) && !/^\d+$/.test(keys[0] ?? '')) return keys;
    const written = (this.placeAt(path)?.children ?? []).map((child) => child.name as string);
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

  private isFloatAt(path: Path): boolean {
    return isFloatText(this.placeAt(path)?.entry.value ?? '');
  }

  locate(path: Path): { line: number; column: number } | undefined {
    if (!this.has(path)) return undefined;
    const [place] = this.file.root(this.index).nearest(path);
    const key = place.keys.findLast(({ entry }) => entry === place.mainEntry)!;
    // The tree keeps no offsets, so the key is marked and looked for in the printed text.
    const [marked, mark] = [key.text || !place.parent ? key : key.entry.keys[0]!, '\0\uffff\0'];
    const { text } = marked;
    marked.text = mark + text;
    const printed = withoutBom(this.file.print());
    marked.text = text;
    return positionAt(printed, printed.indexOf(mark));
  }

  error(code: ErrorCode, reason: string, path: Path, at = path): EmendError {
    return new EmendError(code, reason, { file: this.file.syntax.options.file, path, ...this.locate(at) });
  }

  /** Whether the value there is nothing at all, and so may gain children. */
  isVacant(path: Path): boolean {
    const value = this.valueAt(path);
    if (value !== null && (path.length || !isEmptyCollection(value))) return false;
    const place = this.placeAt(path);
    return (
      !!this.file.syntax.isVacant && (!place || (place.kind === 'scalar' && this.file.syntax.isVacant(place.entry)))
    );
  }

  /** Whether writing `value` there would change nothing. */
  holds(path: Path, value: unknown): boolean {
    const old = this.valueAt(path);
    if (!equal(old, dataOf(value, this.file.syntax))) return false;
    if (isRaw(value))
      return (
        !!this.placeAt(path) && this.placeAt(path)!.entry.props + valueText(this.placeAt(path)!.entry) === value.text
      );
    if (isFloat(value)) return !Number.isSafeInteger(old) || this.isFloatAt(path);
    return typeof value !== 'bigint' || !this.isFloatAt(path);
  }

  apply(edit: Unplaced<Edit>): 1 {
    this.file.apply({ ...edit, document: this.index });
    return 1;
  }

  /** Throws unless a new entry can go at `path`. */
  private checkRoom(path: Path): void {
    let holder = this.data;
    path.forEach((key, level) => {
      const at = path.slice(0, level);
      const wanted = typeof key === 'number' ? 'list' : 'map';
      if (holder !== undefined && kindOf(holder) !== wanted && !this.isVacant(at)) {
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
      if (typeof key === 'string') this.file.syntax.acceptScalar(key);
      holder = valueAt(holder, [key]);
    });
  }

  add(path: Path, value: unknown, { before, after }: Placement = {}): number {
    this.checkRoom(path);
    return this.apply({ op: 'add', path, value, placement: { before, after } });
  }

  replace(path: Path, value: unknown): number {
    const { syntax } = this.file;
    if (!path.length && syntax.rootIsMap && !isMap(value))
      throw this.error('TYPE_MISMATCH', `A ${syntax.name} document is a map`, path);
    return this.apply({ op: 'set', path, value });
  }

  remove(path: Path, { prune, keepComments }: RemoveOptions = {}): number {
    this.needKey(path, 'remove');
    this.apply({ op: 'remove', path, comments: keepComments ? 'keep' : 'drop' });
    if (prune) this.prune(path, path.slice(0, -1), keepComments);
    return 1;
  }

  /** Removes `path` and its parents while they are empty. `removed` is the entry whose going emptied them. */
  private prune(removed: Path, path: Path, keepComments?: boolean): void {
    for (let at = path; at.length && at.length < removed.length; at = at.slice(0, -1)) {
      if (isEmptyCollection(this.valueAt(at))) this.remove(at, { keepComments });
      else if (this.has(at)) return;
    }
  }

  needKey(path: Path, verb: string): void {
    if (!path.length) throw this.error('BAD_PATH', `Cannot ${verb} the root`, path);
  }

  /** Deals with an entry that is in the way. Returns whether the source is still to go there. */
  private clear(target: Path, source: Path, { ifExists = 'error' }: RenameOptions): boolean {
    if (typeof target.at(-1) === 'number' || !this.has(target)) return true;
    // The same edit at an anchor has just brought the key here, and the source is its override.
    if (
      !this.placeAt(target) &&
      this.placeAt(source) &&
      valueAt(this.file.sourceData[this.index], target) === undefined
    )
      return true;
    if (ifExists === 'overwrite' || ifExists === 'keep') return ifExists === 'overwrite';
    throw this.error(
      'KEY_EXISTS',
      `Cannot put ${describePath(source)} at ${describePath(target)}, which exists`,
      target,
    );
  }

  /** Removes an entry that another is about to replace. A merged value needs no removing: the new entry hides it. */
  private displace(path: Path): void {
    const isMerged = !this.placeAt(path) && this.placeAt(path.slice(0, -1))?.kind === 'map';
    if (!isMerged) this.remove(path);
  }

  rename(path: Path, key: string, options: RenameOptions): number {
    this.needKey(path, 'rename');
    if (typeof path.at(-1) === 'number')
      throw this.error('TYPE_MISMATCH', `${describePath(path)} is a list item, and has no key`, path);
    const target = path.with(-1, key);
    if (samePath(path, target)) return 0;
    this.checkRoom(target);
    if (!this.clear(target, path, options)) return this.remove(path);
    if (this.has(target)) this.displace(target);
    return this.apply({ op: 'rename', path, key });
  }

  move(path: Path, to: Path, options: MoveOptions): number {
    this.needKey(path, 'move');
    const placement = { before: options.before, after: options.after };
    const isReorder = samePath(path.slice(0, -1), to.slice(0, -1)) && typeof to.at(-1) === 'number';
    if (isReorder) this.checkRoom(to.with(-1, (to.at(-1) as number) + 1));
    if (samePath(path, to)) return 0;
    if (startsWith(to, path)) return this.moveDown(path, to);
    if (startsWith(path, to)) return this.moveUp(path, to, options);

    this.checkRoom(to);
    if (!this.clear(to, path, options)) return this.remove(path, { prune: options.prune });
    if (typeof to.at(-1) === 'string' && this.has(to)) {
      const keys = this.keysOf(this.valueAt(to.slice(0, -1)) as object, to.slice(0, -1));
      placement.before ??= placement.after ? undefined : keys[keys.indexOf(to.at(-1) as string) + 1];
      this.displace(to);
    }
    const parent = shifted(path.slice(0, -1), insertionPoint(this.data, to), 1);
    this.apply({ op: 'move', path, to, placement });
    if (options.prune) this.prune(path, parent);
    return 1;
  }

  private moveDown(path: Path, to: Path): number {
    const rest = to.slice(path.length);
    const isWrapping = rest.every((key) => typeof key === 'string' || key === 0);
    if (!isWrapping) throw this.error('BAD_PATH', `Cannot move ${describePath(path)} into itself`, to, path);
    for (const key of rest) if (typeof key === 'string') this.file.syntax.acceptScalar(key);
    return this.apply({ op: 'move', path, to, placement: {} });
  }

  private moveUp(path: Path, to: Path, options: MoveOptions): number {
    this.needKey(to, 'replace');
    const holders = path.slice(to.length).map((_, level) => this.valueAt(path.slice(0, to.length + level)));
    const isAllThatIsThere = holders.every((holder) => entriesOf(holder).length === 1);
    if (!isAllThatIsThere && options.ifExists === 'keep') return this.remove(path, { prune: options.prune });
    if (!isAllThatIsThere && options.ifExists !== 'overwrite') {
      throw this.error('KEY_EXISTS', `Cannot put ${describePath(path)} at ${describePath(to)}, which holds more`, to);
    }
    return this.apply({ op: 'move', path, to, placement: {} });
  }

  /** The entry there, ready to be written into another document. */
  carry(path: Path): unknown {
    const [place, data] = [this.placeAt(path), this.snapshot(path)];
    return place ? Carried.from(place, data, true) : data;
  }

  moveInto(other: Editor, path: Path, to: Path, options: MoveOptions): number {
    this.needKey(path, 'move');
    other.needKey(to, 'replace');
    if (!other.clear(to, path, options)) return this.remove(path, { prune: options.prune });
    if (typeof to.at(-1) === 'string' && other.has(to)) other.displace(to);
    other.add(to, this.carry(path), options);
    this.apply({ op: 'remove', path, comments: 'carried' });
    if (options.prune) this.prune(path, path.slice(0, -1));
    return 1;
  }
}
