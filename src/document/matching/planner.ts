/** Turns "this was the data, and this is to be" into a plan. It touches no document. */
import { longestCommonRun } from '../basics/sequence.js';
import type { Path, Placement } from '../basics/types.js';
import { childOf, isList, kindOf } from '../basics/values.js';
import { startsWith } from '../paths/path.js';
import { NewNode, OldNode } from './nodes.js';
import { type Clues, traceOrigins } from './origins.js';
import type { Plan, PlanStep, PlannedValue, TextSource } from './plan.js';
import { type Transfer, chooseTransfers, isReplaced, isUnchanged, lineage, wasEntryOfSlot } from './transfers.js';

/** `value` is as the caller gave it, and `data` as the document will hold it. */
export function planChange(path: Path, old: unknown, value: unknown, data: unknown, clues: Clues): Plan {
  const key = path.at(-1) ?? '';
  const top = new NewNode(value, data, undefined, key);
  traceOrigins(new OldNode(old, undefined, key), top, clues);
  return new Planner(path, chooseTransfers(top, clues.isRoot)).plan(top);
}

/** Plays each step through on the old nodes, so that their paths are right for the next. */
class Planner {
  private readonly texts: TextSource[] = [];
  /** For each value that is written as its old text, the index of that in `texts`. */
  private readonly textIndexes = new Map<NewNode, number>();
  /** The values that move, and all that hold them: new ones grow around them, and old ones go only after them. */
  private readonly aroundMoves = new Set<NewNode | OldNode>();
  /** New maps and lists that are created by their first entry, and where they go then. */
  private readonly uncreated = new Map<OldNode, Placement>();
  private readonly lastRemovals: (() => PlanStep[])[] = [];

  constructor(
    private readonly base: Path,
    private readonly transfers: ReadonlyMap<NewNode, Transfer>,
  ) {
    for (const [node, { by }] of transfers) {
      const origin = node.origin!;
      if (by === 'move')
        for (const outer of [...lineage(node).slice(0, -1), origin, ...origin.ancestors]) this.aroundMoves.add(outer);
      if (by !== 'text') continue;
      // Comments stay with a key that stays.
      const isBare = node.isCopy || !!node.slot || isReplaced(origin);
      this.textIndexes.set(node, this.texts.push({ path: this.pathOf(origin), isBare }) - 1);
    }
  }

  plan(top: NewNode): Plan {
    const steps = this.writeValue(top);
    return { texts: this.texts, steps: steps.concat(this.lastRemovals.flatMap((removals) => removals())) };
  }

  private pathOf(old: OldNode): Path {
    return [...this.base, ...old.path];
  }

  /** Makes the value in a slot the new one. */
  private writeValue(node: NewNode): PlanStep[] {
    const slot = node.slot!;
    if (node.origin === slot && isUnchanged(node)) return [];
    const path = this.pathOf(slot);
    const steps = this.stepsFor(node, slot, path);
    return slot.isOpened ? steps : [{ op: 'change', path, old: slot.value, value: node.value, steps }];
  }

  private stepsFor(node: NewNode, slot: OldNode, path: Path): PlanStep[] {
    const { origin, children } = node;
    const transfer = this.transfers.get(node);
    if (origin === slot) {
      const hasSameKind = kindOf(slot.value) !== 'scalar' && kindOf(slot.value) === kindOf(node.value);
      return hasSameKind ? this.fill(slot, node) : this.rework(node, path);
    }
    switch (transfer?.by) {
      case 'wrap':
        return this.wrap(node, transfer.inner);
      case 'reshape': {
        const sources = children.map((child) => (wasEntryOfSlot(child) ? child.origin!.key : undefined));
        return [{ op: 'reshape', path, sources, ...this.valueOf(node) }, ...this.amend(node, path)];
      }
      case 'move': {
        const step: PlanStep = { op: 'move', path: this.pathOf(origin!), to: path, options: { ifExists: 'overwrite' } };
        slot.giveWayTo(origin!);
        node.slot = origin;
        return [step, ...this.writeValue(node)];
      }
      default:
        return [{ op: 'replace', path, ...this.valueOf(node) }, ...this.amend(node, path)];
    }
  }

