/**
 * The one matcher: it works out where each new value came from. What kept its place is paired first; then what is new
 * with what has gone, by identity, equality and likeness.
 */
import type { Path } from '../basics/types.js';
import { entriesOf, equal, fingerprint, groupBy, isList, isMap, kindOf } from '../basics/values.js';
import { isTelling, likeness } from './likeness.js';
import { type Old, type Wanted, descendants } from './nodes.js';
import { pairItems } from './pair-items.js';

export interface Clues {
  /** For the maps and lists that the caller kept, the old ones that they are. */
  identities: ReadonlyMap<unknown, unknown>;
  /** Whether the text of an old scalar says more than its data, as a tag or `0644` does. */
  saysMore(path: Path): boolean;
  /** Whether the old value is a whole document, which cannot go anywhere. */
  isRoot: boolean;
}

export function traceOrigins(old: Old, wanted: Wanted, clues: Clues): void {
  new Tracer(old, clues).run(wanted);
}

const areComparable = (old: Old, wanted: Wanted): boolean =>
  kindOf(old.value) !== 'scalar' && kindOf(old.value) === kindOf(wanted.value);

/** Text that the caller chose, as with `raw`, comes from nowhere. */
const isSpelled = ({ value, data }: Wanted): boolean => kindOf(value) === 'scalar' && !equal(value, data);

const wordsOf = (key: string | number): string[] =>
  typeof key === 'number'
    ? []
    : key
        .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
        .toLowerCase()
        .split(/[^\p{L}\d]+/u);

/** Whether one key is another with words added, or in another case style. */
function areKin(a: string | number, b: string | number): boolean {
  const [short, long] = [wordsOf(a), wordsOf(b)].sort((x, y) => x.length - y.length) as [string[], string[]];
  return short.length > 0 && short.every((word) => long.includes(word));
}

/** How many old values with the same data are looked at. */
const REACH = 50;

class Tracer {
  private readonly kept: ReadonlySet<unknown>;
  /** The new values with no origin yet, outermost first. */
  private readonly arrivals: Wanted[] = [];
  private readonly named = new Map<Old, Map<string, Old>>();
  /** How much of the start of each list of the index has been taken. */
  private readonly cursors = new Map<readonly Old[], number>();
  private index: { byValue: Map<unknown, Old[]>; byPrint: Map<string, Old[]>; byKey: Map<string, Old[]> } | undefined;

  constructor(
    private readonly top: Old,
    private readonly clues: Clues,
  ) {
    this.kept = new Set(clues.identities.values());
  }

  run(wanted: Wanted): void {
    this.succeed(this.top, wanted);
    const strangers: Wanted[] = [];
    // Both lists grow on the way. Guesses wait until all that is certain has been settled.
    for (let [next, guessed] = [0, 0]; next < this.arrivals.length || guessed < strangers.length;) {
      const isCertain = next < this.arrivals.length;
      const one = isCertain ? this.arrivals[next++]! : strangers[guessed++]!;
      if (
        isSpelled(one) ||
        (!one.parent && (this.clues.isRoot || kindOf(this.top.value) === 'scalar') && !one.children.length)
      )
        continue;
      const mayHaveOrigin = one.parent || !this.clues.isRoot;
      const origin = mayHaveOrigin ? (isCertain ? this.certainOrigin(one) : this.likelyOrigin(one)) : undefined;
      if (origin && !this.isFree(origin)) one.origin = origin;
      else if (origin) this.inherit(origin, one);
      else if (isCertain && !one.children.length) strangers.push(one);
      else if (isCertain) this.takeApart(one);
    }
  }

  private takeApart(one: Wanted): void {
    const origin = one.parent || !this.clues.isRoot ? (this.namedBy(one) ?? this.alikeCollection(one)) : undefined;
    if (origin) this.inherit(origin, one);
    else for (const child of one.children) this.arrivals.push(child);
  }

  /** `wanted` takes the place of `old`, and is that value unless either of them is known to be another. */
  private succeed(old: Old, wanted: Wanted): void {
    [old.successor, wanted.slot] = [wanted, old];
    const identity = this.clues.identities.get(wanted.value);
    const isRoot = this.clues.isRoot && !old.parent;
    const isAnother = !isRoot && (identity ? identity !== old.value : this.kept.has(old.value));
    if (!old.heir && !isAnother && (areComparable(old, wanted) || equal(old.value, wanted.data)))
      this.inherit(old, wanted);
    else this.arrivals.push(wanted);
  }

