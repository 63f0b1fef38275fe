/** Makes live entries of commented-out ones. */
import type { Path } from '../basics/types.js';
import { entriesOf, groupBy } from '../basics/values.js';
import { textOfSnippet } from '../blocks/snippets.js';
import { type Pattern, isLiteral, samePath, startsWith } from '../paths/path.js';
import { commentedMatchesOf, scratchesAt, scratchesNear } from './each-commented.js';
import type { Editor } from './editor.js';
import type { Scope } from './scope.js';

/** Where a path has several commented-out entries the first is taken, and where it has a live one, none. */
export function uncomment(scope: Scope, pattern: Pattern): number {
  const [{ editor }, base, last] = [scope, scope.path!, pattern.at(-1)];
  const scratches = isLiteral(pattern)
    ? scratchesNear(editor, [...base, ...pattern])
    : scratchesAt(editor, base, typeof last === 'string' ? last : '');
  const taken = new Set<string>();
  const found = commentedMatchesOf(scope, pattern, scratches).filter(({ path }) => {
    const key = JSON.stringify(path);
    return !editor.has(path) && !taken.has(key) && taken.add(key);
  });
  // Later items first, so that the earlier ones keep their indexes.
  const groups = [...groupBy(found, ({ scratch }) => scratch)].map(([scratch, inside]) => {
    const { holder, gap } = scratch.snippet;
    return {
      scratch,
      inside,
      holder: holder.path,
      old: textOfSnippet(scratch.snippet),
      index: gap.collection.owner === holder.entry ? gap.index : 0,
    };
  });
  const isList = groups.some(({ scratch }) => typeof scratch.entry[0] === 'number');
  for (const { scratch, inside, holder, index } of isList ? groups.toReversed() : groups) {
    const [key] = scratch.entry;
    commentOutOthers(
      scratch.editor,
      [...scratch.base, key],
      inside.map(({ at }) => at),
    );
    // The header `[a.b]` joins a live `a`.
    let at: Path = [key];
    while (typeof key === 'string' && editor.has([...holder, ...at]))
      at = inside[0]!.at.slice(scratch.base.length).slice(0, at.length + 1);
    const text = scratch.editor.fragmentAt([...scratch.base, ...at]);
    editor.add([...holder, ...(typeof key === 'number' ? [index] : at)], text);
  }
  for (const [key, same] of groupBy(groups, ({ holder }) => JSON.stringify(holder)))
    editor.apply({
      op: 'editCommented',
      path: JSON.parse(key) as Path,
      replacements: same.map(({ old }) => [old, '']),
      areLive: true,
    });
  return found.length;
}

/** Within `path`, all that is not on the way to one of `wanted` stays commented out. */
function commentOutOthers(editor: Editor, path: Path, wanted: readonly Path[]): void {
  if (wanted.some((one) => samePath(one, path))) return;
  for (const [key] of entriesOf(editor.valueAt(path)).reverse()) {
    const at = [...path, key];
    const inside = wanted.filter((one) => startsWith(one, at));
    if (inside.length) commentOutOthers(editor, at, inside);
    else editor.apply({ op: 'commentOut', path: at, note: undefined });
  }
}
