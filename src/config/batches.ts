/** A batch edits a draft of its own, which only its own chain of async calls sees. Its edits then go over in one step. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { Draft } from './draft.js';
import { replay } from './replay.js';
import type { ConfigConflict } from './types.js';

interface Scope {
  readonly draft: Draft;
  readonly outer?: Scope;
  /** Ends with the last of the batches that were started within it. */
  last?: Promise<void> | undefined;
}

const chainScopes = new AsyncLocalStorage<ReadonlyMap<Batches, Scope>>();

/** Runs `work` as code that is part of no batch. */
export const outsideBatches = <T>(work: () => T): T => chainScopes.run(new Map(), work);

export class Batches {
  readonly #root: Scope;

  constructor(
    rootDraft: () => Draft,
    private readonly onConflict: (conflict: ConfigConflict) => void,
  ) {
    this.#root = {
      get draft() {
        return rootDraft();
      },
    };
  }

  /** The draft that the caller reads and edits. */
  get draft(): Draft {
    return this.#scope.draft;
  }

  get isInside(): boolean {
    return this.#scope !== this.#root;
  }

  /** Resolves when the batches that were started so far are over; nothing if there are none. */
  get running(): Promise<void> | undefined {
    return this.#root.last;
  }

  /** A timer that a batch set may fire after it, and then belongs to whatever was around it. */
  get #scope(): Scope {
    let scope = chainScopes.getStore()?.get(this) ?? this.#root;
    while (scope.outer && scope.draft.closedBecause) scope = scope.outer;
    return scope;
  }

  run<T>(work: () => T | Promise<T>): Promise<T> {
    const scope = this.#scope;
    const result = scope.last ? scope.last.then(() => this.#perform(work)) : this.#perform(work);
    const leave = (): void => {
      if (scope.last === last) scope.last = undefined;
    };
    const last: Promise<void> = (scope.last = result.then(leave, leave));
    return result;
  }

  async #perform<T>(work: () => T | Promise<T>): Promise<T> {
    const outer = this.#scope;
    // It has no schema: only what the whole batch comes to has to be valid.
    const draft = new Draft(outer.draft.doc.toString(), outer.draft.parse);
    try {
      const returned = chainScopes.run(new Map(chainScopes.getStore()).set(this, { draft, outer }), work);
      const isAsync = typeof (returned as Partial<PromiseLike<T>> | undefined)?.then === 'function';
      const result = isAsync ? await returned : (returned as T);
      const { conflicts, refusals } = replay(draft, [draft.steps.flat()], this.draft);
      // A refusal by the schema is the batch's own fault, and says more as it is.
      if (refusals[0]) throw isInvalid(refusals[0].cause) ? refusals[0].cause : refusals[0];
      conflicts.forEach(this.onConflict);
      return result;
    } finally {
      draft.closedBecause = 'The batch that this document belongs to is over';
    }
  }
}

const isInvalid = (error: unknown): error is Error => (error as { code?: string }).code === 'INVALID_CONFIG';
