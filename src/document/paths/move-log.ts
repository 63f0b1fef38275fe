/** The moves made in a file, filed so that following one entry looks only at those that could touch it. */
import { firstIndex } from '../basics/sequence.js';
import type { Path } from '../basics/types.js';
import { type Move, pathAfter } from './relocation.js';

/** A path as it was after so many edits. It has none once its entry is gone. */
export interface Bookmark {
  readonly document: number;
  readonly path: Path | undefined;
  readonly edits: number;
}

const keyOf = (document: number, path: Path): string => JSON.stringify([document, ...path]);

export class MoveLog {
  /** How often edits were taken back, which makes bookmarks from after them void. */
  rewinds = 0;
  private readonly moves: (Move | undefined)[] = [];
  /** The edits that moved an entry away or shifted a list's items, by the path of that entry or list. */
  private readonly byPath = new Map<string, number[]>();
  private filed = 0;
  /** The latest edit that took an entry to another path, or a later one. */
  lastMove = -1;

  note(edit: number, move: Move | undefined): void {
    this.moves[edit] = move;
    if (move?.from && move.to) this.lastMove = edit;
  }

  truncate(count: number): void {
    this.moves.length = count;
    this.byPath.clear();
    this.filed = 0;
    this.rewinds++;
  }

  follow({ document, path, edits }: Bookmark): Bookmark {
    this.file();
    for (let next; path && (next = this.nextAt(document, path, edits)) < Infinity; edits = next + 1) {
      path = pathAfter(path, [this.moves[next]!]);
    }
    return { document, path, edits: this.moves.length };
  }

  private file(): void {
    for (; this.filed < this.moves.length; this.filed++) {
      const { document = 0, from, to } = this.moves[this.filed] ?? {};
      for (const path of [from, to]) {
        if (!path) continue;
        const key = keyOf(document, typeof path.at(-1) === 'number' ? path.slice(0, -1) : path);
        this.byPath
          .set(key, this.byPath.get(key) ?? [])
          .get(key)!
          .push(this.filed);
      }
    }
  }

  private nextAt(document: number, path: Path, from: number): number {
    let next = Infinity;
    for (let length = 0; length <= path.length; length++) {
      const edits = this.byPath.get(keyOf(document, path.slice(0, length))) ?? [];
      next = Math.min(next, edits[firstIndex(edits, (edit) => edit >= from)] ?? Infinity);
    }
    return next;
  }
}
