/** What text stands for, in a format that has nothing else. */
import type { Slot } from './slot.js';

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

function readAs({ core, layers, kind }: Slot, text: string): unknown {
  if (kind === 'list') return [text];
  if (core.type === 'number') return NUMBER.test(text) ? Number(text) : undefined;
  if (core.type === 'bigint') return /^[-+]?\d+$/.test(text) ? BigInt(text) : undefined;
  // The words that git, systemd, Python and Spring agree on.
  if (core.type === 'boolean')
    return /^(?:true|yes|on|1)$/i.test(text) || (/^(?:false|no|off|0)$/i.test(text) ? false : undefined);
  if (core.type === 'string') return text;
  return [...(layers.at(-1)!._zod.values ?? [])].find(
    (value) => value !== null && value !== undefined && String(value) === text,
  );
}

/** The first of the schema's alternatives that the text can be. Other text stays, for Zod to refuse. */
export function fromText(slot: Slot, data: unknown): unknown {
  if (!slot.isTextual || typeof data !== 'string') return data;
  // A preprocessor is the schema's own way to read the text.
  if (
    slot.layers.some(
      (layer, at) =>
        (layer._zod.def as { out?: unknown }).out === slot.layers[at + 1] && layer._zod.def.type === 'pipe',
    )
  )
    return data;
  return slot.alternatives.map((one) => readAs(one, data)).find((value) => value !== undefined) ?? data;
}
