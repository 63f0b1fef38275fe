/** A bound on the time and memory of an expression. CEL always ends, but a short one can still take years. */
import { EmendError } from '../../../../document/basics/errors.js';
import { Optional, Table, type Value } from './values.js';

/** Work is counted in about the bytes that are read or made. Larger values are allowed more. */
const WORK = { base: 50_000_000, perByte: 50, perEntry: 10_000 };
/** What is written into the file costs far more than what is only computed. */
const RESULT = { base: 1_000_000, perByte: 50, perEntry: 400 };
/** For the few functions that are slow whatever they are given, such as those of time zones. */
const MILLISECONDS = { base: 10_000, perByte: 0.01 };
const BYTES_OF_A_VALUE = 8;
/** The functions that may make a value of each character. */
const TAKES_APART = /^\.(?:split|replace|reverse|charAt|substring|indexOf|lastIndexOf|format|json|hex|base64)$/;
/** Those that do not look inside their arguments. */
const PASSES_ON = /^(?:dyn|type|isPlaceholder|optional\.of|\.hasValue|\.value|\.or|\.orValue)$/;

/** Of one expression, over all the entries that it is asked about. */
export class Budget {
  private work = WORK.base;
  private room = RESULT.base;
  private milliseconds = MILLISECONDS.base;
  private deadline = 0;
  private readonly sizes = new WeakMap<object, number>();
  private readonly credited = new WeakSet<object>();

  /** Runs `evaluate`, which is to make something of `inputs`. One that many entries share, as `root`, counts once. */
  within(inputs: readonly Value[], evaluate: () => Value): Value {
    this.work += WORK.perEntry;
    this.room += RESULT.perEntry;
    for (const input of inputs) {
      const isShareable = typeof input === 'object' && input !== null;
      if (isShareable && this.credited.has(input)) continue;
      if (isShareable) this.credited.add(input);
      const size = this.sizeOf(input);
      this.work += size * WORK.perByte;
      this.room += size * RESULT.perByte;
      this.milliseconds += size * MILLISECONDS.perByte;
    }
    this.deadline = Date.now() + this.milliseconds;
    try {
      const result = evaluate();
      if (typeof result !== 'boolean') this.room -= this.sizeOf(result);
      return this.room < 0 ? refuse('gives a result that is too large') : result;
    } catch (error) {
      // One call can ask for a longer string than JavaScript has, or compare values that nest deeper than its stack.
      if (error instanceof RangeError) refuse('takes too much time or memory');
      throw error;
    }
  }

  spend(work: number): void {
    this.work -= work;
    if (this.work < 0 || Date.now() > this.deadline) refuse('takes too much time or memory');
  }

  /** Pays for one node of the tree. */
  step(): void {
    if ((this.work -= BYTES_OF_A_VALUE) < 0) this.spend(0);
  }

  /** Pays for a call before it is made. */
  call(name: string, args: readonly Value[]): void {
    const [first = null, second = null] = args;
    if (PASSES_ON.test(name)) return;
    if (name === 'in') this.spend(Array.isArray(second) ? (second.length * this.sizeOf(first)) / BYTES_OF_A_VALUE : 0);
    else if (name.endsWith('size')) this.spend(typeof first === 'string' ? first.length / BYTES_OF_A_VALUE : 0);
    else if (name === '==' || name === '!=') this.spend(Math.min(this.sizeOf(first), this.sizeOf(second)));
    else {
      const size = args.reduce<number>((sum, arg) => sum + this.sizeOf(arg), 0);
      this.spend(TAKES_APART.test(name) ? size * BYTES_OF_A_VALUE : size);
    }
  }

  /** A part that is shared counts each time, and is measured once. */
  private sizeOf(value: Value): number {
    if (typeof value === 'string' || value instanceof Uint8Array) return BYTES_OF_A_VALUE + value.length;
    if (value instanceof Optional) return this.sizeOf(value.value ?? null);
    if (!Array.isArray(value) && !(value instanceof Table)) return BYTES_OF_A_VALUE;
    let size = this.sizes.get(value);
    if (size === undefined) {
      size = BYTES_OF_A_VALUE;
      for (const part of Array.isArray(value) ? value : [...value.entries()].flatMap((entry) => entry))
        size += this.sizeOf(part);
      this.sizes.set(value, size);
    }
    return size;
  }
}

function refuse(problem: string): never {
  throw new EmendError('LIMIT_EXCEEDED', `the expression ${problem}; write this step as code`);
}