  private inherit(old: Old, wanted: Wanted): void {
    [old.heir, wanted.origin] = [wanted, old];
    if (wanted.slot !== old) for (const outer of old.ancestors) outer.isOpened = true;
    if (!areComparable(old, wanted)) return void wanted.children.forEach((child) => this.arrivals.push(child));
    if (wanted.isSame && !old.isOpened && !this.kept.size) return;
    if (
      wanted.isSame &&
      !old.isOpened &&
      this.clues.identities.get(wanted.value) === old.value &&
      kindOf(old.value) === 'map'
    )
      return;
    const slots = isList(old.value) ? this.itemSlots(old, wanted) : keySlots(old, wanted);
    wanted.children.forEach((child, at) => (slots[at] ? this.succeed(slots[at], child) : this.arrivals.push(child)));
  }

  private itemSlots(old: Old, wanted: Wanted): (Old | undefined)[] {
    const { identities } = this.clues;
    const indexes = new Map(old.children.map((item, index) => [item.value, index]));
    const identityOf = (at: number): unknown => identities.get(wanted.children[at]!.value);
    const known = (at: number): number | undefined => (identityOf(at) ? indexes.get(identityOf(at)) : undefined);
    return pairItems(old.value as unknown[], wanted.data as unknown[], known).map((pair, at) => {
      const item = pair && old.children[pair.index]!;
      if (!item || pair.by === 'identity') return item;
      const { value } = wanted.children[at]!;
      // One that the caller has put elsewhere, or taken from there, only happens to stand here.
      const isWrapped = entriesOf(value).some(([, child]) => identities.get(child) === item.value);
      const isAnother =
        pair.by !== 'equality' &&
        !isWrapped &&
        (this.kept.has(item.value) ||
          (identityOf(at) && !item.children.some((child) => child.value === identityOf(at))));
      // A tag would make of the newcomer what it made of the old item.
      const wouldMislead =
        pair.by === 'position' &&
        typeof item.value === 'string' &&
        typeof value === 'string' &&
        this.clues.saysMore(item.path);
      return isAnother || wouldMislead ? undefined : item;
    });
  }

  private get olds(): NonNullable<Tracer['index']> {
    if (this.index) return this.index;
    const all = [...(this.clues.isRoot ? [] : [this.top]), ...descendants(this.top)];
    return (this.index = {
      byValue: groupBy(
        all.filter((one) => this.kept.has(one.value)),
        (one) => one.value,
      ),
      byPrint: groupBy(all, (one) => fingerprint(one.value)),
      byKey: groupBy(
        all.filter((one) => this.isFree(one)),
        (one) => wordsOf(one.key)[0] ?? '',
      ),
    });
  }

  /** Whether an old value is not yet accounted for. */
  private isFree(old: Old): boolean {
    if (old.heir) return false;
    const holder = old.ancestors.find((outer) => outer.heir);
    return !holder?.heir!.isSame || holder.isOpened;
  }

  /** The first few free ones of an index's list. */
  private free(list: readonly Old[] = []): Old[] {
    let start = this.cursors.get(list) ?? 0;
    while (list[start]?.heir) start++;
    if (start) this.cursors.set(list, start);
    return list.slice(start, start + REACH).filter((one) => this.isFree(one));
  }

  private certainOrigin(wanted: Wanted): Old | undefined {
    const identity = this.clues.identities.get(wanted.value);
    if (identity) return this.olds.byValue.get(identity)?.[0];
    const print = fingerprint(wanted.data);
    const holder = slotAround(wanted);
    if (
      holder &&
      !wanted.slot &&
      wanted.data !== null &&
      !holder.heir &&
      !holder.isOpened &&
      equal(holder.value, wanted.data) &&
      (holder.parent || !this.clues.isRoot)
    )
      return holder;
    const inside = (wanted.slot ?? holder)?.children.filter((one) => !one.heir && equal(one.value, wanted.data)) ?? [];
    const equals = [
      ...(holder && holder.children.length <= REACH ? inside : []),
      ...this.free(this.olds.byPrint.get(print)),
    ].filter((one) => !one.isOpened && this.isFree(one) && this.mayBecome(one, wanted));
    return equals.find((one) => areKin(one.key, wanted.key)) ?? (isTelling(wanted.data) ? equals[0] : undefined);
  }

  /** A scalar that stays where it is keeps its own spelling, unless the one that it takes over says more. */
  private mayBecome(old: Old, wanted: Wanted): boolean {
    const { slot } = wanted;
    if (!slot || kindOf(slot.value) !== 'scalar' || kindOf(old.value) !== 'scalar') return true;
    return (
      isTelling(old.value) && (this.clues.saysMore(old.path) || (!!old.successor && this.clues.saysMore(slot.path)))
    );
  }

