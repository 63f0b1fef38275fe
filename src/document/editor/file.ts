/** One file being edited: its tree and its data side by side, and the edits that led to both. */
import { withCause } from '../basics/causes.js';
import { type Frame, frameOf, withoutBom } from '../basics/frame.js';
import { LARGE_TEXT, withinEngineLimits } from '../basics/limits.js';
import { type Mark, withoutMarks } from '../basics/marks.js';
import type { Change, ParseOptions, Path } from '../basics/types.js';
import { equal, isEmptyCollection, isMap, kindOf, valueAt, without } from '../basics/values.js';
import { hasMarkers } from '../blocks/markers.js';
import { type Edit, endsOf, isAboutComments, targetOf } from '../edits/edit.js';
import { fragmentComments } from '../edits/fragment.js';
import { perform } from '../edits/perform.js';
import { type Report, newReport } from '../edits/report.js';
import { type Syntax, contextOf } from '../edits/syntax.js';
import { shifted } from '../paths/expand.js';
import { MoveLog } from '../paths/move-log.js';
import { startsWith } from '../paths/path.js';
import { destinationOf, movesIn } from '../paths/relocation.js';
import { marksAt } from '../tree/contents.js';
import { cutFile } from '../tree/cut.js';
import type { DocumentState } from '../tree/implied-keys.js';
import { type Collection, type Key, isRoot, startsLine } from '../tree/nodes.js';
import { PathNode, assignImpliedKeys } from '../tree/path-node.js';
import { Positions } from '../tree/positions.js';
import { printCollection } from '../tree/print.js';
import { dataOf } from './accept.js';
import { LossTracker } from './loss-tracker.js';
import { addData, firstMissing, moveData, removeData, setData } from './model.js';
import { readBack, verifyComments, verifyData, verifyMarkers, verifyMarks } from './verify.js';

/** Lets the holder of a document see each call, whichever view or function it came through. */
export interface CallObserver {
  /** May throw, to refuse the call. */
  before(): void;
  /** For a call that made edits. May throw, to take them back. */
  check(): void;
  after(edits: Edit[]): void;
}

export class EditedFile {
  readonly syntax: Syntax;
  observer: CallObserver | undefined;
  /** Converts another file to this one's format, and there moves what is at `from` to `to`. */
  retype: ((other: EditedFile, from: Path, to: Path) => EditedFile) | undefined;
  /** The data of each document; nothing for one that was removed. */
  data: unknown[];
  readonly changes: Change[] = [];
  /** Maps whose keys may no longer be in the file's order. */
  readonly disordered = new WeakSet<object>();
  /** How often an edit reached other paths through references. */
  rereads = 0;
  edits: Edit[] = [];
  /** Where entries went, for the views that follow them. */
  readonly moveLog = new MoveLog();
  isMidEdit = false;
  private frame: Frame;
  readonly losses: LossTracker;
  private tree: { file: Collection; roots: PathNode[] } | undefined;
  private original: unknown[] | undefined;
  private checked: string | undefined;
  private positions: Positions | undefined;
  private isInCall = false;
  /** How many edits there were at the end of each call that made some. */
  private callEnds = [0];

  constructor(
    readonly source: string,
    private readonly syntaxOf: (text: string) => Syntax,
  ) {
    const syntax = (this.syntax = syntaxOf(withoutBom(source)));
    this.data = this.read();
    syntax.links?.watch?.(() => this.data);
    this.frame = this.frameOf(source);
    this.losses = new LossTracker(syntax.file);
    this.checked = source;
  }

  /** A text as the parser and the tree are to see it. */
  private hide(text: string): string {
    return this.syntax.file.grammar.mask?.hide(withoutBom(text)) ?? withoutBom(text);
  }

  private frameOf(text: string): Frame {
    return frameOf(
      this.syntax.file.grammar.mask ? (text.startsWith('\uFEFF') ? '\uFEFF' : '') + this.hide(text) : text,
    );
  }

