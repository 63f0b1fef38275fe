/** The edits of one document at literal paths: each is checked against the data, and only then made. */
import { dataOf, describeValue } from './accept.js';
import { Carried } from '../edits/carried.js';
import { readComment } from '../edits/comments.js';
import type { Edit } from '../edits/edit.js';
import { EmendError, type ErrorCode, positionAt } from '../basics/errors.js';
import type { EditedFile } from './file.js';
import { withoutBom } from '../basics/frame.js';
import { describePath } from '../paths/path.js';
import { move, rename } from './relocate.js';
import { isFloatText } from '../habits/numbers.js';
import type { Place } from '../tree/place.js';
import { valueText } from '../tree/print.js';
import type { MoveOptions, Path, RemoveOptions, RenameOptions, SetOptions } from '../basics/types.js';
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
} from '../basics/values.js';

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

  /** Whether the file spells the path, also if that defines nothing for now, as HOCON's `a = ${?A}` may. */
  defines(path: Path): boolean {
    return this.has(path) || (!!this.file.syntax.isDormant && !!this.placeAt(path));
  }

  /** Entries that add no data count too: a HOCON `include` is not to go with an object that seems empty. */
  childCount(path: Path): number {
    return Math.max(entriesOf(this.valueAt(path)).length, [...(this.placeAt(path)?.members ?? [])].length);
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
    if (!this.has(path) || this.file.isMidEdit) return undefined;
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
    if (!equal(old, dataOf(value, this.file.syntax, path))) return false;
    if (isRaw(value)) {
      const entry = this.placeAt(path)?.entry;
      return !!entry && entry.props + valueText(entry) === value.text;
    }
    if (isFloat(value)) return !Number.isSafeInteger(old) || this.isFloatAt(path);
    return typeof value !== 'bigint' || !this.isFloatAt(path);
  }

  apply(edit: Unplaced<Edit>): 1 {
    this.file.apply({ ...edit, document: this.index });
    return 1;
  }

  /** Throws unless a new entry can go at `path`. */
  checkRoom(path: Path): void {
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

  add(path: Path, value: unknown, { before, after, comment }: SetOptions = {}): number {
    this.checkRoom(path);
    this.apply({ op: 'add', path, value, placement: { before, after } });
    const entry = comment && this.placeAt(path)?.mainEntry;
    // Its commented-out twin may have the same comment already.
    if (!entry || readComment(entry, 'above')?.includes(comment)) return 1;
    return this.apply({ op: 'comment', path, where: 'above', text: String(comment), isForNew: true });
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
  prune(removed: Path, path: Path, keepComments?: boolean): void {
    for (let at = path; at.length && at.length < removed.length; at = at.slice(0, -1)) {
      if (isEmptyCollection(this.valueAt(at)) && !this.childCount(at)) this.remove(at, { keepComments });
      else if (this.has(at)) return;
    }
  }

  needKey(path: Path, verb: string): void {
    if (!path.length) throw this.error('BAD_PATH', `Cannot ${verb} the root`, path);
  }

  rename(path: Path, key: string, options: RenameOptions): number {
    return rename(this, path, key, options);
  }

  move(path: Path, to: Path, options: MoveOptions, into: Editor = this): number {
    return move(this, path, into, to, options);
  }

  /** The entry there, ready to be written into another document. */
  carry(path: Path): unknown {
    const [place, data] = [this.placeAt(path), this.snapshot(path)];
    return place ? Carried.from(place, data, true) : data;
  }
}
