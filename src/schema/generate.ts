/** A default file from a schema. */
import type { ConfigDocument, Path } from '../document/basics/types.js';
import { childOf, isEmptyCollection, isList, isMap } from '../document/basics/values.js';
import { spellComment } from '../document/blocks/words.js';
import { editorOf } from '../document/document.js';
import { formatOf, loadFormat } from '../formats/index.js';
import { resolve } from './decode.js';
import { defaultData, describe, descriptionOf, isUnlisted } from './defaults.js';
import { Encoder, mapOf } from './encode.js';
import { unlessRefused } from './refusal.js';
import type { Child, Slot } from './slot.js';
import { spellable } from './spellable.js';

export async function generate(root: Slot, format: string): Promise<string> {
  const editor = await loadFormat(formatOf(undefined, { format }));
  // The name tells JSON whether it may have comments.
  const parse = (text: string) => editor.parse(text, { file: `defaults.${format}` });
  const doc = parse('');
  const { syntax } = editorOf(doc).file;
  const encoder = new Encoder(syntax);

  // A setting with no default is written with a sample value, and then commented out.
  const samples: Path[] = [];
  const withSamples = (slot: Slot, data: unknown, path: Path): unknown => {
    const fields = listedFields(resolve(slot, data));
    const isBlank = data === undefined || (fields.length > 0 && isEmptyCollection(data));
    if (isBlank && path.length && syntax.spelling.commentMarker) {
      samples.push(path);
      return sampleOf(encoder, slot, []);
    }
    if (!isMap(data)) return data;
    const sampled = fields.map(
      ({ key, slot }) => [key, withSamples(slot, childOf(data, key), [...path, key])] as const,
    );
    return mapOf([...sampled, ...Object.entries(data).filter(([key]) => !fields.some((one) => one.key === key))]);
  };
  const sampled = withSamples(root, defaultData(encoder, root) ?? (root.kind === 'list' ? [] : {}), []);
  doc.set([], spellable(editorOf(doc), [], sampled));
  if (!syntax.spelling.commentMarker) return doc.toString();

  describe(doc, root, []);
  const spaced = parse(withBlankLines(doc));
  for (const path of samples) spaced.commentOut(path);
  const title = descriptionOf(root);
  return (title ? `${spellComment(title, syntax.spelling.commentMarker).join('\n')}\n\n` : '') + spaced.toString();
}

const listedFields = ({ fields }: Slot): Child[] => fields.filter(({ slot }) => !isUnlisted(slot));

/** The text with a blank line above each description, except that of a map's first entry. */
function withBlankLines(doc: ConfigDocument): string {
  const lines = doc.toString().split('\n');
  const visit = (parent: Path): void => {
    doc.keys(parent).forEach((key, index) => {
      const path = [...parent, key];
      const comment = doc.getComment(path);
      const above = comment === undefined ? -1 : doc.locate(path)!.line - comment.split('\n').length - 2;
      if (index > 0 && lines[above]?.trim() && !lines[above].endsWith('\n')) lines[above] += '\n';
      visit(path);
    });
  };
  visit([]);
  return lines.join('\n');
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
    const fields = within.includes(core) ? [] : listedFields(slot);
    const valueOf = (field: Slot) => defaultData(encoder, field) ?? sampleOf(encoder, field, [...within, core]);
    return mapOf(fields.map(({ key, slot }) => [key, valueOf(slot)]));
  }
  if (core.type === 'enum' || core.type === 'literal') return [...slot.layers.at(-1)!._zod.values!][0] ?? '';
  return core.type === 'number' || core.type === 'bigint' ? 0 : core.type === 'boolean' ? false : '';
}