  /** For a scalar that nothing equal and telling accounts for. */
  private likelyOrigin(wanted: Wanted): Old | undefined {
    const isLeaving = (one: Old): boolean => !one.successor && !one.children.length;
    if (!wanted.slot) {
      const named = this.namedBy(wanted);
      if (named) return named;
      const equals = this.free(this.olds.byPrint.get(fingerprint(wanted.data))).filter(isLeaving);
      const rivals =
        this.arrivals.length > 1000
          ? []
          : this.arrivals.filter((one) => !one.origin && !one.slot && equal(one.data, wanted.data));
      const isElsewhere =
        equals[0] && (equals[0].parent?.heir !== wanted.parent || this.clues.saysMore(equals[0].path));
      if (equals.length === rivals.length && isElsewhere) return equals[0];
      const kin = this.free(this.olds.byKey.get(wordsOf(wanted.key)[0] ?? ''))
        .filter(
          (one) =>
            isLeaving(one) &&
            !one.parent?.ancestors.concat(one.parent).some((outer) => !outer.heir && typeof outer.key === 'number'),
        )
        .filter((one) => areKin(one.key, wanted.key) && typeof one.value === typeof wanted.data);
      if (
        kin.length === 1 &&
        !this.olds.byPrint.get(fingerprint(kin[0]!.value))?.some((one) => one.heir && one.heir.slot !== one)
      )
        return kin[0];
    }
    return this.copiedFrom(wanted);
  }

  /** A value that stays, and whose text would be lost to a copy of its data. */
  private copiedFrom({ data, key }: Wanted): Old | undefined {
    if (!isTelling(data)) return undefined;
    const isRare = typeof data === 'string' || (typeof data === 'number' && !Number.isInteger(data));
    const twins = (this.olds.byPrint.get(fingerprint(data)) ?? []).slice(0, REACH);
    const sources = twins.filter(
      (one) => !this.isFree(one) && (isRare || areKin(one.key, key) || one.heir?.isSame === false),
    );
    return sources.length && sources.every((one) => this.clues.saysMore(one.path)) ? sources[0] : undefined;
  }

  /** Where a list becomes a map, or a map a list, an entry is the one that its key names, or that names its key. */
  private namedBy(wanted: Wanted): Old | undefined {
    const holder = wanted.parent?.slot;
    if (!holder || holder.heir || typeof holder.children[0]?.key === typeof wanted.key) return undefined;
    const namesIn = (value: unknown): unknown[] =>
      isMap(value) ? [...Object.values(value), ...Object.keys(value).slice(0, 1)] : [value];
    const byName =
      this.named.get(holder) ??
      new Map(
        holder.children
          .toReversed()
          .flatMap((one) =>
            (typeof one.key === 'string' ? [one.key] : namesIn(one.value)).map(
              (name) => [String(name).replace(/=.*/, ''), one] as const,
            ),
          ),
      );
    this.named.set(holder, byName);
    return (typeof wanted.key === 'string' ? [wanted.key] : namesIn(wanted.data))
      .map((name) => byName.get(String(name).replace(/=.*/, '')))
      .find((one) => one && this.isFree(one));
  }

  /** A map or list that has gone, and had much the same in it. */
  private alikeCollection(wanted: Wanted): Old | undefined {
    const holders = wanted.children
      .slice(0, REACH)
      .filter((child) => isTelling(child.data))
      .flatMap((child) =>
        this.free(this.olds.byPrint.get(fingerprint(child.data))).filter(
          (one) => one.key === child.key || typeof one.key === 'number',
        ),
      )
      .flatMap(({ parent }) =>
        parent &&
        !parent.successor &&
        this.isFree(parent) &&
        areComparable(parent, wanted) &&
        (parent.parent || !this.clues.isRoot)
          ? [parent]
          : [],
      );
    const scored = [...new Set(holders)].map((one) => ({ one, score: likeness(one.value, wanted.data) }));
    return scored.filter(({ score }) => score >= 0.5).sort((a, b) => b.score - a.score)[0]?.one;
  }
}

function keySlots(old: Old, wanted: Wanted): (Old | undefined)[] {
  const byKey = new Map(old.children.map((child) => [child.key, child]));
  return wanted.children.map((child) => byKey.get(child.key));
}

/** The old value that the nearest holder of a new one replaces. */
function slotAround({ parent }: Wanted): Old | undefined {
  return parent && !parent.origin ? (parent.slot ?? slotAround(parent)) : undefined;
}
