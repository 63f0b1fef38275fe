/** A document whose edits reach only some matches of their paths. */
import type { ConfigDocument, Path, PathLike } from '../../../document/basics/types.js';
import { editorOf } from '../../../document/document.js';
import { Scope } from '../../../document/editor/scope.js';
import type { Match } from '../../../document/paths/expand.js';

export type MatchTest = (path: Path, commented?: { value: unknown }) => boolean;

export function narrowed(doc: ConfigDocument, test: MatchTest): ConfigDocument {
  class NarrowedScope extends Scope {
    override targets(path: PathLike, need?: 'value' | 'entry'): Match[] {
      return super.targets(path, need).filter((match) => test(match.path));
    }
  }
  const Document = doc.constructor as new (scope: Scope, documents: ConfigDocument['documents']) => ConfigDocument;
  return new Document(new NarrowedScope(editorOf(doc)), doc.documents);
}
