/**
 * From the program's values to the file's data. Zod's `encode` would spell everything anew, and refuses a schema with
 * one transform anywhere; this goes entry by entry, and keeps the old data wherever it means the same.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Path } from '../document/basics/types.js';
import { type DataMap, childOf, isList, isMap, kindOf, put } from '../document/basics/values.js';
import type { Syntax } from '../document/edits/syntax.js';
import { pairItems } from '../document/matching/pair-items.js';
import { attempt, decode, hasTagsOf, resolve } from './decode.js';
import { meets } from './field.js';
import { Refusal, unlessRefused } from './refusal.js';
import type { Child, Slot } from './slot.js';
import { runCodecsBackwards } from './unconvert.js';

/** A class's instance has fields too, and they may be getters. */
export const memberOf = (value: unknown, name: string | number): unknown =>
  kindOf(value) === 'scalar' ? (value as DataMap | undefined)?.[name] : childOf(value, name);

const hasShapeOf = (slot: Slot, value: unknown): boolean =>
  slot.kind === 'list' ? isList(value) : slot.kind === 'map' && typeof value === 'object' && !!value && !isList(value);

/** A quick way to rule out most alternatives of a union. */
const mayHold = (slot: Slot, value: unknown): boolean =>
  slot.isWrappedIn('pipe', 'union', 'any', 'unknown', 'custom') ||
  (kindOf(value) === 'scalar' && (slot.kind === 'scalar' || value === null)) ||
  hasShapeOf(slot, value);

export class Encoder {
  constructor(private readonly syntax: Syntax) {}

  /** Whether the format has a spelling for this scalar. */
  canSpell(value: unknown): boolean {
    try {
      this.syntax.spelling.acceptScalar(value);
      return true;
    } catch {
      return false;
    }
  }

