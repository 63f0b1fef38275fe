/** A schema's defaults as a file has them, and its descriptions as comments. */
import type { ConfigDocument, Path } from '../document/basics/types.js';
import { childOf, isEmptyCollection, isList, isMap } from '../document/basics/values.js';
import { attempt, resolve } from './decode.js';
import { type Encoder, mapOf } from './encode.js';
import { meets } from './field.js';
import { unlessRefused } from './refusal.js';
import { type Slot, definitionOf } from './slot.js';

/** A field that is never read from the file, or that is never written, has no line of its own. */
export const isUnlisted = ({ options }: Slot): boolean => options.skipRead === true || options.skipWrite === true;

/**
 * The data to write for a missing entry, if there is any. `inherited` is what the default of a section above has there.
 * A section that is required has the defaults of its fields.
 */
export function defaultData(encoder: Encoder, slot: Slot, inherited?: unknown): unknown {
  if (isUnlisted(slot)) return undefined;
  const data = inherited === undefined ? ownDefault(encoder, slot) : inherited;
  if (data === null && !encoder.canSpell(null)) return undefined;
  const shape = resolve(slot, data);
  if (!shape.isSection || !(isMap(data) || (data === undefined && !slot.mayBeMissing))) return data;
  const filled = mapOf([
    ...shape.fields.map(({ key, slot }) => [key, defaultData(encoder, slot, childOf(data, key))] as const),
    ...Object.entries(data ?? {}).filter(([key]) => !shape.fields.some((field) => field.key === key)),
  ]);
  return data === undefined && isEmptyCollection(filled) ? undefined : filled;
}

export function ownDefault(encoder: Encoder, slot: Slot): unknown {
  for (const layer of slot.layers) {
    const definition = definitionOf(layer);
    if (definition.type !== 'default' && definition.type !== 'prefault') continue;
    const [inner, value] = [slot.below(definition.innerType), definition.defaultValue];
    if (meets(slot.options.skipWrite, value)) return undefined;
    return definition.type === 'prefault'
      ? withKeys(inner, value)
      : unlessRefused(() => encoder.spellOut(inner, value));
  }
  return undefined;
}

/** A prefault is the schema's input, which differs from the file's data only in its keys. */
function withKeys(slot: Slot, input: unknown): unknown {
  const shape = slot.alternatives.find((one) => attempt(one, input).ok) ?? slot;
  if (isList(input)) return input.map((item, index) => withKeys(shape.child(index)?.slot ?? slot, item));
  if (!isMap(input) || shape.kind !== 'map') return input;
  const listed = shape.childrenOf(input).filter(({ slot }) => !isUnlisted(slot));
  return mapOf(listed.map(({ slot, name, key }) => [key, withKeys(slot, childOf(input, name))]));
}

export function descriptionOf(slot: Slot): string | undefined {
  const description = slot.meta('description');
  return typeof description === 'string' && description ? description : undefined;
}

/** Puts descriptions above a new entry and the fields within it. */
export function describe(doc: ConfigDocument, slot: Slot, path: Path): void {
  const data: unknown = doc.get(path);
  if (data === undefined) return;
  for (const field of resolve(slot, data).fields) describe(doc, field.slot, [...path, field.key]);
  const description = descriptionOf(slot);
  if (!description || !path.length) return;
  // A TOML table that only holds tables shares its line with the first of them.
  const below = doc.getComment(path);
  if (!below?.includes(description)) doc.setComment(path, below ? `${description}\n${below}` : description);
}
