/** How to get from one value to another, as plain data. `planner.ts` makes a plan, and `editor/reconcile.ts` carries it out. */
import type { MoveOptions, Path, Placement } from '../basics/types.js';

export interface Plan {
  /** The old entries whose text is written again elsewhere. They are taken before the first step. */
  texts: TextSource[];
  steps: PlanStep[];
}

export interface TextSource {
  path: Path;
  /** Whether the comments above and beside it stay behind. */
  isBare: boolean;
}

/** A new value. Each of `texts` names a part of it, and the `TextSource` that spells that part. */
export interface PlannedValue {
  value: unknown;
  texts: { at: Path; source: number }[];
}

/** Each path is as the steps before it leave the document. */
export type PlanStep = { path: Path } & (
  | ({ op: 'add'; placement: Placement } & PlannedValue)
  | ({ op: 'replace' } & PlannedValue)
  /** Plans again from whatever is there by then. */
  | ({ op: 'put' } & PlannedValue)
  /** A list becomes a map, or a map a list. `sources` has the old key or index of each new entry that has one. */
  | ({ op: 'reshape'; sources: (string | number | undefined)[] } & PlannedValue)
  /** `length` is that of the list which holds it. */
  | { op: 'remove'; length?: number }
  | { op: 'rename'; key: string }
  | { op: 'move'; to: Path; options: Pick<MoveOptions, 'before' | 'after' | 'ifExists'> }
  /** Moves a value down into its own place: `a: 1` becomes `a: { b: 1 }`. */
  | { op: 'wrap'; to: Path }
  /** Hands the comments of a field that is about to go to the entry at `to`. */
  | { op: 'liftComments'; to: Path }
  /** Writes an empty map or list, if the one that was there went with its last entry. */
  | { op: 'keep'; kind: 'map' | 'list' }
  /**
   * `steps` lead from `old` to `value`. An edit at a YAML anchor may have changed what is there since the plan was
   * made, and then they no longer hold.
   */
  | { op: 'change'; old: unknown; value: unknown; steps: PlanStep[] }
);
