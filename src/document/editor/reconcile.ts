/** Turns "this was the data, and this is to be" into edits. What the matcher pairs is moved or changed in place. */
import { longestCommonRun } from '../basics/sequence.js';
import type { Path, Placement } from '../basics/types.js';
import { childOf, equal, isList, kindOf, mapChildren } from '../basics/values.js';
import { Fragment } from '../edits/fragment.js';
import { OldNode, NewNode } from '../matching/nodes.js';
import { type Clues, traceOrigins } from '../matching/origins.js';
import { startsWith } from '../paths/path.js';
import { handComments } from './comments.js';
import type { Editor } from './editor.js';
import { move, rename } from './relocate.js';

/** `old` is a copy of what is at `path`. Only what differs from it is written, so edits that reach aliases stand. */
export function reconcile(
  editor: Editor,
  path: Path,
  old: unknown,
  next: unknown,
  draft?: Pick<Clues, 'identities' | 'isUnread'>,
): number {
  if (kindOf(old) === 'scalar' && kindOf(next) === 'scalar')
    return editor.holds(path, next) ? 0 : editor.replace(path, next);
  const [top, wanted] = [
    new OldNode(old, undefined, path.at(-1) ?? ''),
    new NewNode(next, editor.dataOf(next, path), undefined, path.at(-1) ?? ''),
  ];
  traceOrigins(top, wanted, {
    identities: draft?.identities ?? new Map(),
    isUnread: draft?.isUnread ?? (() => false),
    hasSignificantSpelling: (at) => editor.hasSignificantSpelling([...path, ...at]),
    isRoot: !path.length,
  });
  return new Reconciler(editor, path, wanted).run();
}

/** Whether an old value's place is given to another, so that all in it has to be taken beforehand. */
const isReplaced = (old: OldNode): boolean => !!old.successor && old.successor.origin !== old;

class Reconciler {
  private count = 0;
  private readonly rereads: number;
  /** The values that `move` will take where they belong; and for one that wraps the value in its place, which that is. */
  private readonly movers = new Set<NewNode>();
  private readonly wrapped = new Map<NewNode, NewNode>();
  /** The texts of the others that have an origin. */
  private readonly fragments = new Map<NewNode, unknown>();
  /** The holders of movers: new ones grow around them, and old ones wait for them to leave. */
  private readonly growing = new Set<NewNode>();
  private readonly waiting = new Set<OldNode>();
  /** Maps and lists that come to be with their first child, and where they go then. */
  private readonly unborn = new Map<OldNode, Placement>();
  /** Values that an edit at an anchor reached first, so that what was worked out for them no longer holds. */
  private readonly overtaken = new Set<OldNode>();
  private readonly finishes: (() => void)[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly base: Path,
    private readonly top: NewNode,
  ) {
    this.rereads = editor.file.rereads;
  }

  run(): number {
    this.plan(this.top, false);
    this.writeValue(this.top);
    for (const finish of this.finishes) finish();
    return this.count;
  }

  private pathOf(old: OldNode): Path {
    return [...this.base, ...old.path];
  }

  /** Decides how each value gets to its place. `isWritten`: it is a part of one that is written as a whole. */
  private plan(wanted: NewNode, isWritten: boolean): void {
    const { origin, slot } = wanted;
    if (origin && origin !== slot) {
      const barrier = [origin, ...origin.ancestors].findLast(isReplaced);
      const isUnwrapped = barrier === slot && origin !== barrier && !!slot && this.pathOf(slot).length > 0;
      if (isWritten || wanted.isCopy || (slot ? !isUnwrapped : barrier)) this.fragmentAt(wanted, origin);
      else this.enlist(wanted, origin);
    }
    if (wanted.isSame && !origin!.isOpened && !wanted.children.some((child) => child.slot)) return;
    const inner = slot && !origin && slot.becomes;
    const isWrapping = !!inner && !isWritten && lineage(inner).includes(wanted);
    if (isWrapping) this.wrapped.set(wanted, inner);
    const isReshaped = !!origin && kindOf(origin.value) !== kindOf(wanted.value);
    const isWhole = isWritten || isReshaped || this.fragments.has(wanted) || (!!slot && !origin && !isWrapping);
    for (const child of wanted.children) {
      if (isWrapping && lineage(inner).includes(child)) this.planAround(child, inner);
      else this.plan(child, isWhole);
    }
  }

  /** The values on the way down to one that is wrapped. */
  private planAround(wanted: NewNode, inner: NewNode): void {
    for (const child of wanted === inner && inner.isSame ? [] : wanted.children) {
      if (lineage(inner).includes(child)) this.planAround(child, inner);
      else this.plan(child, false);
    }
  }

  private enlist(wanted: NewNode, origin: OldNode): void {
    this.movers.add(wanted);
    for (const outer of lineage(wanted).slice(0, -1)) this.growing.add(outer);
    for (const outer of [origin, ...origin.ancestors]) this.waiting.add(outer);
  }

