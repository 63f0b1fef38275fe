/** The settings that vanish from one default file to the next with no step to handle them. */
import type { Path } from '../../../document/basics/types.js';
import { isMap } from '../../../document/basics/values.js';
import { compare } from '../../../document/compare/compare.js';
import type { Difference } from '../../../document/compare/types.js';
import { describePath } from '../../../document/paths/path.js';
import { pathBefore } from '../../../document/paths/relocation.js';
import { locateNearest, openText } from '../texts.js';
import type { Version } from '../types.js';
import { describeClues } from './move-operations.js';
import type { FileRelease } from './releases.js';

interface Unhandled {
  /** A rename that is sure and has no step would cut owners off from their values. */
  severity: 'error' | 'warning';
  message: string;
  /** In the older default file. */
  line?: number;
  column?: number;
}

export async function unhandledIn({ old, stepped, moves, next }: FileRelease, version: Version): Promise<Unhandled[]> {
  if (next.text === undefined) return [];
  const [source, doc] = [await openText(old), await openText(stepped)];
  const vanishes = ({ kind, path, commented, old: value }: Difference): boolean => {
    if (typeof path.at(-1) !== 'string') return false;
    // A list is one setting, whatever its items lose. A table that a step has emptied held nothing of an owner's.
    const isSetting =
      path.every((key) => typeof key === 'string') && !(isMap(value) && !Object.keys(value).length && movedOutOf(path));
    return kind === 'moved' || (kind === 'removed' && !commented && isSetting);
  };
  const movedOutOf = (path: Path): boolean => source.keys(pathBefore(path, moves) ?? path).length > 0;

  return compare(doc, await openText(next), { comments: true })
    .filter(vanishes)
    .map(({ kind, path, to, isSure, clues, commented, document = 0 }) => {
      const isLive = !commented || commented === 'new';
      const gone = `${isLive ? '' : 'The commented-out '}${describePath(path)} is not in version ${version}, and no step handles it`;
      const advice =
        kind === 'moved'
          ? `. It is probably ${describePath(to!)} now, ${describeClues(clues!)}; if so, move it in a migration${isLive ? '' : ', with `commented = true`'}`
          : '. An upgrade removes it, unless its owner has changed it; a remove_field would remove that too';
      const own = source.documents[document];
      const position = own && locateNearest(own, pathBefore(path, moves) ?? path);
      return { severity: isSure && isLive ? 'error' : 'warning', message: gone + advice, ...position };
    });
}