  /** The data that stands for `value` in a file that has `old` there; `undefined` for no entry. */
  update(slot: Slot, old: unknown, value: unknown, path: Path): unknown {
    const { skipWrite, defaultIf } = slot.options;
    if (skipWrite === true || this.#means(slot, old, value)) return old;
    if (value === undefined || meets(skipWrite, value)) return undefined;
    if (value === null && !this.canSpell(null) && this.#means(slot, undefined, null)) return undefined;
    const fallback = meets(defaultIf, value) ? decode(slot, undefined) : undefined;
    if (fallback?.ok && fallback.value === undefined) return undefined;
    if (fallback?.ok && this.#means(slot, old, fallback.value)) return old;
    const [shape, plain] = this.#shaped(slot, fallback?.ok ? fallback.value : value, path);
    if (!hasShapeOf(shape, plain)) return this.#scalar(shape, plain, path);
    return isList(plain) ? this.#updateList(shape, old, plain, path) : this.#updateMap(slot, shape, old, plain, path);
  }

  /** The data that spells `value` out in full, less the fields that are skipped. */
  spellOut(slot: Slot, value: unknown, path: Path = []): unknown {
    if (value === undefined || meets(slot.options.skipWrite, value)) return undefined;
    const [shape, plain] = this.#shaped(slot, value, path);
    if (!hasShapeOf(shape, plain)) return this.#scalar(shape, plain, path);
    const spelled = ({ slot, name, key }: Child) => this.spellOut(slot, memberOf(plain, name), [...path, key]);
    if (isList(plain)) return plain.map((item, index) => (shape.child(index) ? spelled(shape.child(index)!) : item));
    return mapOf(shape.childrenOf(plain).map((child) => [child.key, spelled(child)]));
  }

  /** Values are compared as they would be written: a class may keep its state where no comparison can see it. */
  #means(slot: Slot, data: unknown, value: unknown): boolean {
    const decoded = decode(slot, data);
    return decoded.ok && this.#same(slot, decoded.value, value);
  }

  #same(slot: Slot, a: unknown, b: unknown): boolean {
    if (a === undefined || b === undefined) return a === b;
    const shaped = unlessRefused(() => [this.#shaped(slot, a, []), this.#shaped(slot, b, [])] as const);
    if (!shaped) return isDeepStrictEqual(a, b);
    const [[shape, left], [otherShape, right]] = shaped;
    if (shape !== otherShape) return false;
    if (!hasShapeOf(shape, left) || !hasShapeOf(shape, right)) return samePlain(left, right);
    if (isList(left) && left.length !== (right as unknown[]).length) return false;
    const children = new Map([left, right].flatMap((one) => shape.childrenOf(one)).map((child) => [child.name, child]));
    return [...children.values()].every(
      ({ slot, name }) =>
        slot.options.skipWrite === true || this.#same(slot, memberOf(left, name), memberOf(right, name)),
    );
  }

  /** The slot that describes the value itself, past codecs and unions, and the value as that slot sees it. */
  #shaped(slot: Slot, value: unknown, path: Path): [Slot, unknown] {
    const plain = runCodecsBackwards(slot, value, path);
    if (slot.core.type !== 'union' || (plain === null && slot.isWrappedIn('nullable'))) return [slot, plain];
    const options = slot.core.options.map((option) => slot.below(option)).filter((option) => mayHold(option, plain));
    const tagged = options.filter((option) => hasTagsOf(option, ({ name }) => memberOf(plain, name)));
    const candidates = tagged.length ? tagged : options;
    const fits = (option: Slot): boolean => !!unlessRefused(() => decode(option, this.spellOut(option, plain)).ok);
    const chosen = candidates.length === 1 ? candidates[0] : candidates.find(fits);
    return chosen ? this.#shaped(chosen, plain, path) : [slot, plain];
  }

  #scalar(slot: Slot, value: unknown, path: Path): unknown {
    // `catch` would hide a wrong value from the check that follows a write.
    const verdict = slot.isWrappedIn('catch') && value !== null && attempt(slot.below(slot.layers.at(-1)!), value);
    if (verdict && !verdict.ok) throw new Refusal(path, verdict.issues[0]!.message);
    return value instanceof Date && !this.canSpell(value) && !Number.isNaN(+value) ? value.toISOString() : value;
  }

  #updateMap(declared: Slot, shape: Slot, old: unknown, value: unknown, path: Path): DataMap {
    const oldMap = isMap(old) ? old : {};
    const updated = new Map<string | number, unknown>();
    // Keys of another alternative of a union go with it. Only those that neither knows are the owner's own.
    const oldShape = resolve(declared, old);
    for (const key of (oldShape.kind === 'map' ? oldShape : shape).unknownKeysOf(oldMap)) updated.set(key, oldMap[key]);
    for (const { slot, name, key } of shape.childrenOf(value))
      updated.set(key, this.update(slot, childOf(oldMap, key), memberOf(value, name), [...path, key]));
    return mapOf([...new Set([...Object.keys(oldMap), ...updated.keys()])].map((key) => [key, updated.get(key)]));
  }

  /** Each item builds on the old one that it is, wherever that stood. */
  #updateList(shape: Slot, old: unknown, items: unknown[], path: Path): unknown[] {
    const oldItems = isList(old) ? old : [];
    const spelled = (value: unknown, index: number): unknown => {
      const slot = shape.child(index)?.slot;
      return (slot && unlessRefused(() => this.spellOut(slot, value))) ?? value;
    };
    const oldSpelled = oldItems.map((data, index) => {
      const decoded = shape.child(index) && decode(shape.child(index)!.slot, data);
      return decoded?.ok ? spelled(decoded.value, index) : data;
    });
    const sources =
      shape.core.type === 'tuple'
        ? [...items.keys()]
        : pairItems(oldSpelled, items.map(spelled)).map((pair) => pair?.index);
    return items.flatMap((item, index) => {
      const [slot, oldItem, at] = [shape.child(index)?.slot, oldItems[sources[index] ?? -1], [...path, index]];
      // An item cannot be left to its default, as a field can.
      const data = slot ? (this.update(slot, oldItem, item, at) ?? this.spellOut(slot, item, at)) : item;
      return data === undefined ? [] : [data];
    });
  }
}

const samePlain = (a: unknown, b: unknown): boolean =>
  a instanceof Date && b instanceof Date ? +a === +b : isDeepStrictEqual(a, b);

/** A map of the entries that have a value. */
export function mapOf(entries: readonly (readonly [string | number, unknown])[]): DataMap {
  const map: DataMap = {};
  for (const [key, value] of entries) if (value !== undefined) put(map, String(key), value);
  return map;
}
