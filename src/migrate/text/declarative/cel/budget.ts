/** A bound on the time and memory of an expression. CEL always ends, but a short one can still take years. */
import type { ASTNode } from '@marcbachmann/cel-js';
import { EmendError } from '../../../../document/basics/errors.js';
import { isList, isMap } from '../../../../document/basics/values.js';

/** Work is counted in about the bytes that are read or made. Larger values are allowed more. */
const WORK = { base: 50_000_000, perByte: 50, perStep: 8 };
/** What is written into the file costs far more than what is only computed. */
const RESULT = { base: 1_000_000, perByte: 50 };
/** For the few functions that are slow whatever they are given, such as those of time zones. */
const MILLISECONDS = { base: 10_000, perByte: 0.01 };
const BYTES_OF_A_VALUE = 8;
/** The functions that may make a value of each character. */
const TAKES_APART = /^(?:split|replace|reverse|charAt|substring|indexOf|lastIndexOf|format|json)/;

/** Of one operation, over all the values that it transforms. */
export class Budget {
  /** CEL's `||` and `exists` swallow errors, so this one is kept. */
  refusal: EmendError | undefined;
  private work = WORK.base;
  private room = RESULT.base;
  private deadline = 0;
  private readonly sizes = new WeakMap<object, number>();

  /** Runs `evaluate`, which is to make something of `input`. */
  within(input: unknown, evaluate: () => unknown): unknown {
    const size = this.sizeOf(input);
    this.work += size * WORK.perByte;
    this.room += size * RESULT.perByte;
    this.deadline = Date.now() + MILLISECONDS.base + size * MILLISECONDS.perByte;
    let result: unknown;
    try {
      result = evaluate();
    } catch (error) {
      // One call can ask for a longer string than JavaScript has.
      if (!(error instanceof RangeError && /string length/i.test(error.message))) throw error;
      this.work = -1;
    }
    this.room -= this.sizeOf(result);
    if (this.room < 0) this.refuse('gives a result that is too large');
    this.spend(0);
    return result;
  }

  spend(work: number): void {
    this.work -= work;
    if (this.work < 0 || Date.now() > this.deadline) this.refuse('takes too much time or memory');
    if (this.refusal) throw this.refusal;
  }

  /**
   * Makes a checked node pay before it works. `steps` is how many nodes it has. cel-js has no such hook, but each node
   * hands its operands to its `handle`; that is why its version is pinned.
   */
  meter(node: ASTNode, steps: number): void {
    const { alternate } = (node as unknown as { meta: { alternate?: ASTNode } }).meta;
    const metered = (alternate ?? node) as { op: string; handle?: (...operands: unknown[]) => unknown };
    const { op, handle } = metered;
    if (!handle) return;
    const name = op.endsWith('call') ? String((node.args as unknown[])[0]) : op;
    metered.handle = (...operands) => {
      const [left, right] = operands;
      if (op === 'comprehension') this.spend(countOf(left) * steps * WORK.perStep);
      else if (op === 'in') this.spend(isList(right) ? (right.length * this.sizeOf(left)) / BYTES_OF_A_VALUE : 0);
      else if (name === 'size') this.spend(countOf((left as unknown[])[0]) / BYTES_OF_A_VALUE);
      else if (name !== op) this.spend(this.sizeOf(left) * (TAKES_APART.test(name) ? BYTES_OF_A_VALUE : 1));
      else if (/^[-+<>=!]=?$/.test(op)) this.spend(this.sizeOf(left) + this.sizeOf(right));
      return handle(...operands);
    };
  }

  /** A part that is shared counts each time, and is measured once. */
  private sizeOf(value: unknown): number {
    if (typeof value === 'string' || value instanceof Uint8Array) return BYTES_OF_A_VALUE + value.length;
    if (!isList(value) && !isMap(value) && !(value instanceof Map)) return BYTES_OF_A_VALUE;
    let size = this.sizes.get(value);
    if (size === undefined) {
      const parts = isList(value) ? value : (isMap(value) ? Object.entries(value) : [...value]).flat();
      size = parts.reduce<number>((sum, part) => sum + this.sizeOf(part), BYTES_OF_A_VALUE);
      this.sizes.set(value, size);
    }
    return size;
  }

  private refuse(problem: string): void {
    this.refusal ??= new EmendError('LIMIT_EXCEEDED', `the expression ${problem}; write this step as code`);
  }
}

function countOf(value: unknown): number {
  if (value instanceof Map) return value.size;
  return isMap(value) ? Object.keys(value).length : ((value as { length?: number } | null)?.length ?? 0);
}
