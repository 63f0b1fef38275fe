/** Which documents of a YAML stream are meant, by a migration's `documents` and by `--documents`. */
import type { ConfigDocument, PathLike } from '../../../document/basics/types.js';
import { editorOf } from '../../../document/document.js';
import { passes } from '../../../document/paths/expand.js';
import type { Migration } from '../types.js';
import { type Selector, parseSelector } from './selector.js';

/** With no selector, the first. A filter or `*` passes over the empty documents that a stray `---` makes. */
export function selectDocuments({ documents }: ConfigDocument, selector: Selector = 0): ConfigDocument[] {
  if (typeof selector === 'number') return [documents.at(selector) ?? []].flat();
  return documents.filter((doc) => {
    const editor = editorOf(doc);
    if (documents.length > 1 && editor.isVacant([])) return false;
    return passes(editor.data, selector.conditions, editor);
  });
}

/** Those that a step in code is called with. */
export const documentsFor = ({ documents }: Migration, doc: ConfigDocument): ConfigDocument[] =>
  documents === undefined ? [doc] : selectDocuments(doc, parseSelector(documents));

/** What to tell someone who chose no documents, if the path matches past the first. `option` is how they choose. */
export function unreachedMatches({ documents }: ConfigDocument, path: PathLike, option: string): string | undefined {
  const indexes = [...documents.keys()].filter((index) => index > 0 && documents[index]!.has(path));
  if (!indexes.length) return undefined;
  const which = indexes.length > 1 ? `${indexes.length} later documents` : `a later document (index ${indexes[0]})`;
  return `matches in ${which}, and only the first is used; choose with ${option}: "*", an index, or a filter such as "kind=Job"`;
}