  private reveal(text: string): string {
    const { mask } = this.syntax.file.grammar;
    return mask ? (text.startsWith('\uFEFF') ? '\uFEFF' : '') + mask.reveal(withoutBom(text)) : text;
  }

  private read(): unknown[] {
    const { grammar, text } = this.syntax.file;
    const read = (source: string): unknown[] => withinEngineLimits(this.options, () => grammar.read(source));
    try {
      return read(text);
    } catch (error) {
      throw grammar.mask ? error : withCause(error, text, grammar.name, read);
    }
  }

  /** Another text, read as this one is. */
  openAlike(text: string): EditedFile {
    return new EditedFile(text, this.syntaxOf);
  }

  get options(): ParseOptions {
    return this.syntax.file.options;
  }

  get mayHaveComments(): boolean {
    return !!this.syntax.spelling.commentMarker;
  }

  /** The comments of a text in this file's format. */
  commentsIn(text: string): string[] {
    const { file } = this.syntax;
    const comments = text === this.source ? file.comments : file.commentsIn(this.hide(text));
    return comments.map((comment) => file.grammar.mask?.revealText(comment) ?? comment);
  }

  /** The tags, anchors, aliases, substitutions and includes of a text in this file's format. */
  marksIn(text: string): Mark[] {
    return this.syntax.file.grammar.findMarks?.(this.hide(text)) ?? [];
  }

  /** The data as they were before any edit. */
  get sourceData(): unknown[] {
    return (this.original ??= this.read());
  }

  root(document: number): PathNode {
    if (!this.tree) {
      const { checked } = this;
      if (this.edits.length) this.replay();
      else this.buildTree();
      this.checked = checked;
    }
    return this.tree!.roots[document]!;
  }

  private buildTree(): void {
    const { lines } = this.frame;
    const file = cutFile(lines, this.syntax.file.grammar.roots(lines), this.syntax.file);
    this.tree = { file, roots: file.entries.map(({ keys }) => new PathNode(undefined, keys[0]!.name, [...keys])) };
  }

  /** The tree's text as it stands, unchecked. */
  print(): string {
    return this.reveal(this.printTree());
  }

  private printTree(): string {
    if (this.edits.length) this.root(0);
    if (!this.tree) return this.frame.restore(this.frame.lines);
    this.catchUp();
    const lines = printCollection(this.tree.file);
    const { grammar } = this.syntax.file;
    return this.frame.restore(
      lines,
      !!grammar.needsLineEnd && !this.source.endsWith('\n') && grammar.needsLineEnd(lines, this.frame.lines),
    );
  }

  catchUp(): void {
    for (const root of this.syntax.file.grammar.impliedKeys?.catchUp ? (this.tree?.roots ?? []) : [])
      this.syntax.file.grammar.impliedKeys!.catchUp!(root);
  }

  positionOf(key: Key): { line: number; column: number } {
    this.catchUp();
    const position = (this.positions ??= new Positions()).of(key);
    const { mask } = this.syntax.file.grammar;
    return mask ? { ...position, line: mask.lineOf(this.printTree(), position.line) } : position;
  }

  toString(): string {
    return (this.checked ??= withinEngineLimits(this.options, () => {
      const { file } = this.syntax;
      // These come first, while the parser still has the source at hand.
      const [comments, marks] = [file.comments, this.losses.expectedMarks];
      const text = this.printTree();
      // There may be no room for the tree and a second reading at once.
      if (text.length > 4 * LARGE_TEXT) this.tree = this.positions = undefined;
      verifyData(this.data, this.readBack(text), file);
      const printed = file.commentsIn(withoutBom(text));
      if (!equal(comments, printed)) {
        verifyComments(comments, printed, this.losses.excusedComments, file);
        verifyMarkers(comments, printed, file);
      }
      if (marks.length) verifyMarks(marks, this.marksIn(text), file);
      return this.reveal(text);
    }));
  }

