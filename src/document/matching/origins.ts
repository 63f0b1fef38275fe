/**
 * The one matcher: it works out where each new value came from. What kept its place is paired first; then what is new
 * with what has gone, by identity, equality and likeness.
 */
import type { Path } from '../basics/types.js';
import { entriesOf, equal, fingerprint, isFloat, isList, kindOf } from '../basics/values.js';
import { isDistinctive, isRewording, likeness } from './likeness.js';
import { type NewNode, type OldNode, descendants } from './nodes.js';
import { OldIndex, REACH, isFree, namesIn, wordsOf } from './old-index.js';
import { pairItems } from './pair-items.js';

export interface Clues {
  /** For the maps and lists that the caller kept, the old ones that they are. */
  identities: ReadonlyMap<unknown, unknown>;
  /** Whether the text of an old scalar says more than its data, as a tag or `0644` does. */
  hasSignificantSpelling(path: Path): boolean;
  /** Whether the caller is known not to have looked at an old scalar, so that nothing can be a copy of it. */
  isUnread(path: Path): boolean;
  /** Whether the old value is a whole document, which can go nowhere and come from nowhere. */
  isRoot: boolean;
}

export function traceOrigins(old: OldNode, wanted: NewNode, clues: Clues): void {
  new Tracer(old, clues).run(wanted);
}

const areComparable = (old: OldNode, wanted: NewNode): boolean =>
  kindOf(old.value) !== 'scalar' && kindOf(old.value) === kindOf(wanted.value);

/** Text that the caller chose, as with `raw`, comes from nowhere. A float or a big integer only says its kind. */
const isSpelled = ({ value, data }: NewNode): boolean =>
  kindOf(value) === 'scalar' && !equal(value, data) && !isFloat(value) && typeof value !== 'bigint';

/** Whether one key is another with words added, or in another case style. */
function areRelatedKeys(a: string | number, b: string | number): boolean {
  const [short, long] = [wordsOf(a), wordsOf(b)].sort((x, y) => x.length - y.length) as [string[], string[]];
  return short.length > 0 && short.every((word) => long.includes(word));
}

/** A scalar whose key has gone. */
const isLeaving = (old: OldNode): boolean => !old.successor && !old.children.length;

/** The values of a removed item have gone with it. */
const isInRemovedItem = (old: OldNode): boolean =>
  old.ancestors.some((outer) => !outer.becomes && typeof outer.key === 'number');

/** The old value that the nearest holder of a new one replaces. */
const slotAround = ({ parent }: NewNode): OldNode | undefined =>
  parent && !parent.origin ? (parent.slot ?? slotAround(parent)) : undefined;

class Tracer {
  private readonly kept: ReadonlySet<unknown>;
  /** The new values that have no origin yet, outermost first. */
  private readonly arrivals: NewNode[] = [];
  /** The scalars among them for which nothing is certain, and how many of those with no slot have each value. */
  private readonly uncertain: NewNode[] = [];
  private readonly unplaced = new Map<string, number>();
  private index: OldIndex | undefined;

  constructor(
    private readonly top: OldNode,
    private readonly clues: Clues,
  ) {
    this.kept = new Set(clues.identities.values());
  }

  private get olds(): OldIndex {
    return (this.index ??= new OldIndex([this.top, ...descendants(this.top)].filter((old) => this.canTravel(old))));
  }

  private canTravel(node: OldNode | NewNode): boolean {
    return !!node.parent || !this.clues.isRoot;
  }

  run(wanted: NewNode): void {
    this.succeed(this.top, wanted);
    // Both lists grow on the way. Guesses wait until all that is certain has been paired.
    for (let [traced, guessed] = [0, 0]; traced < this.arrivals.length || guessed < this.uncertain.length;) {
      if (traced < this.arrivals.length) this.trace(this.arrivals[traced++]!);
      else this.guess(this.uncertain[guessed++]!);
    }
  }

  private trace(wanted: NewNode): void {
    if (isSpelled(wanted)) return;
    const { children } = wanted;
    const alike = (): OldNode | undefined =>
      children.length ? (this.namedBy(wanted) ?? this.alikeCollection(wanted)) : undefined;
    const origin = this.canTravel(wanted)
      ? (this.pairNamedBy(wanted) ?? this.certainOrigin(wanted) ?? alike())
      : undefined;
    if (origin) return this.derive(origin, wanted);
    for (const child of children) this.arrivals.push(child);
    if (children.length || !this.canTravel(wanted)) return;
    this.uncertain.push(wanted);
    if (!wanted.slot) this.count(wanted, 1);
  }

