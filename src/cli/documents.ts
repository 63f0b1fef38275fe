/** The documents of a YAML stream that a command reads or edits. */
import type { ConfigDocument } from '../document/basics/types.js';
import { selectDocuments, unreachedMatches } from '../migrate/text/declarative/documents.js';
import type { Selector } from '../migrate/text/declarative/selector.js';
import type { Warn } from './call.js';

export interface DocumentFlags {
  documents?: Selector;
}

export function documentsFor(
  { documents }: DocumentFlags,
  file: ConfigDocument,
  path: string | undefined,
  warn: Warn,
): ConfigDocument[] {
  const unreached = documents === undefined && unreachedMatches(file, path ?? [], '--documents');
  if (unreached) warn('NO_MATCH', `${path ?? 'The root'} ${unreached}`);
  const chosen = selectDocuments(file, documents);
  if (!chosen.length) warn('NO_MATCH', '--documents matches no document');
  return chosen;
}