  /** Runs `work`, and if it throws, takes back the edits that it made. */
  atomically<T>(work: () => T): T {
    const [edits, changes, isOutermost] = [this.edits.length, this.changes.length, !this.isInCall];
    const observer = isOutermost ? this.observer : undefined;
    observer?.before();
    this.isInCall = true;
    let result: T;
    try {
      result = withinEngineLimits(this.options, work);
      if (this.edits.length > edits) observer?.check();
    } catch (error) {
      this.rewind(edits);
      this.changes.length = changes;
      throw error;
    } finally {
      this.isInCall = !isOutermost;
      if (isOutermost) this.endCall();
    }
    if (this.edits.length > edits) observer?.after(this.edits.slice(edits));
    return result;
  }

  private endCall(): void {
    this.losses.endCall();
    if (this.edits.length > this.callEnds.at(-1)!) this.afterCall(this.edits.length);
  }

  /** After the call whose last edit is the `count`th. */
  private afterCall(count: number): void {
    const { impliedKeys } = this.syntax.file.grammar;
    if (!impliedKeys?.afterCall) return;
    for (const edit of this.edits.slice(this.callEnds.at(-1), count))
      for (const path of isAboutComments(edit) ? [] : endsOf(edit)) impliedKeys.afterCall(this.stateOf(edit), path);
    this.callEnds.push(count);
  }

  private stateOf({ document }: Edit): DocumentState {
    return { root: this.root(document), data: this.data[document] };
  }

  /** Failures are rare, so rather than keep a way back from every edit, the earlier ones are made again. */
  private rewind(count: number): void {
    if (this.edits.length === count && !this.isMidEdit) return;
    this.edits = this.edits.slice(0, count);
    this.losses.truncate(count);
    this.moveLog.truncate(count);
    this.replay();
  }

  private replay(): void {
    Object.assign(this, { tree: undefined, positions: undefined, checked: this.source, isMidEdit: false });
    this.data = this.read();
    this.frame = this.frameOf(this.source);
    if (this.edits.length) this.buildTree();
    const callEnds = new Set(this.callEnds.splice(1));
    this.edits.forEach((edit, index) => {
      this.make(edit, newReport());
      if (callEnds.has(index + 1)) this.afterCall(index + 1);
    });
  }

  apply(edit: Edit): void {
    const report = newReport(edit.path);
    const absorbed = this.make(edit, report);
    let { lostMarks, gainedMarks } = report;
    if (report.isWide) {
      const expected = withoutMarks([...this.losses.expectedMarks, ...gainedMarks], lostMarks);
      const actual = this.marksIn(this.print());
      const lost = lostMarks.concat(withoutMarks(expected, actual));
      const gained = gainedMarks.concat(withoutMarks(actual, expected));
      [lostMarks, gainedMarks] = [withoutMarks(lost, gained), withoutMarks(gained, lost)];
    }
    const change = describe(edit, report);
    const comments =
      'value' in edit
        ? fragmentComments(edit.value)
        : edit.op === 'restoreComments'
          ? [...edit.comments]
          : report.restoredComments;
    const rewritten = comments.length && this.mayHaveComments ? comments : [];
    this.losses.retract(report.retractedWarnings);
    this.losses.record({
      change,
      warnings: report.warnings,
      lostMarks,
      gainedMarks,
      excusedMarks: [...report.respelledMarks, ...(edit.op === 'remove' ? (edit.arrivedMarks ?? []) : [])],
      fragmentComments: rewritten,
      excusedComments: without(report.droppedComments, rewritten).concat(absorbed),
    });
    this.moveLog.note(this.edits.length, edit.op === 'set' ? undefined : movesIn([change])[0]);
    this.changes.push(change);
    this.edits.push(edit);
    if (!this.isInCall) this.endCall();
  }

