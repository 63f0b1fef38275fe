import { isDeepStrictEqual } from 'node:util';
import { $ZodEncodeError, $ZodError, type ParsePayload, encode } from 'zod/v4/core';
import { messageOf } from '../document/basics/errors.js';
import type { Path } from '../document/basics/types.js';
import { attempt } from './decode.js';
import { Refusal } from './refusal.js';
import { type Slot, definitionOf } from './slot.js';

const ONE_WAY = 'A transform cannot be written back; use z.codec() in its place';

/** Runs the slot's own codecs backwards, so that the value fits its core. */
export function runCodecsBackwards(slot: Slot, output: unknown, path: Path): unknown {
  let value = output;
  for (const [depth, layer] of slot.layers.entries()) {
    const definition = definitionOf(layer);
    if (definition.type === 'nullable' && value === null) break;
    if (definition.type !== 'pipe' || slot.layers[depth + 1] === definition.out) continue;
    try {
      const payload: ParsePayload = { value: encode(definition.out, value), issues: [] };
      value = definition.reverseTransform ? definition.reverseTransform(payload.value, payload) : payload.value;
      if (payload.issues[0]) throw new Error(payload.issues[0].message ?? 'Invalid value');
    } catch (error) {
      if (!(error instanceof $ZodEncodeError))
        throw new Refusal(path, error instanceof $ZodError ? error.issues[0]!.message : messageOf(error));
      // A transform that only tidies, as trimming does, accepts what it gives.
      const again = attempt(slot.below(layer), value);
      if (!again.ok || !isDeepStrictEqual(again.value, value)) throw new Refusal(path, ONE_WAY);
    }
  }
  return value;
}
