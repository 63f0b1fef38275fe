import type { Path, SetOptions } from '../../document/basics/types.js';
import { raw } from '../../document/basics/values.js';
import { editorOf, scopeOf } from '../../document/document.js';
import type { Call, Ending } from '../call.js';
import { type DocumentFlags, documentsFor } from '../documents.js';
import { type Edit, editOne } from '../edit.js';
import { checkPaths } from '../input.js';
import { readWord } from '../shell-value.js';

type SetFlags = SetOptions & DocumentFlags & { string?: boolean; raw?: boolean };

export function run(call: Call<SetFlags>, file: string, path: string, word: string): Promise<Ending> {
  checkPaths(path);
  const { comment, before, after, position, ...flags } = call.flags;
  const options = { comment, before, after, position };
  const edit: Edit = async (first, warn, { lists }) => {
    const exact = flags.string ? word : flags.raw ? raw(word) : undefined;
    const isTextual = editorOf(first).file.syntax.file.grammar.valuesAreText;
    const valueFor = exact === undefined ? await readWord(word, warn, { isTextual, lists }) : () => exact;
    const targets = documentsFor(flags, first, path, warn).flatMap((doc) => {
      const scope = scopeOf(doc);
      // Each match has an old value of its own to go by.
      const oldAt = (at: Path): unknown => doc.get(scope.editor.pathFor(at, word));
      return scope.targets(path).map(({ path: at }) => ({ doc, at, value: valueFor(oldAt(at)) }));
    });
    if (!targets.length) warn('NO_MATCH', `Nothing matches ${path}; nothing was changed`);
    const count = targets.reduce((sum, { doc, at, value }) => sum + doc.set(at, value, options), 0);
    return { count };
  };
  return editOne(call, file, edit, path);
}