  /** Returns the comments that live on elsewhere. */
  private make(edit: Edit, report: Report): string[] {
    const { syntax } = this;
    syntax.file.mayHaveNewComments ||= !!syntax.links || !['move', 'rename', 'remove'].includes(edit.op);
    if (edit.op === 'relayout') return this.relayout(edit.text, report);
    const written = 'value' in edit ? dataOf(edit.value, syntax, edit.path) : undefined;
    this.checkShape(edit, written);
    const root = this.root(edit.document);
    if (edit.op !== 'remove') this.catchUp();
    this.isMidEdit = true;
    this.checked = undefined;
    this.forgetPositions(edit, edit.op === 'add' ? undefined : edit.path);
    const target = edit.op === 'add' ? edit.path : edit.op === 'move' ? edit.to : undefined;
    const { impliedKeys } = syntax.file.grammar;
    if (target && !(edit.op === 'move' && startsWith(target, edit.path)))
      impliedKeys?.beforeArrival?.(this.stateOf(edit), target, (entry) => !!syntax.spelling.isVacant?.(entry));

    const data = this.data[edit.document];
    const context = contextOf(syntax, report);
    let absorbed: string[] = [];
    const editTree = (): void => {
      if (!syntax.file.grammar.findMarks) return void (absorbed = perform(edit, root, data, context));
      const [left, reached] = reachOf(edit);
      const before = left.flatMap((path) => marksAt(root.at(path)));
      absorbed = perform(edit, root, data, context);
      const after = marksAt(reached && root.at(reached));
      report.lostMarks = report.lostMarks.concat(withoutMarks(before, after));
      report.gainedMarks = report.gainedMarks.concat(withoutMarks(after, before));
    };
    const isUnlinked = edit.op === 'removeDocument' || (isAboutComments(edit) && edit.op !== 'comment');
    const links = isUnlinked && !syntax.links?.wrapsEveryEdit ? undefined : syntax.links;
    const reachedOthers = links ? links.around(edit, root, data, context, editTree) : editTree();
    this.editData(edit, written);
    for (const update of reachedOthers === true ? [] : reachedOthers || [])
      this.follow([edit.document, ...update.path], update.data);
    for (const path of impliedKeys ? endsOf(edit) : []) {
      // Text that was written as a copy is cut anew, each definition by itself.
      const node = root.at(path);
      if (node) assignImpliedKeys(node);
      impliedKeys?.afterEdit?.(this.stateOf(edit), path);
    }
    if (reachedOthers === true) this.data = this.reread();
    if (reachedOthers) this.rereads++;
    if (reachedOthers || report.isWide || report.warnings.length) this.positions = undefined;
    this.forgetPositions(
      edit,
      edit.op === 'remove' ? undefined : (destinationOf({ from: edit.path, to: targetOf(edit) }) ?? edit.path),
    );
    this.isMidEdit = false;
    return absorbed;
  }

  /** Only an edit of plain entries is known to change nothing far above them. */
  private forgetPositions(edit: Edit, path: Path | undefined): void {
    if (!this.positions) return;
    const isLocal = ['set', 'add', 'remove', 'rename', 'comment'].includes(edit.op) && !hasMarkers(this.syntax.file);
    const node = isLocal && path && this.root(edit.document).at(path);
    const hasOwnLines = node && node.keys.every(({ entry }) => startsLine(entry) && !isRoot(entry));
    if (!isLocal || (path && !hasOwnLines)) this.positions = undefined;
    else if (node) for (const { entry } of node.keys) this.positions.forgetFrom(entry);
  }

  private relayout(text: string, report: Report): string[] {
    const { file } = this.syntax;
    const [before, after] = [file.commentsIn(withoutBom(this.printTree())), file.commentsIn(this.hide(text))];
    Object.assign(report, {
      droppedComments: without(before, after),
      restoredComments: without(after, before),
      isWide: true,
    });
    this.checked = this.positions = undefined;
    // The same data, but with their keys in the new order.
    this.data = this.readBack(this.hide(text));
    this.frame = this.frameOf(text);
    this.buildTree();
    return [];
  }

