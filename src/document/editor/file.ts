/** One file being edited: its tree and its data side by side, and the edits that led to both. */
import { dataOf } from './accept.js';
import { type Edit, targetOf } from '../edits/edit.js';
import { perform } from '../edits/perform.js';
import { type Frame, frameOf, withoutBom } from '../basics/frame.js';
import { shifted } from '../paths/expand.js';
import { addData, moveData, removeData, setData } from './model.js';
import { startsWith } from '../paths/path.js';
import type { Report, Syntax } from '../edits/syntax.js';
import { cutFile } from '../tree/cut.js';
import type { Collection } from '../tree/nodes.js';
import { Place } from '../tree/place.js';
import { printCollection } from '../tree/print.js';
import type { Change, ParseOptions, Path } from '../basics/types.js';
import { isEmptyCollection, isMap, valueAt } from '../basics/values.js';
import { readBack, verifyComments, verifyData } from './verify.js';

export class EditedFile {
  /** The data of each document. */
  data: unknown[];
  readonly changes: Change[] = [];
  /** Maps whose keys may no longer be in the file's order. */
  readonly disordered = new WeakSet<object>();
  /** How often an edit reached other paths through references, so that `data` was read anew. */
  rereads = 0;

  private readonly frame: Frame;
  private tree: { file: Collection; roots: Place[] } | undefined;
  edits: Edit[] = [];
  /** Comments that may be missing from the result. */
  private excused: string[] = [];
  private sourceComments: string[] | undefined;
  private original: unknown[] | undefined;
  private checked: string | undefined;
  isMidEdit = false;

  constructor(
    readonly source: string,
    readonly syntax: Syntax,
  ) {
    this.data = syntax.read(withoutBom(source));
    this.frame = frameOf(source);
    this.checked = source;
  }

  get options(): ParseOptions {
    return this.syntax.options;
  }

  get mayHaveComments(): boolean {
    return !!this.syntax.commentMarker;
  }

  /** The comments of a text in this file's format. */
  commentsIn(text: string): string[] {
    return this.syntax.findComments(withoutBom(text));
  }

  /** The data as they were before any edit. */
  get sourceData(): unknown[] {
    return (this.original ??= this.syntax.read(withoutBom(this.source)));
  }

  root(document: number): Place {
    if (!this.tree) {
      const file = cutFile(this.frame.lines, this.syntax.roots(this.frame.lines), this.syntax);
      this.tree = { file, roots: file.entries.map(({ keys }) => new Place(undefined, keys[0]!.name, [...keys])) };
    }
    return this.tree.roots[document]!;
  }

  /** The tree's text as it stands, unchecked. */
  print(): string {
    return this.frame.restore(this.tree ? printCollection(this.tree.file) : this.frame.lines);
  }

  toString(): string {
    if (this.checked !== undefined) return this.checked;
    const { syntax } = this;
    this.sourceComments ??= syntax.findComments(withoutBom(this.source));
    const text = this.print();
    verifyData(this.data, readBack(withoutBom(text), syntax), syntax);
    verifyComments(this.sourceComments, syntax.findComments(withoutBom(text)), this.excused, syntax);
    return (this.checked = text);
  }

  /** Runs `work`, and if it throws, takes back the edits that it made. */
  atomically<T>(work: () => T): T {
    const count = this.edits.length;
    try {
      return work();
    } catch (error) {
      this.rewind(count);
      throw error;
    }
  }

  /** Failures are rare, so rather than keep a way back from every edit, the earlier ones are made again. */
  private rewind(count: number): void {
    if (this.edits.length === count && !this.isMidEdit) return;
    const kept = this.edits.slice(0, count);
    Object.assign(this, { tree: undefined, edits: [], excused: [], checked: this.source, isMidEdit: false });
    this.data = this.syntax.read(withoutBom(this.source));
    this.changes.length = 0;
    for (const edit of kept) this.apply(edit);
  }

  apply(edit: Edit): void {
    const { syntax } = this;
    const written = 'value' in edit ? dataOf(edit.value, syntax, edit.path) : undefined;
    this.isMidEdit = true;
    this.checked = undefined;
    const root = this.root(edit.document);
    const data = this.data[edit.document];
    const report: Report = { droppedComments: [], warnings: [] };
    let absorbed: string[] = [];
    const editTree = (): void => {
      absorbed = perform(edit, root, data, report);
    };
    const reachedOthers = syntax.links ? syntax.links.around(edit, root, data, report, editTree) : editTree();
    this.editData(edit, written);
    if (reachedOthers) this.reread();

    for (const comment of [...report.droppedComments, ...absorbed]) this.excused.push(comment);
    this.changes.push(describe(edit, report));
    this.edits.push(edit);
    this.isMidEdit = false;
  }

  private editData(edit: Edit, written: unknown): void {
    if (edit.op === 'comment') return;
    const { data } = this;
    const path = [edit.document, ...edit.path];
    if (edit.op === 'set') return setData(data, path, written);
    if (edit.op === 'remove' || edit.op === 'commentOut') {
      removeData(data, path);
      return this.dropUnspelled(path.slice(0, -1));
    }
    const target = edit.op === 'add' ? path : [edit.document, ...targetOf(edit)!];
    const insertion = insertionPoint(data, target);
    const holder = valueAt(data, insertion.slice(0, -1));
    if (isMap(holder)) this.disordered.add(holder);
    if (edit.op === 'add') return addData(data, path, written);
    moveData(data, path, target);
    if (edit.op === 'move' && !startsWith(path, target)) this.dropUnspelled(shifted(path.slice(0, -1), insertion, 1));
  }

  /** A map that was only ever a part of longer keys goes with the last of them. */
  private dropUnspelled(path: Path): void {
    if (this.root(path[0] as number).at(path.slice(1)) || !isEmptyCollection(valueAt(this.data, path))) return;
    removeData(this.data, path);
    this.dropUnspelled(path.slice(0, -1));
  }

  private reread(): void {
    const actual = readBack(withoutBom(this.print()), this.syntax);
    verifyData(this.data, actual, this.syntax, ([document, ...path]) => {
      return path.length > 0 && this.syntax.links!.borrows(this.root(document as number).nearest(path)[0]);
    });
    this.data = actual;
    this.rereads++;
  }
}

/** `path` up to its first key that does not exist, or all of it. */
export function insertionPoint(data: unknown, path: Path): Path {
  const missing = path.findIndex((_, level) => valueAt(data, path.slice(0, level + 1)) === undefined);
  return missing < 0 ? path : path.slice(0, missing + 1);
}

function describe(edit: Edit, { droppedComments, warnings }: Report): Change {
  const to = targetOf(edit);
  const { op, path, document } = edit;
  return {
    op,
    path,
    ...(to && { to }),
    ...(document > 0 && { document }),
    droppedComments,
    warnings: [...new Set(warnings)],
  };
}
