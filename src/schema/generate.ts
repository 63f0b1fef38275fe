/** A default file from a schema. */
import { editorOf } from '../document/document.js';
import { spellComment } from '../document/edits/comments.js';
import type { Path } from '../document/types.js';
import { childOf, isList, isMap } from '../document/values.js';
import { formatOf, loadEditor } from '../formats/index.js';
import { resolve } from './decode.js';
import { defaultData, describe, descriptionOf, isUnlisted } from './defaults.js';
import { Encoder, mapOf, unlessRefused } from './encode.js';
import type { Slot } from './slot.js';

export async function generate(root: Slot, format: string): Promise<string> {
  const { parse } = await loadEditor(formatOf(undefined, format));
  // The name tells JSON whether it may have comments.
  const doc = parse('', { file: `defaults.${format}` });
  const { syntax } = editorOf(doc).file;
  const encoder = new Encoder(syntax);

  // Settings with no default are written with a sample value, and then commented out.
  const samples: Path[] = [];
  const withSamples = (declared: Slot, data: unknown, path: Path): unknown => {
    const slot = resolve(declared, data);
    const isOpenSection = slot.isSection && (isMap(data) || (data === undefined && !declared.mayBeMissing));
    if (isOpenSection) {
      const listed = slot.fields.filter((field) => !isUnlisted(field.slot));
      const fields = listed.map(
        ({ key, slot }) => [key, withSamples(slot, childOf(data, key), [...path, key])] as const,
      );
      return {
        ...mapOf(fields),
        ...mapOf(Object.entries(data ?? {}).filter(([key]) => !listed.some((one) => one.key === key))),
      };
    }
    if (data !== undefined || !path.length || !syntax.commentMarker) return data;
    samples.push(path);
    return sampleOf(encoder, declared, []);
  };

  doc.set([], withSamples(root, defaultData(encoder, root), []) ?? (root.kind === 'list' ? [] : {}));
  describe(doc, root, []);
  for (const path of samples) doc.commentOut(path);

  const [title, marker] = [descriptionOf(root), syntax.commentMarker];
  return (title && marker ? `${spellComment(title, marker).join('\n')}\n\n` : '') + doc.toString();
}

/** The schema's first example, or else a blank of the right type. `within` ends the descent into a recursive schema. */
function sampleOf(encoder: Encoder, declared: Slot, within: Slot['core'][]): unknown {
  const examples = declared.meta('examples');
  const example = isList(examples) ? unlessRefused(() => encoder.spellOut(declared, examples[0])) : undefined;
  if (example !== undefined) return example;
  const slot = declared.alternatives[0]!;
  const { core } = slot;
  if (slot.kind === 'list') return [];
  if (slot.kind === 'map') {
    const fields = within.includes(core) ? [] : slot.fields.filter((field) => !isUnlisted(field.slot));
    return mapOf(
      fields.map(({ key, slot }) => [key, defaultData(encoder, slot) ?? sampleOf(encoder, slot, [...within, core])]),
    );
  }
  if (core.type === 'enum' || core.type === 'literal') return [...slot.layers.at(-1)!._zod.values!][0] ?? '';
  return core.type === 'number' || core.type === 'bigint' ? 0 : core.type === 'boolean' ? false : '';
}
