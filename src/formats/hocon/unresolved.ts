/** Stands for a HOCON value that needs a substitution which is defined somewhere else. */
export class Unresolved {
  /** The value as it is written, such as `${host}":80"`. */
  readonly source: string;
  /** The paths that were not found, such as `db.host`. */
  readonly missing: readonly string[];

  constructor(source: string, missing: readonly string[]) {
    this.source = source;
    this.missing = Object.freeze([...missing]);
    Object.freeze(this);
  }

  toString(): string {
    return this.source;
  }

  toJSON(): string {
    return this.source;
  }
}
