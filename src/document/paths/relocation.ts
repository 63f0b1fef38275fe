/** Follows a path through the edits that change paths. */
import type { Change, Path } from '../basics/types.js';
import { shifted } from './expand.js';
import { samePath, startsWith } from './path.js';

/** A rename or move as it was called for. A new list item has no `from`, and a removed one no `to`. */
export interface Move {
  document: number;
  from?: Path | undefined;
  to?: Path | undefined;
}

const isItem = (path: Path | undefined): boolean => typeof path?.at(-1) === 'number';

export function movesIn(changes: readonly Change[]): Move[] {
  return changes.flatMap(({ op, path, to, document = 0 }): Move[] => {
    if (to) return [{ document, from: path, to }];
    if (!isItem(path) || !['add', 'remove', 'commentOut'].includes(op)) return [];
    return [op === 'add' ? { document, to: path } : { document, from: path }];
  });
}

/** Whether an entry goes down into its own place, or up into that of its holder. No other entry shifts then. */
export const isInPlace = ({ from, to }: Omit<Move, 'document'>): boolean =>
  !!from && !!to && (startsWith(to, from) || startsWith(from, to));

/** Where the entry ends up: the way to its target may lead through the list that it leaves. */
export function destinationOf(move: Omit<Move, 'document'>): Path | undefined {
  const { from, to } = move;
  if (!from || !to || !isItem(from) || isInPlace(move) || samePath(from.slice(0, -1), to.slice(0, -1))) return to;
  return [...shifted(to.slice(0, -1), from, -1), to.at(-1)!];
}

function relocated(path: Path, move: Move, from: Path | undefined, to: Path | undefined): Path | undefined {
  if (from && startsWith(path, from)) return to && [...to, ...path.slice(from.length)];
  if (!(isItem(from) || isItem(to)) || isInPlace(move)) return path;
  const closed = from ? shifted(path, from, -1) : path;
  return to ? shifted(closed, to, 1) : closed;
}

/** Where the entry at `path` is after `moves`, unless one of them removed it. */
export const pathAfter = (path: Path, moves: readonly Move[]): Path | undefined =>
  moves.reduce<Path | undefined>((at, move) => at && relocated(at, move, move.from, destinationOf(move)), path);

/** Where the entry at `path` was before `moves`, unless one of them added it. */
export const pathBefore = (path: Path, moves: readonly Move[]): Path | undefined =>
  moves.reduceRight<Path | undefined>((at, move) => at && relocated(at, move, destinationOf(move), move.from), path);