  private fragmentAt(wanted: NewNode, origin: OldNode): void {
    const text = this.editor.fragmentAt(this.pathOf(origin), 'copied');
    // Comments stay with a key that stays.
    const isBare = wanted.isCopy || !!wanted.slot || isReplaced(origin);
    this.fragments.set(wanted, text instanceof Fragment && isBare ? text.bare() : text);
  }

  /** Makes the value in a slot the wanted one. */
  private writeValue(wanted: NewNode): void {
    const { editor } = this;
    const slot = wanted.slot!;
    const path = this.pathOf(slot);
    if (wanted.origin === slot && wanted.isSame && !slot.isOpened && !wanted.children.some((child) => child.slot))
      return;
    if (this.isOvertaken(slot)) {
      this.overtaken.add(slot);
      if (!equal(slot.value, wanted.data)) this.putAnew(path, wanted.value);
    } else if (wanted.origin === slot) {
      if (kindOf(slot.value) !== 'scalar' && kindOf(slot.value) === kindOf(wanted.value)) this.fill(slot, wanted);
      else this.rework(wanted, path);
    } else if (this.wrapped.has(wanted)) this.wrap(wanted, this.wrapped.get(wanted)!);
    else if (this.movers.has(wanted)) {
      const origin = wanted.origin!;
      this.count += move(editor, this.pathOf(origin), path, { ifExists: 'overwrite' });
      standIn(origin, slot);
      this.writeValue(Object.assign(wanted, { slot: origin }));
    } else if (kindOf(wanted.value) !== 'scalar' || this.fragments.has(wanted) || !editor.holds(path, wanted.value)) {
      this.count += editor.replace(path, this.build(wanted));
      this.amend(wanted, path);
    }
  }

  private isOvertaken(old: OldNode): boolean {
    if (this.editor.file.rereads === this.rereads) return false;
    if (old.ancestors.some((outer) => this.overtaken.has(outer))) return true;
    return !old.isOpened && !equal(this.editor.valueAt(this.pathOf(old)), old.value);
  }

  private putAnew(path: Path, value: unknown, placement: Placement = {}): void {
    const { editor } = this;
    this.count += editor.has(path)
      ? reconcile(editor, path, editor.snapshot(path), value)
      : editor.add(path, value, placement);
  }

  /** A value to write, with the text of all in it that has an origin. */
  private build(wanted: NewNode): unknown {
    return this.fragments.has(wanted) ? this.fragments.get(wanted) : this.assemble(wanted);
  }

  private assemble(wanted: NewNode): unknown {
    if (kindOf(wanted.value) === 'scalar') return wanted.value;
    let index = 0;
    return mapChildren(wanted.value, () => this.build(wanted.children[index++]!));
  }

  /** What was written as its old text is then changed where it differs. */
  private amend(wanted: NewNode, path: Path): void {
    if (!this.fragments.has(wanted)) for (const child of wanted.children) this.amend(child, [...path, child.key]);
    else if (!wanted.isSame) this.rework(wanted, path);
  }

  private rework(wanted: NewNode, path: Path): void {
    const { origin, key, data } = wanted;
    const naming = origin!.children.find((field) => field.value === key && childOf(data, field.key) === undefined);
    if (naming && typeof origin!.key === 'number') handComments(this.editor, [...path, naming.key], path);
    this.putAnew(path, this.assemble(wanted));
    for (const child of wanted.children) this.amend(child, [...path, child.key]);
  }

  private wrap(wanted: NewNode, inner: NewNode): void {
    const slot = wanted.slot!;
    const way = lineage(inner).slice(lineage(wanted).length - 1);
    const keys = way.slice(1).map(({ key }) => (typeof key === 'number' ? 0 : key));
    const path = this.pathOf(slot);
    this.count += this.editor.apply({ op: 'move', path, to: [...path, ...keys], placement: {}, leavesRemarks: true });
    const holders = way.slice(0, -1).map((one) => (one.slot = one.origin = emptyLike(one)));
    standIn(holders[0]!, slot);
    [...holders.slice(1), (inner.slot = slot)].forEach((child, level) => adopt(holders[level]!, child, keys[level]!));
    this.fill(holders[0]!, wanted);
  }

  private fill(holder: OldNode, wanted: NewNode): void {
    if (isList(wanted.value)) this.fillList(holder, wanted);
    else this.fillMap(holder, wanted);
    const staying = new Set(wanted.children.map((child) => child.slot));
    // Removing last keeps the layout for what is new.
    const clear = (): void => {
      const gone = holder.children.filter((child) => !staying.has(child));
      for (const child of isList(wanted.value) ? gone.reverse() : gone) this.remove(child);
      // A map that is only a part of longer keys goes with the last of them.
      const path = this.pathOf(holder);
      if (!this.editor.has(path) && this.editor.canBeEmpty(path, wanted.value))
        this.editor.add(path, isList(wanted.value) ? [] : {});
    };
    if (holder.children.some((child) => !staying.has(child) && this.waiting.has(child))) this.finishes.push(clear);
    else clear();
  }

