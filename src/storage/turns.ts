import type { LockMode } from './claim.js';

interface Turn {
  mode: LockMode;
  granted: boolean;
  notify?: () => void;
}

/** Timers overflow beyond this, and then fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Many readers or one writer among the tasks of one process, in the order of their asking. */
export class Turns {
  readonly #holding = new Set<Turn>();
  readonly #waiting = new Set<Turn>();

  get empty(): boolean {
    return this.#holding.size + this.#waiting.size === 0;
  }

  join(mode: LockMode): Turn {
    const turn = { mode, granted: false };
    this.#waiting.add(turn);
    this.#grant();
    return turn;
  }

  leave(turn: Turn): void {
    this.#holding.delete(turn);
    this.#waiting.delete(turn);
    this.#grant();
  }

  /** Whether the turn came before the deadline and the signal. */
  async wait(turn: Turn, deadline: number, signal: AbortSignal | undefined): Promise<boolean> {
    const delay = deadline - performance.now();
    if (turn.granted || delay <= 0) return turn.granted;
    await new Promise<void>((resolve) => {
      const notify = () => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', notify);
        resolve();
      };
      const timer = delay > MAX_DELAY ? undefined : setTimeout(notify, delay);
      signal?.addEventListener('abort', notify);
      turn.notify = notify;
    });
    return turn.granted;
  }

  #grant(): void {
    for (const turn of this.#waiting) {
      const [holder] = this.#holding;
      if (holder && (holder.mode === 'write' || turn.mode === 'write')) return;
      this.#waiting.delete(turn);
      this.#holding.add(turn);
      turn.granted = true;
      turn.notify?.();
    }
  }
}
