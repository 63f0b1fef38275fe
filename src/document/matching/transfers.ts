/** Decides how each new value gets to its place, once the matcher has said where it comes from. */
import { kindOf } from '../basics/values.js';
import type { NewNode, OldNode } from './nodes.js';

/**
 * - `move`: its old entry is moved there.
 * - `text`: its old text is written there, since the old entry is copied, or is inside a value that is replaced.
 * - `wrap`: it is a new map or list around `inner`, which is the value that stood in its place.
 * - `reshape`: it is the list in its place as a map, or the map as a list.
 *
 * A value with no transfer is changed where it is, or is new.
 */
export type Transfer = { by: 'move' | 'text' | 'reshape' } | { by: 'wrap'; inner: NewNode };

/** Whether an old value's place is given to another, so that all in it has to be taken beforehand. */
export const isReplaced = (old: OldNode): boolean => !!old.successor && old.successor.origin !== old;

/** From the outermost value down to this one. */
export const lineage = (node: NewNode): NewNode[] => [...(node.parent ? lineage(node.parent) : []), node];

export const isUnchanged = (node: NewNode): boolean =>
  node.isSame && !node.origin!.isOpened && !node.children.some((child) => child.slot);

/** Whether a new entry was an entry of the old value in its parent's place. */
export const wasEntryOfSlot = (child: NewNode): boolean =>
  !!child.origin && !child.isCopy && child.origin.parent === child.parent!.slot;

function changesShape({ slot, origin, value, children, parent }: NewNode, isRoot: boolean): boolean {
  if (!slot || origin || slot.becomes || (isRoot && !parent)) return false;
  const kinds = [kindOf(slot.value), kindOf(value)];
  return !kinds.includes('scalar') && kinds[0] !== kinds[1] && children.some(wasEntryOfSlot);
}

/** `isRoot`: `top` is a whole document. */
export function chooseTransfers(top: NewNode, isRoot: boolean): ReadonlyMap<NewNode, Transfer> {
  const transfers = new Map<NewNode, Transfer>();

  /** `isWritten`: it is a part of a value that is written as a whole. */
  function choose(node: NewNode, isWritten: boolean): void {
    const { origin, slot } = node;
    if (origin && origin !== slot) {
      const barrier = [origin, ...origin.ancestors].findLast(isReplaced);
      const isUnwrapped = barrier === slot && origin !== barrier && !!slot && (!isRoot || !!slot.parent);
      const canMove = !isWritten && !node.isCopy && (slot ? isUnwrapped : !barrier);
      transfers.set(node, { by: canMove ? 'move' : 'text' });
    }
    if (isUnchanged(node)) return;
    if (!isWritten && changesShape(node, isRoot)) {
      transfers.set(node, { by: 'reshape' });
      for (const child of node.children) {
        if (wasEntryOfSlot(child)) chooseWithin(child, child.origin!);
        else choose(child, true);
      }
      return;
    }
    const inner = slot && !origin ? slot.becomes : undefined;
    if (inner && !isWritten && lineage(inner).includes(node)) {
      transfers.set(node, { by: 'wrap', inner });
      return chooseAround(node, inner);
    }
    const hasOtherKind = !!origin && kindOf(origin.value) !== kindOf(node.value);
    const isWhole = isWritten || hasOtherKind || transfers.get(node)?.by === 'text' || (!!slot && !origin);
    for (const child of node.children) choose(child, isWhole);
  }

  /** An entry that stays is changed in place, so only what comes into it from outside needs its text. */
  function chooseWithin(node: NewNode, entry: OldNode): void {
    for (const child of node.children) {
      const { origin } = child;
      if (origin && origin !== entry && !origin.ancestors.includes(entry)) choose(child, true);
      else chooseWithin(child, entry);
    }
  }

  /** For the values on the way down to one that is wrapped. */
  function chooseAround(node: NewNode, inner: NewNode): void {
    for (const child of node === inner && inner.isSame ? [] : node.children) {
      if (lineage(inner).includes(child)) chooseAround(child, inner);
      else choose(child, false);
    }
  }

  choose(top, false);
  return transfers;
}
