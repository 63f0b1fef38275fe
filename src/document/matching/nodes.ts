/** The two sides of a change, as trees whose nodes can be paired. */
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, equal } from '../basics/values.js';

/** A value that was there. Its `parent` and `key` follow it as it is moved. */
export class Old {
  /** The new value that is this one, changed or not. */
  heir: Wanted | undefined;
  /** The new value that stands where this one does. */
  successor: Wanted | undefined;
  /** Whether something inside it has an heir elsewhere. */
  isOpened = false;
  private known: Old[] | undefined;

  constructor(
    readonly value: unknown,
    public parent: Old | undefined,
    public key: string | number,
  ) {}

  get children(): Old[] {
    return (this.known ??= entriesOf(this.value).map(([key, child]) => new Old(child, this, key)));
  }

  /** From the parent up. */
  get ancestors(): Old[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }

  /** Relative to the value that is being changed. */
  get path(): Path {
    const { parent } = this;
    if (!parent) return [];
    const siblings = parent.children;
    if (typeof this.key === 'number' && siblings[this.key] !== this) {
      const near = siblings.indexOf(this, Math.max(0, this.key - 64));
      this.key = near < 0 ? siblings.indexOf(this) : near;
    }
    return [...parent.path, this.key];
  }
}

/** A value that is to be there. */
export class Wanted {
  /** The old value whose place it takes. */
  slot: Old | undefined;
  /** The old value that it is, or is a copy of. */
  origin: Old | undefined;
  private known: Wanted[] | undefined;
  private compared: { origin: Old | undefined; isSame: boolean } | undefined;

  constructor(
    /** As the caller gave it, maybe with `raw` and `float` in it. */
    readonly value: unknown,
    /** As the document will hold it. */
    readonly data: unknown,
    readonly parent: Wanted | undefined,
    readonly key: string | number,
  ) {}

  get children(): Wanted[] {
    return (this.known ??= entriesOf(this.value).map(
      ([key, child]) => new Wanted(child, childOf(this.data, key), this, key),
    ));
  }

  get isSame(): boolean {
    const { origin } = this;
    if (this.compared?.origin !== origin)
      this.compared = { origin, isSame: !!origin && equal(origin.value, this.value) };
    return !!this.compared?.isSame;
  }

  get isCopy(): boolean {
    return !!this.origin && this.origin.heir !== this;
  }
}

export function* descendants<Node extends { children: Node[] }>(node: Node): Generator<Node> {
  for (const child of node.children) {
    yield child;
    yield* descendants(child);
  }
}