  /** A value to write, with the old text of all in it that has one. `isAnew`: but for its own. */
  private valueOf(node: NewNode, isAnew = false): PlannedValue {
    const textsIn = (one: NewNode, at: Path): PlannedValue['texts'] => {
      const source = isAnew && one === node ? undefined : this.textIndexes.get(one);
      return source === undefined
        ? one.children.flatMap((child) => textsIn(child, [...at, child.key]))
        : [{ at, source }];
    };
    return { value: node.value, texts: this.texts.length ? textsIn(node, []) : [] };
  }

  /** What was written as its old text is then changed where it differs. */
  private amend(node: NewNode, path: Path): PlanStep[] {
    if (!this.texts.length) return [];
    if (this.textIndexes.has(node)) return node.isSame ? [] : this.rework(node, path);
    return node.children.flatMap((child) => this.amend(child, [...path, child.key]));
  }

  private rework(node: NewNode, path: Path): PlanStep[] {
    const { origin, key, data, children } = node;
    // `- name: web` has become `web:`.
    const naming = origin!.children.find((field) => field.value === key && childOf(data, field.key) === undefined);
    const lifts: PlanStep[] =
      naming && typeof origin!.key === 'number' ? [{ op: 'liftComments', path: [...path, naming.key], to: path }] : [];
    const inner = children.flatMap((child) => this.amend(child, [...path, child.key]));
    return [...lifts, { op: 'put', path, ...this.valueOf(node, true) }, ...inner];
  }

  private wrap(node: NewNode, inner: NewNode): PlanStep[] {
    const slot = node.slot!;
    const way = lineage(inner).slice(lineage(node).length - 1);
    const keys = way.slice(1).map(({ key }) => (typeof key === 'number' ? 0 : key));
    const path = this.pathOf(slot);

    const holders = way.slice(0, -1).map((one) => (one.slot = one.origin = emptyLike(one)));
    slot.giveWayTo(holders[0]!);
    [...holders.slice(1), (inner.slot = slot)].forEach((child, level) => holders[level]!.add(child, keys[level]!));
    return [{ op: 'wrap', path, to: [...path, ...keys] }, ...this.fill(holders[0]!, node)];
  }

  /** Gives a map or list its new entries. Removing last keeps the layout for what is new. */
  private fill(holder: OldNode, node: NewNode): PlanStep[] {
    const kind = isList(node.value) ? 'list' : 'map';
    const steps = kind === 'list' ? this.fillList(holder, node) : this.fillMap(holder, node);
    const staying = new Set(node.children.map((child) => child.slot));
    const leaving = (): OldNode[] => holder.children.filter((child) => !staying.has(child));
    const removals = (): PlanStep[] => [
      ...(kind === 'list' ? leaving().reverse() : leaving()).map((child) => this.remove(child)),
      { op: 'keep', path: this.pathOf(holder), kind },
    ];
    if (!leaving().some((child) => this.aroundMoves.has(child))) return steps.concat(removals());
    this.lastRemovals.push(removals);
    return steps;
  }

  private remove(old: OldNode): PlanStep {
    const length = typeof old.key === 'number' && { length: old.parent!.children.length };
    const step: PlanStep = { op: 'remove', path: this.pathOf(old), ...length };
    old.detach();
    return step;
  }

  private fillMap(holder: OldNode, { children }: NewNode): PlanStep[] {
    const staying = this.stayingIn(holder, children);
    const lastStaying = children.findLastIndex((child) => staying.has(child));
    // `data.b = data.a; delete data.a` lists `b` last without meaning to.
    const lastKept = children.findLastIndex((child) => child.slot);
    let next = 0;
    return children.flatMap((child, index) => {
      if (child.slot) return this.writeValue(child);
      while (next < lastStaying && (next < index || !staying.has(children[next]!))) next++;
      // One that is yet to be renamed is known by its old key.
      const before = (children[next]!.slot ?? children[next]!.origin)?.key as string;
      const placement = index > lastStaying ? {} : { after: children[index - 1]?.key as string | undefined, before };
      const path = [...this.pathOf(holder), child.key];
      const steps = this.arrive(child, holder, child.key, placement);
      if (steps[0]?.op === 'rename' && index < lastKept && !staying.has(child))
        steps.push({ op: 'move', path, to: path, options: placement });
      return { op: 'change', path, old: undefined, value: child.value, steps };
    });
  }

