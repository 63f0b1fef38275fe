/** Puts the documents that a step removed from a YAML stream back, so that the rest of the step can be undone as usual. */
import { frameOf } from '../../../document/basics/frame.js';
import type { ConfigDocument } from '../../../document/basics/types.js';
import { editorOf } from '../../../document/document.js';
import { pairItems } from '../../../document/matching/pair-items.js';
import { printEntry } from '../../../document/tree/print.js';

const textsOf = (doc: ConfigDocument): string[] =>
  doc.documents.map((one) => editorOf(one).root.entry).map((root) => root.before + printEntry(root));

/** The texts of `migrated` and `current`, each with the documents that only `original` has. Nothing if it has none such. */
export function withRemovedDocuments(
  original: ConfigDocument,
  migrated: ConfigDocument,
  current: ConfigDocument,
): [string, string] | undefined {
  const [old, left] = [original, migrated].map(({ documents }) =>
    documents.map((one) => editorOf(one).snapshot([])),
  ) as [unknown[], unknown[]];
  if (left.length >= old.length || current.documents.length !== left.length) return undefined;
  const kept = new Set(pairItems(old, left).map((pair) => pair?.index));
  if (kept.has(undefined)) return undefined;
  const { eol } = editorOf(current).file.syntax.file;
  const oldTexts = textsOf(original);
  const joined = (doc: ConfigDocument): string => {
    const own = textsOf(doc);
    const texts = oldTexts.map((text, index) => (kept.has(index) ? own.shift()! : text));
    const lines = texts.map((text, index) => (index && !/^---/m.test(text) ? `---${eol}${text}` : text)).join('');
    const { file, root } = editorOf(doc);
    return frameOf(file.source).restore(file.syntax.file.grammar.mask?.reveal(lines) ?? lines + root.entry.parent.tail);
  };
  return [joined(migrated), joined(current)];
}