  private guess(wanted: NewNode): void {
    const suiting = (old: OldNode | undefined): OldNode | undefined =>
      old && !this.wouldMislead(old, wanted) ? old : undefined;
    const moved = wanted.slot
      ? undefined
      : (suiting(this.namedBy(wanted)) ??
        this.soleEqual(wanted) ??
        suiting(this.soleRelated(wanted)) ??
        this.soleAlike(wanted));
    const origin = moved ?? this.copiedFrom(wanted);
    if (origin) this.derive(origin, wanted);
    if (moved) this.count(wanted, -1);
  }

  /** A tag would make of a newcomer what it made of the old string. */
  private wouldMislead({ value, path }: OldNode, { data }: NewNode): boolean {
    return typeof value === 'string' && !isRewording(value, data) && this.clues.hasSignificantSpelling(path);
  }

  private count({ data }: NewNode, step: number): number {
    const print = fingerprint(data);
    return this.unplaced.set(print, (this.unplaced.get(print) ?? 0) + step).get(print)!;
  }

  /** A value that is accounted for already is copied. */
  private derive(origin: OldNode, wanted: NewNode): void {
    if (isFree(origin)) this.inherit(origin, wanted);
    else wanted.origin = origin;
  }

  /** `wanted` takes the place of `old`, and is that value unless either of them is known to be another. */
  private succeed(old: OldNode, wanted: NewNode): void {
    [old.successor, wanted.slot] = [wanted, old];
    const identity = this.clues.identities.get(wanted.value);
    const isAnother = this.canTravel(old) && (identity ? identity !== old.value : this.kept.has(old.value));
    const isSame = areComparable(old, wanted) || equal(old.value, wanted.data);
    if (isSame && !isAnother && !old.becomes) this.inherit(old, wanted);
    else this.arrivals.push(wanted);
  }

  private inherit(old: OldNode, wanted: NewNode): void {
    [old.becomes, wanted.origin] = [wanted, old];
    if (wanted.slot !== old) for (const outer of old.ancestors) outer.isOpened = true;
    // Equal items of a list that the caller kept may still have changed places.
    if (wanted.isSame && !old.isOpened && !(isList(old.value) && this.kept.size)) return;
    const slots = !areComparable(old, wanted)
      ? []
      : isList(old.value)
        ? this.itemSlots(old, wanted)
        : keySlots(old, wanted);
    wanted.children.forEach((child, at) => (slots[at] ? this.succeed(slots[at], child) : this.arrivals.push(child)));
  }

  private itemSlots(old: OldNode, wanted: NewNode): (OldNode | undefined)[] {
    const indexes = new Map(old.children.map((item, index) => [item.value, index]));
    const known = (at: number): number | undefined => {
      const identity = this.clues.identities.get(wanted.children[at]!.value);
      return identity ? indexes.get(identity) : undefined;
    };
    return pairItems(old.value as unknown[], wanted.data as unknown[], known).map((pair, at) => {
      const item = pair && old.children[pair.index]!;
      const isGuess = pair?.by === 'likeness' || pair?.by === 'position';
      return item && isGuess && this.refutes(item, wanted.children[at]!, pair.by === 'position') ? undefined : item;
    });
  }

  /** Whether an item only happens to look like an old one, or to stand where that did. */
  private refutes(item: OldNode, { value }: NewNode, isByPosition: boolean): boolean {
    const identityOf = (one: unknown): unknown => this.clues.identities.get(one);
    if (entriesOf(value).some(([, child]) => identityOf(child) === item.value)) return false;
    if (identityOf(value)) return item.children.every((child) => child.value !== identityOf(value));
    // A tag would make of the newcomer what it made of the old item.
    const isTagged =
      isByPosition &&
      typeof item.value === 'string' &&
      typeof value === 'string' &&
      this.clues.hasSignificantSpelling(item.path);
    return isTagged || this.kept.has(item.value);
  }

  private certainOrigin(wanted: NewNode): OldNode | undefined {
    const { data, slot, key } = wanted;
    const identity = this.clues.identities.get(wanted.value);
    if (identity) return this.olds.identical(identity);
    const isCandidate = (old: OldNode): boolean =>
      isFree(old) && !old.isOpened && equal(old.value, data) && this.mayBecome(old, wanted);
    const replaced = slot ? undefined : slotAround(wanted);
    if (replaced && data !== null && this.canTravel(replaced) && isCandidate(replaced)) return replaced;
    const near = (slot ?? replaced)?.children ?? [];
    const candidates = [...(near.length > REACH ? [] : near), ...this.olds.freeEqualTo(data)].filter(isCandidate);
    const isUnwrapped = slot?.children.length === 1 && candidates[0] === slot.children[0];
    return (
      candidates.find((old) => areRelatedKeys(old.key, key)) ??
      (isDistinctive(data) || isUnwrapped ? candidates[0] : undefined)
    );
  }

