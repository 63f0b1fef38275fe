/** Keeps each pair of markers around its entries, where a format writes pairs before tables. */
import type { Path } from '../basics/types.js';
import { markerIn } from '../blocks/markers.js';
import type { SourceFile } from '../tree/source-file.js';
import { type Note, type Part, type Warn, isLive, withPaths } from './part.js';

/** `comesLast` picks the children of a map that are written after the others. `file` is the one whose markers they are. */
export function keepPairsAround(
  map: Part,
  path: Path,
  comesLast: (part: Part) => boolean,
  file: SourceFile,
  warn: Warn,
): void {
  const { children } = map;
  for (const [child, at] of withPaths(map, path)) keepPairsAround(child, at, comesLast, file, warn);
  if (map.kind !== 'map') return;
  const printed = [...children.filter((child) => !comesLast(child)), ...children.filter(comesLast)];
  const ranks = new Map(printed.map((child, rank) => [child, rank]));
  const open: { pair: string; note: Note; notes: Note[]; first: number }[] = [];

  /** `next` is the index of the child that comes after these notes. */
  const visit = (notes: Note[], next: number): void => {
    for (const note of [...notes]) {
      const { opens, pair } = markerIn(note, file) ?? {};
      if (pair && opens) open.push({ pair, note, notes, first: next });
      const at = pair && !opens ? open.findLastIndex((one) => one.pair === pair) : -1;
      const [opener] = at < 0 ? [] : open.splice(at, 1);
      const inside = opener ? children.slice(opener.first, next).map((child) => ranks.get(child)!) : [];
      if (
        !opener ||
        !inside.length ||
        !children.some(comesLast) ||
        printed.every((child, rank) => child === children[rank])
      )
        continue;
      const [start, end] = [inside.reduce((a, b) => Math.min(a, b)), inside.reduce((a, b) => Math.max(a, b))];
      const [first, last] = [printed[start]!, printed[end]!];
      if (opener.notes !== first.above) {
        opener.notes.splice(opener.notes.lastIndexOf(opener.note), 1);
        first.above.splice(first.above.lastIndexOf('') + 1, 0, opener.note);
      }
      if (notes !== last.below) {
        notes.splice(notes.indexOf(note), 1);
        last.below.push(note);
      }
      for (const other of printed.slice(start, end).filter((one) => isLive(one) && !inside.includes(ranks.get(one)!)))
        warn({ code: 'BLOCK_ENTERED', path: [...path, other.name!], opener: opener.note });
    }
  };
  children.forEach((child, index) => {
    visit(child.above, index);
    visit(child.below, index + 1);
  });
  if (!map.parent) visit(map.below, children.length);
}