  private remove(old: OldNode): void {
    const path = this.pathOf(old);
    const list = this.editor.valueAt(path.slice(0, -1));
    const isThere = this.editor.has(path) && (!isList(list) || list.length === old.parent!.children.length);
    if (isThere) this.count += this.editor.remove(path);
    disown(old);
  }

  private fillMap(holder: OldNode, wanted: NewNode): void {
    const { children } = wanted;
    const lastKept = children.findLastIndex((child) => child.slot);
    const firstKept = children.find((child) => child.slot)?.key as string | undefined;
    children.forEach((child, index) => {
      if (child.slot) return this.writeValue(child);
      const placement =
        index > lastKept ? {} : index ? { after: children[index - 1]!.key as string } : { before: firstKept };
      this.arrive(child, holder, child.key, placement);
    });
  }

  private fillList(holder: OldNode, wanted: NewNode): void {
    const items = holder.children;
    // As many as can stay where they are, and the others move around them.
    const slots = wanted.children.flatMap((child) => child.slot ?? []);
    const fixed = new Set(longestCommonRun(items, slots));
    const moving = new Set(slots);
    let last: OldNode | undefined;
    for (const child of wanted.children) {
      const { slot } = child;
      let cursor = last ? (last.path.at(-1) as number) + 1 : 0;
      // What is new goes after what is leaving, to take after it.
      while (cursor < items.length && !moving.has(items[cursor]!)) cursor++;
      if (!slot) this.arrive(child, holder, cursor, {});
      else {
        const index = slot.path.at(-1) as number;
        const target = index < cursor ? cursor - 1 : cursor;
        if (!fixed.has(slot) && target !== index) {
          this.count += move(this.editor, this.pathOf(slot), [...this.pathOf(holder), target], {});
          adopt(holder, slot, target);
        }
        this.writeValue(child);
      }
      last = child.slot;
    }
  }

  /** Gives a value that takes nobody's place one of its own. */
  private arrive(wanted: NewNode, holder: OldNode, key: string | number, own: Placement): void {
    const { editor } = this;
    const { origin } = wanted;
    const path = [...this.pathOf(holder), key];
    const placement = this.unborn.get(holder) ?? own;
    const isTaken = typeof key === 'string' && editor.has(path);
    if (!origin && this.growing.has(wanted) && !isTaken) {
      const slot = (wanted.slot = emptyLike(wanted));
      // A path through a list leads into the item that is there.
      if (typeof key === 'number' && !this.unborn.has(holder)) this.count += editor.add(path, slot.value);
      else this.unborn.set(slot, placement);
      adopt(holder, slot, key);
      return this.fill(slot, wanted);
    }
    for (const outer of [holder, ...holder.ancestors]) this.unborn.delete(outer);
    if (origin && this.movers.has(wanted) && !isTaken && !this.isOvertaken(origin)) {
      const from = this.pathOf(origin);
      const isRename = origin.parent === holder && typeof key === 'string';
      // The index of the item that holds it would mean taking that one's place, so it goes there by way of the end.
      const first = typeof key === 'number' && startsWith(from, path) ? holder.children.length : key;
      this.count += isRename ? rename(editor, from, key, {}) : move(editor, from, path.with(-1, first), placement);
      if (first !== key) move(editor, path.with(-1, first), path, {});
      adopt(holder, (wanted.slot = origin), key);
      return this.writeValue(wanted);
    }
    if (isTaken) this.putAnew(path, wanted.value);
    else {
      this.count += editor.add(path, this.build(wanted), placement);
      this.amend(wanted, path);
    }
    adopt(holder, (wanted.slot = emptyLike(wanted)), key);
  }
}

/** From the outermost value down to this one. */
const lineage = (wanted: NewNode): NewNode[] => [...(wanted.parent ? lineage(wanted.parent) : []), wanted];

const emptyLike = ({ value }: NewNode): OldNode =>
  Object.assign(new OldNode(isList(value) ? [] : {}, undefined, ''), { isOpened: true });

function disown(old: OldNode): void {
  const siblings = old.parent?.children ?? [];
  const index = siblings.lastIndexOf(old);
  if (index >= 0) siblings.splice(index, 1);
}

function adopt(holder: OldNode, child: OldNode, key: string | number): void {
  disown(child);
  holder.children.splice(typeof key === 'number' ? key : holder.children.length, 0, child);
  Object.assign(child, { parent: holder, key });
}

/** Puts one old value where another is. */
function standIn(old: OldNode, replaced: OldNode): void {
  const { parent } = replaced;
  const key = replaced.path.at(-1) ?? replaced.key;
  disown(old);
  parent?.children.splice(parent.children.indexOf(replaced), 1, old);
  Object.assign(old, { parent, key });
}