  /** A scalar that stays where it is keeps its own spelling, unless one of the two says more than its data. */
  private mayBecome(old: OldNode, { slot }: NewNode): boolean {
    if (!slot || kindOf(slot.value) !== 'scalar' || kindOf(old.value) !== 'scalar') return true;
    return (
      isDistinctive(old.value) &&
      (this.clues.hasSignificantSpelling(old.path) || (!!old.successor && this.clues.hasSignificantSpelling(slot.path)))
    );
  }

  /** A value such as `true` has moved if as many have gone as have come, and not just to the key next door. */
  private soleEqual(wanted: NewNode): OldNode | undefined {
    const gone = this.olds.freeEqualTo(wanted.data).filter(isLeaving);
    const [first] = gone;
    const isElsewhere =
      first &&
      (first.parent?.becomes !== wanted.parent ||
        areRelatedKeys(first.key, wanted.key) ||
        this.clues.hasSignificantSpelling(first.path));
    return isElsewhere && gone.length === this.count(wanted, 0) ? first : undefined;
  }

  /** A value that was changed on its way, as from `timeout` to `timeout_ms`. */
  private soleRelated({ key, data }: NewNode): OldNode | undefined {
    const [kin, ...others] = this.olds
      .freeKeyedLike(key)
      .filter(
        (old) =>
          isLeaving(old) && !isInRemovedItem(old) && areRelatedKeys(old.key, key) && typeof old.value === typeof data,
      );
    return others.length ? undefined : kin;
  }

  /** A string that was changed on its way: the one that is being wrapped, or the only one like it whose text says more. */
  private soleAlike(wanted: NewNode): OldNode | undefined {
    const wrapped = slotAround(wanted);
    // A line of a text is not that text.
    const isSplit = String(wrapped?.value).trim().includes('\n') && !String(wanted.data).includes('\n');
    if (wrapped && !isSplit && isFree(wrapped) && this.canTravel(wrapped) && isRewording(wrapped.value, wanted.data))
      return wrapped;
    if (typeof wanted.data !== 'string') return undefined;
    const [old, ...others] = this.olds
      .freeStartingLike(wanted.data)
      .filter(
        (one) =>
          isLeaving(one) &&
          !isInRemovedItem(one) &&
          isRewording(one.value, wanted.data) &&
          this.clues.hasSignificantSpelling(one.path),
      );
    return others.length ? undefined : old;
  }

  /** A value that is accounted for, and whose text would be lost to a copy of its data. */
  private copiedFrom({ data, key }: NewNode): OldNode | undefined {
    if (!isDistinctive(data)) return undefined;
    // Whole numbers are often equal by chance.
    const isRare = typeof data === 'string' || (typeof data === 'number' && !Number.isInteger(data));
    const sources = this.olds
      .equalTo(data)
      .filter((old) => !isFree(old) && (isRare || areRelatedKeys(old.key, key) || old.becomes?.isSame === false))
      .filter((old) => !this.clues.isUnread(old.path));
    return sources.every((old) => this.clues.hasSignificantSpelling(old.path)) ? sources[0] : undefined;
  }

  /** Where a list becomes a map, or a map a list, an entry is the one that its key names, or that names its key. */
  private namedBy({ parent, key, data }: NewNode): OldNode | undefined {
    const holder = parent?.slot;
    if (!holder?.children.length || holder.becomes || kindOf(holder.value) === kindOf(parent!.value)) return undefined;
    return (typeof key === 'string' ? [key] : namesIn(data))
      .map((name) => this.olds.childNamed(holder, name))
      .find((old) => old && isFree(old));
  }

  /** An item such as `{ name, value }` that has become that key with that value. */
  private pairNamedBy(wanted: NewNode): OldNode | undefined {
    const item = wanted.slot || typeof wanted.key !== 'string' ? undefined : this.namedBy(wanted);
    return item?.children.length === 2 && item.children.some(({ value }) => equal(value, wanted.data))
      ? item
      : undefined;
  }

  /** A map or list that has gone, and had much the same in it. */
  private alikeCollection(wanted: NewNode): OldNode | undefined {
    const holdersOf = ({ data, key }: NewNode): OldNode[] =>
      this.olds
        .freeEqualTo(data)
        .flatMap((old) => (old.key === key || typeof old.key === 'number' ? (old.parent ?? []) : []));
    const distinctive = wanted.children.slice(0, REACH).filter((child) => isDistinctive(child.data));
    return [...new Set(distinctive.flatMap(holdersOf))]
      .filter((old) => !old.successor && isFree(old) && areComparable(old, wanted))
      .map((old) => ({ old, score: likeness(old.value, wanted.data) }))
      .filter(({ score }) => score >= 0.5)
      .sort((a, b) => b.score - a.score)[0]?.old;
  }
}

function keySlots(old: OldNode, wanted: NewNode): (OldNode | undefined)[] {
  const byKey = new Map(old.children.map((child) => [child.key, child]));
  return wanted.children.map((child) => byKey.get(child.key));
}
