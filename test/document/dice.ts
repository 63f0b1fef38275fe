import fc from 'fast-check';

/** Choices drawn from a list of numbers, so that fast-check can shrink them. The first option is the plainest. */
export class Dice {
  private at = 0;
  private comments = 0;

  constructor(private readonly numbers) {}

  below(count) {
    return (this.numbers[this.at++] ?? 0) % count;
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  oneIn(count) {
    return this.below(count) === count - 1;
  }

  some(most, make) {
    return Array.from({ length: this.below(most + 1) }, (_, index) => make(index));
  }

  /** The text of a comment that can be told from all others. */
  remark() {
    return `remark_${++this.comments}_`;
  }
}

export const numbers = (length) =>
  fc.noBias(fc.array(fc.nat(719), { minLength: length / 2, maxLength: length, size: 'max' }));

/** More runs, or another seed, dig deeper: `EMEND_RUNS=5000 EMEND_SEED=7 npm test`. */
export const runs = (usual) => ({
  numRuns: Number(process.env.EMEND_RUNS ?? usual),
  seed: Number(process.env.EMEND_SEED ?? 1),
});
