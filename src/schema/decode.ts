/** From the file's data to the program's values: Emend maps the keys, and Zod does the rest. */
import { $ZodAsyncError, type $ZodIssue, safeParse } from 'zod/v4/core';
import { EmendError, messageOf } from '../document/basics/errors.js';
import type { Path } from '../document/basics/types.js';
import { type DataMap, childOf, isList, isMap, kindOf, put } from '../document/basics/values.js';
import { meets } from './field.js';
import { fromText } from './from-text.js';
import type { Child, Slot } from './slot.js';

export type Decoded =
  { ok: true; value: unknown } | { ok: false; issues: readonly Pick<$ZodIssue, 'path' | 'message'>[] };

/** Whether an entry is to be read as its default. YAML's `server:` with nothing under it is such a one. */
export function asksForDefault(slot: Slot, data: unknown): boolean {
  const hasDefault = slot.isSection || (slot.kind !== 'scalar' && slot.mayBeMissing);
  return meets(slot.options.defaultIf, data) || (data === null && hasDefault && !slot.isWrappedIn('nullable'));
}

/** The file's data as far as reading goes by it. */
export function visible(slot: Slot, data: unknown): unknown {
  const isHidden = meets(slot.options.skipRead, data) || asksForDefault(slot, data);
  if (data !== undefined && !isHidden) return data;
  // A section that is left out is an empty one: its fields may all have defaults.
  return slot.isSection && !slot.mayBeMissing ? {} : undefined;
}

/** For a union, the alternative that the data is, or is meant to be, if that can be told. Else the slot itself. */
export function resolve(slot: Slot, data: unknown): Slot {
  if (slot.core.type !== 'union') return slot;
  const candidates = slot.alternatives.filter((one) => one.kind === kindOf(data));
  if (candidates.length === 1) return candidates[0]!;
  const tagged = candidates.filter((one) => hasTagsOf(one, ({ key }) => childOf(data, key)));
  return (tagged.length === 1 ? tagged[0] : candidates.find((one) => decode(one, data).ok)) ?? slot;
}

/** Whether the fields that allow only certain values, as a union's discriminator does, have such values. */
export function hasTagsOf(slot: Slot, valueOf: (field: Child) => unknown): boolean {
  const tags = slot.fields.filter((field) => field.slot.core.type === 'literal');
  return tags.length > 0 && tags.every((field) => attempt(field.slot, fromText(field.slot, valueOf(field))).ok);
}

/** The shape to read keys by. Data that is no alternative of a union goes by the first, so that Zod can say why. */
function shapeOf(slot: Slot, data: unknown): Slot {
  const resolved = resolve(slot, data);
  return resolved.alternatives.find((one) => one.kind === kindOf(data)) ?? resolved;
}

const ISO_DATE = /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d)?)?$/;

/** The file's data as the schema expects it. */
export function inputOf(slot: Slot, stored: unknown): unknown {
  const data = fromText(slot, visible(slot, stored));
  const shape = shapeOf(slot, data);
  if (shape.kind === 'list' && isList(data)) {
    return data.map((item, index) => (shape.child(index) ? inputOf(shape.child(index)!.slot, item) : item));
  }
  if (shape.kind === 'map' && isMap(data)) {
    const input: DataMap = {};
    // An unknown key that is spelled like a field's name is not that field.
    for (const key of shape.unknownKeysOf(data)) if (!shape.child(key)) put(input, key, data[key]);
    for (const child of shape.childrenOf(data)) {
      const value = inputOf(child.slot, childOf(data, child.key));
      // Zod would take a missing `constructor` from the prototype.
      if (value !== undefined || child.name in input) put(input, child.name as string, value);
    }
    return input;
  }
  // A document gives a bigint only past 2^53, and JSON has no dates.
  if (shape.core.type === 'bigint' && Number.isInteger(data)) return BigInt(data as number);
  if (shape.core.type === 'date' && typeof data === 'string' && ISO_DATE.test(data)) return new Date(data);
  return data;
}

export const decode = (slot: Slot, data: unknown): Decoded => attempt(slot, inputOf(slot, data));

/** Zod's verdict. A codec that throws, as `new URL` does, has refused its value. */
export function attempt(slot: Slot, input: unknown): Decoded & { threw?: true } {
  try {
    const result = safeParse(slot.schema, input);
    return result.success ? { ok: true, value: result.data } : { ok: false, issues: result.error.issues };
  } catch (error) {
    if (error instanceof $ZodAsyncError)
      throw new EmendError('BAD_USAGE', 'A config schema must not have asynchronous checks or codecs');
    return { ok: false, threw: true, issues: [{ path: [], message: messageOf(error) }] };
  }
}

/** The entries on the way along the program's `names`. Past what the schema describes, they have no slot. */
export function entriesAlong(
  slot: Slot,
  data: unknown,
  names: readonly PropertyKey[],
): (Partial<Child> & Pick<Child, 'key'>)[] {
  let holder: Slot | undefined = slot;
  return names.map((part) => {
    const name = typeof part === 'number' ? part : String(part);
    const child: Child | undefined =
      holder && shapeOf(holder, data ?? (typeof name === 'number' ? [] : {})).child(name);
    [holder, data] = [child?.slot, childOf(data, child?.key ?? name)];
    return child ?? { key: name };
  });
}

export const keysFor = (slot: Slot, data: unknown, names: readonly PropertyKey[]): Path =>
  entriesAlong(slot, data, names).map(({ key }) => key);
