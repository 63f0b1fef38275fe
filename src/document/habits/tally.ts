import type { Entry } from '../tree/nodes.js';

/** What an entry shows of a habit; nothing if it had no choice. */
export type Opinion<T> = (entry: Entry) => T | undefined;

export class Tally<T> {
  private readonly counts = new Map<T, number>();

  add(opinion: T | undefined): void {
    if (opinion !== undefined) this.counts.set(opinion, (this.counts.get(opinion) ?? 0) + 1);
  }

  get most(): number {
    return Math.max(0, ...this.counts.values());
  }

  /** Among equals, the one that was heard first. */
  get leader(): T | undefined {
    const { most } = this;
    return [...this.counts].find(([, count]) => count === most)?.[0];
  }

  /** By how many votes. */
  get lead(): number {
    const [first = 0, second = 0] = [...this.counts.values()].sort((a, b) => b - a);
    return first - second;
  }
}
