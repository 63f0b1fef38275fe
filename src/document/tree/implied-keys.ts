/**
 * Some formats have keys in their data that their text does not spell. Here `x` is a list, and `a` is a map:
 *
 *     x = 1        a = 1
 *     x = 2        a.b = 2
 *
 * The tree gives such entries one more key with no text: an item, or `OWN_VALUE`. When and where is up to the format.
 */
import type { Path } from '../basics/types.js';
import type { Warning } from '../paths/warnings.js';

/** One document's tree and data, which a hook changes together. */
export interface DocumentState<PathNode = unknown> {
  readonly root: PathNode;
  readonly data: unknown;
}

/** The tree depends on a format's grammar, so its types are not named here. */
export interface ImpliedKeys<PathNode = unknown> {
  /** Tells apart the entries that spell one node. Is called for outer nodes first. */
  assign?(node: PathNode): void;
  /** Before an entry is added at `path`, or moved there. */
  beforeArrival?(state: DocumentState<PathNode>, path: Path, isVacant: (entry: never) => boolean): void;
  /** After each edit, for its source and for its target. */
  afterEdit?(state: DocumentState<PathNode>, path: Path): void;
  /** The same, once all edits of a call are made. */
  afterCall?(state: DocumentState<PathNode>, path: Path): void;
  /** Does what `afterEdit` has put off, so that a run of removals does it once. Comes before any other use of the text. */
  catchUp?(root: PathNode): void;
  /** The items of a value that is no list, but would be with one more of them. */
  itemsOf?(value: unknown, path: Path): unknown[] | undefined;
  /** Tells of items at `path` that are not read as a list. `asksForItem`: the edit's path goes on with an index or a filter. */
  missedItems?(state: DocumentState<PathNode>, path: Path, asksForItem: boolean): Warning | undefined;
  /** The key of an item, in a format that writes a list as `a[0]` and `a[1]`. */
  nameOfItem?(list: string, index: number): string;
  /** Where `value` goes when it is set at `path`, if not just there. */
  pathFor?(state: DocumentState<PathNode>, path: Path, value: unknown): Path | undefined;
  /** Whether a key can keep its value and gain longer keys. */
  readonly keepsOwnValues?: boolean;
}