  private checkShape(edit: Edit, written: unknown): void {
    const { spelling } = this.syntax;
    if (!spelling.acceptAt) return;
    const [old, target] = [valueAt(this.data[edit.document], edit.path), targetOf(edit)];
    const keepsShape = edit.op === 'set' && kindOf(old) === 'scalar' && kindOf(written) === 'scalar';
    if (target) spelling.acceptAt(target, old);
    else if ('value' in edit && !keepsShape) spelling.acceptAt(edit.path, written);
  }

  /** A reference can also appear and vanish with its referent. */
  private follow(path: Path, data: unknown): void {
    const holder = valueAt(this.data, path.slice(0, -1));
    if (isMap(holder) && valueAt(holder, path.slice(-1)) === undefined) this.disordered.add(holder);
    if (data !== undefined) setData(this.data, path, data);
    else if (isMap(holder)) removeData(this.data, path);
  }

  private editData(edit: Edit, written: unknown): void {
    if (isAboutComments(edit)) return;
    const { data } = this;
    const path = [edit.document, ...edit.path];
    if (edit.op === 'removeDocument') return setData(data, path, undefined);
    // The last branch of a template gives the value.
    if (edit.op === 'set' && edit.branch !== undefined && this.root(edit.document).at(edit.path)!.keys[edit.branch + 1])
      return;
    if (edit.op === 'set') return setData(data, path, written);
    if (edit.op === 'remove' || edit.op === 'commentOut') {
      removeData(data, path);
      return this.dropUnspelled(path.slice(0, -1));
    }
    const target = edit.op === 'add' ? path : [edit.document, ...targetOf(edit)!];
    const insertion = firstMissing(data, target);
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

  /** The data of a printed text, with its documents at the indexes that they have here. */
  private readBack(text: string): unknown[] {
    const documents = readBack(withoutBom(text), this.syntax.file);
    if (!this.data.includes(undefined)) return documents;
    return this.data.map((data) => (data === undefined ? data : documents.shift()));
  }

  private reread(): unknown[] {
    const { file, links } = this.syntax;
    const actual = this.readBack(this.printTree());
    verifyData(this.data, actual, file, ([document, ...path]) => {
      return path.length > 0 && links!.isReference(this.root(document as number).nearest(path)[0]);
    });
    return actual;
  }
}

/** Where the text is that an edit takes away, and where what it writes is afterwards. */
function reachOf(edit: Edit): [left: Path[], reached: Path | undefined] {
  const { op, path } = edit;
  if (op === 'move') {
    const outer = startsWith(path, edit.to) ? edit.to : startsWith(edit.to, path) && path;
    if (outer) return [[outer], outer];
    return [typeof edit.to.at(-1) === 'string' ? [path, edit.to] : [path], destinationOf({ from: path, to: edit.to })];
  }
  // A key that is added may be there already, defining nothing.
  const isThere =
    op === 'add' ? typeof path.at(-1) === 'string' : ['set', 'remove', 'commentOut', 'removeDocument'].includes(op);
  return [isThere ? [path] : [], op === 'set' || op === 'add' ? path : undefined];
}

/** Its warnings are added at the end of the call. */
function describe(edit: Edit, { droppedComments }: Report): Change {
  const to = targetOf(edit);
  const { op, path, document } = edit;
  const kind = op === 'removeDocument' ? 'remove' : isAboutComments(edit) ? 'comment' : (op as Change['op']);
  // The usual change is made in one piece, as spreading is slow.
  const change: Change =
    to || document
      ? {
          op: kind,
          path,
          ...(to && { to }),
          ...(document > 0 && { document }),
          droppedComments,
          warnings: [],
          problems: [],
        }
      : { op: kind, path, droppedComments, warnings: [], problems: [] };
  return op === 'comment' && edit.text !== null
    ? Object.defineProperty(change, 'isReplacement', { value: true })
    : change;
}
