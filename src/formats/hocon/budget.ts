import { limitReason, limitsOf } from '../../document/basics/limits.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { type Origin, errorIn } from './source.js';

/** Text counts towards `maxExpansion` by its length, or a few doublings of one string would fill the memory. */
export const textCost = (text: string): number => Math.floor(text.length / 16);

/** Counts what substitutions and includes add to a file, and how deep they take it. */
export class Budget {
  private readonly maxDepth: number;
  private left: number;

  constructor(private readonly options: ParseOptions) {
    ({ maxDepth: this.maxDepth, maxExpansion: this.left } = limitsOf(options));
  }

  spend(values: number, origin: Origin): void {
    this.left -= values;
    if (this.left < 0) throw errorIn(origin, 'LIMIT_EXCEEDED', limitReason('maxExpansion', this.options));
  }

  checkDepth(depth: number, origin: Origin): void {
    if (depth > this.maxDepth) throw errorIn(origin, 'LIMIT_EXCEEDED', limitReason('maxDepth', this.options));
  }
}