  /** The entries that keep their places: all that keep their keys, and the renamed ones that are in order among those. */
  private stayingIn(holder: OldNode, children: readonly NewNode[]): Set<NewNode> {
    const isRenamed = (child: NewNode): boolean =>
      !child.slot && this.transfers.get(child)?.by === 'move' && child.origin!.parent === holder;
    const staying = new Set(children.filter((child) => child.slot));
    if (!children.some(isRenamed)) return staying;
    const old = children.flatMap((child) => child.slot ?? (isRenamed(child) ? child.origin! : []));
    const inOrder = new Set(longestCommonRun(holder.children, old));
    for (const child of children) if (isRenamed(child) && inOrder.has(child.origin!)) staying.add(child);
    return staying;
  }

  private fillList(holder: OldNode, { children }: NewNode): PlanStep[] {
    const items = holder.children;
    // As many as can stay where they are, and the others move around them.
    const slots = children.flatMap((child) => child.slot ?? []);
    const [fixed, kept] = [new Set(longestCommonRun(items, slots)), new Set(slots)];
    return children.flatMap((child, at): PlanStep[] => {
      const { slot } = child;
      let cursor = at ? (children[at - 1]!.slot!.path.at(-1) as number) + 1 : 0;
      // What is new goes after what is leaving, to take after it.
      while (cursor < items.length && !kept.has(items[cursor]!)) cursor++;
      // An item that moves within its list does not count itself.
      const leavesAbove =
        this.transfers.get(child)?.by === 'move' &&
        child.origin!.parent === holder &&
        (child.origin!.path.at(-1) as number) < cursor;
      if (!slot) return this.arrive(child, holder, cursor - Number(leavesAbove), {});
      const index = slot.path.at(-1) as number;
      const target = index < cursor ? cursor - 1 : cursor;
      if (fixed.has(slot) || target === index) return this.writeValue(child);
      const step: PlanStep = { op: 'move', path: this.pathOf(slot), to: [...this.pathOf(holder), target], options: {} };
      holder.add(slot, target);
      return [step, ...this.writeValue(child)];
    });
  }

  /** For a value that takes no old one's place. */
  private arrive(node: NewNode, holder: OldNode, key: string | number, own: Placement): PlanStep[] {
    const { origin } = node;
    const path = [...this.pathOf(holder), key];
    const placement = this.uncreated.get(holder) ?? own;
    if (!origin && this.aroundMoves.has(node)) {
      const slot = (node.slot = emptyLike(node));
      // A path through a list leads into the item that is there, so a new item is written first.
      const isWrittenFirst = typeof key === 'number' && !this.uncreated.has(holder);
      if (!isWrittenFirst) this.uncreated.set(slot, placement);
      holder.add(slot, key);
      const first: PlanStep[] = isWrittenFirst
        ? [{ op: 'add', path, placement: {}, value: slot.value, texts: [] }]
        : [];
      return first.concat(this.fill(slot, node));
    }

    for (const outer of [holder, ...holder.ancestors]) this.uncreated.delete(outer);
    if (this.transfers.get(node)?.by !== 'move') {
      holder.add((node.slot = emptyLike(node)), key);
      return [{ op: 'add', path, placement, ...this.valueOf(node) }, ...this.amend(node, path)];
    }
    const from = this.pathOf(origin!);
    // The index of the item that holds it would mean taking that one's place, so it goes there by way of the end.
    const to =
      typeof key === 'number' && from.length > path.length && startsWith(from, path)
        ? path.with(-1, holder.children.length)
        : path;
    const steps: PlanStep[] =
      origin!.parent === holder && typeof key === 'string'
        ? [{ op: 'rename', path: from, key }]
        : [{ op: 'move', path: from, to, options: placement }];
    if (to !== path) steps.push({ op: 'move', path: to, to: path, options: {} });
    holder.add((node.slot = origin!), key);
    return steps.concat(this.writeValue(node));
  }
}

const emptyLike = ({ value }: NewNode): OldNode =>
  Object.assign(new OldNode(isList(value) ? [] : {}, undefined, ''), { isOpened: true });
