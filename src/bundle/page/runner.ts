/** Runs jobs in a worker, so that no input can hold up typing. Only the newest job's outcome is told. */
import { TIME_LIMIT_SECONDS } from './limits.js';
import type { Outcome } from './types.js';

/** How long typing must pause before a job starts, in milliseconds. */
const PAUSE = 120;

export class Runner<Job> {
  private readonly address: string;
  private worker: Worker | undefined;
  private isWorking = false;
  private timer: number | undefined;

  constructor(
    code: string,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.address = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  }

  run(job: Job): void {
    this.stop();
    this.timer = setTimeout(() => this.start(job), PAUSE);
  }

  stop(): void {
    // Nothing but ending a worker can stop its work.
    if (this.isWorking) this.endWorker();
    clearTimeout(this.timer);
  }

  private start(job: Job): void {
    this.worker ??= this.newWorker();
    this.isWorking = true;
    this.worker.postMessage(job);
    const tooLong = `Stopped after ${TIME_LIMIT_SECONDS} seconds. The config may be too large, or the migration too slow.`;
    this.timer = setTimeout(() => this.giveUp(tooLong), TIME_LIMIT_SECONDS * 1000);
  }

  private newWorker(): Worker {
    const worker = new Worker(this.address);
    worker.onmessage = ({ data }: MessageEvent<Outcome>) => this.finish(data);
    worker.onerror = ({ message }) => this.giveUp(message || 'This browser could not start the worker.');
    return worker;
  }

  private endWorker(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.isWorking = false;
  }

  private giveUp(message: string): void {
    this.endWorker();
    this.finish({ kind: 'failure', message, places: [] });
  }

  private finish(outcome: Outcome): void {
    clearTimeout(this.timer);
    this.isWorking = false;
    this.onOutcome(outcome);
  }
}
