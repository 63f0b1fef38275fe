/** Where a key stands in a migration file, found with the quick reader alone. */
import { positionAt } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { valueAt } from '../../../document/basics/values.js';
import { type Source, dataIn } from './source.js';

/**
 * `parseMigration` is synchronous and so has no editor, and the quick reader gives no positions. But of the places
 * that spell the key, only the right one makes the entry vanish from the data when it is misspelled.
 */
export function locateKey(source: Source, at: Path): { line: number; column: number } | undefined {
  const { text } = source;
  const key = at.at(-1);
  // An operation is shown at its `op`, and any other item at its list.
  if (typeof key === 'number') return locateKey(source, [...at, 'op']) ?? locateKey(source, at.slice(0, -1));
  if (!key || valueAt(dataIn(source), at) === undefined) return undefined;
  for (let offset = text.indexOf(key); offset >= 0; offset = text.indexOf(key, offset + 1)) {
    try {
      const data = dataIn({ ...source, text: `${text.slice(0, offset)}_${text.slice(offset)}` });
      if (valueAt(data, [...at.slice(0, -1), `_${key}`]) !== undefined) return positionAt(text, offset);
    } catch {
      // The text there was no key, and the misspelling broke it.
    }
  }
  return undefined;
}
