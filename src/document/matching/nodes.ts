/** The two sides of a change, as trees whose nodes can be paired. */
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, equal } from '../basics/values.js';

/** A value that was there. Its `parent` and `key` follow it as it is moved. */
export class OldNode {
  /** The new value that is this one, changed or not. */
  becomes: NewNode | undefined;
  /** The new value that stands where this one does. */
  successor: NewNode | undefined;
  /** Whether something inside it has gone elsewhere. */
  isOpened = false;
  private known: OldNode[] | undefined;

  constructor(
    readonly value: unknown,
    public parent: OldNode | undefined,
    public key: string | number,
  ) {}

  get children(): OldNode[] {
    return (this.known ??= entriesOf(this.value).map(([key, child]) => new OldNode(child, this, key)));
  }

  /** From the parent up. */
  get ancestors(): OldNode[] {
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

  detach(): void {
    const siblings = this.parent?.children ?? [];
    const index = siblings.lastIndexOf(this);
    if (index >= 0) siblings.splice(index, 1);
  }

  add(child: OldNode, key: string | number): void {
    child.detach();
    this.children.splice(typeof key === 'number' ? key : this.children.length, 0, child);
    Object.assign(child, { parent: this, key });
  }

  /** Puts another old value where this one is. */
  giveWayTo(other: OldNode): void {
    const { parent } = this;
    const key = this.path.at(-1) ?? this.key;
    other.detach();
    parent?.children.splice(parent.children.indexOf(this), 1, other);
    Object.assign(other, { parent, key });
  }
}

/** A value that is to be there. */
export class NewNode {
  /** The old value whose place it takes. */
  slot: OldNode | undefined;
  /** The old value that it is, or is a copy of. */
  origin: OldNode | undefined;
  private known: NewNode[] | undefined;
  private compared: { origin: OldNode | undefined; isSame: boolean } | undefined;

  constructor(
    /** As the caller gave it, maybe with `raw` and `float` in it. */
    readonly value: unknown,
    /** As the document will hold it. */
    readonly data: unknown,
    readonly parent: NewNode | undefined,
    readonly key: string | number,
  ) {}

  get children(): NewNode[] {
    return (this.known ??= entriesOf(this.value).map(
      ([key, child]) => new NewNode(child, childOf(this.data, key), this, key),
    ));
  }

  get isSame(): boolean {
    const { origin } = this;
    if (this.compared?.origin !== origin)
      this.compared = { origin, isSame: !!origin && equal(origin.value, this.value) };
    return !!this.compared?.isSame;
  }

  get isCopy(): boolean {
    return !!this.origin && this.origin.becomes !== this;
  }
}

export function* descendants<Node extends { children: Node[] }>(node: Node): Generator<Node> {
  for (const child of node.children) {
    yield child;
    yield* descendants(child);
  }
}
