/** The public live config: when to save and reload, and whom to tell. */
import { EmendError, messageOf } from '../document/basics/errors.js';
import { fitForLog } from '../migrate/files/logs.js';
import { Batches, outsideBatches } from './batches.js';
import { type Debounced, debounce } from './debounce.js';
import type { Draft } from './draft.js';
import { Forwarding } from './forwarding.js';
import type { LiveConfig } from './types.js';
import { callAtExit, warnAtExit } from './unsaved.js';
import { watch } from './watch.js';
import type { MergeEvents, WorkingCopy } from './working-copy.js';

/** In milliseconds; missing where it is off. */
interface Timing {
  autosave: number | undefined;
  autoreload: number | undefined;
}

const CLOSED = 'The config is closed';

export class OpenConfig<T> extends Forwarding implements LiveConfig<T> {
  readonly #copy: WorkingCopy;
  readonly #batches: Batches;
  readonly #autosave: Debounced | undefined;
  readonly #watching = new AbortController();
  readonly #background = new Set<Promise<void>>();
  #closing: Promise<void> | undefined;

  constructor(copy: WorkingCopy, { autosave, autoreload }: Timing) {
    super();
    this.#copy = copy;
    this.#batches = new Batches(
      () => copy.draft,
      (conflict) => this.#emitEvents({ changed: [], conflicts: [conflict], refusals: [] }),
    );
    if (autosave !== undefined) this.#autosave = debounce(autosave, () => void this.#inBackground(this.save()));
    copy.onEdit = () => {
      if (autosave !== 0 || !copy.saveIfReady()) this.#autosave?.schedule();
      callAtExit(this.#atExit, copy.hasEdits);
    };
    if (autoreload !== undefined)
      void watch(copy.file, autoreload, this.#watching.signal, () => this.#inBackground(this.reload()));
  }

  protected get draft(): Draft {
    return this.#batches.draft;
  }

  get file(): string {
    return this.#copy.file;
  }

  get values(): T {
    const { schema, values } = this.#copy.draft;
    return schema ? (values as T) : this.toJS<T>();
  }

  async batch<Result>(work: (config: this) => Result | Promise<Result>): Promise<Result> {
    if (typeof work !== 'function') throw this.#misuse('A batch is a function');
    if (this.#closing && !this.#batches.isInside) throw this.#misuse(CLOSED);
    const result = await this.#batches.run(() => work(this));
    if (!this.#batches.isInside) await this.save();
    return result;
  }

  async save(): Promise<void> {
    this.#autosave?.cancel();
    this.#emitEvents(await this.#copy.save());
  }

  saveSync(): void {
    this.#autosave?.cancel();
    this.#emitEvents(this.#copy.saveSync());
  }

  async reload(): Promise<void> {
    if (this.#closing) throw this.#misuse(CLOSED);
    const events = await this.#copy.reload();
    // A save that failed on a broken file gets another chance.
    if (this.#copy.hasEdits && !this.#closing) this.#autosave?.schedule();
    this.#emitEvents(events);
  }

  async close(): Promise<void> {
    if (this.#batches.isInside) throw this.#misuse('A config cannot be closed from within its own batch');
    await (this.#closing ??= this.#shutDown());
    await this.save();
  }

  async #shutDown(): Promise<void> {
    this.#watching.abort();
    if (this.#batches.running) await this.#batches.running;
    this.#copy.draft.closedBecause = CLOSED;
    this.#autosave?.cancel();
    await Promise.all(this.#background);
  }

  /** `autosave` has promised to save. A schema that is asynchronous could not check it any more. */
  readonly #atExit = (): void => {
    const lost = `${this.file}: the program ended with edits that were not saved`;
    try {
      if (this.#autosave && !this.#copy.draft.pendingCheck) this.saveSync();
      if (this.#copy.hasEdits) warnAtExit(`${lost}; await save() or close() first`);
    } catch (error) {
      warnAtExit(`${lost} (${messageOf(fitForLog(error))})`);
    }
  };

  #emitEvents({ changed, conflicts, refusals }: MergeEvents): void {
    callAtExit(this.#atExit, this.#copy.hasEdits);
    outsideBatches(() => {
      for (const conflict of conflicts) this.emit('conflict', conflict);
      if (changed.length) this.emit('change', changed);
    });
    const [first, ...others] = refusals;
    if (!first) return;
    if (!others.length) throw first;
    const reasons = refusals.map(({ reason }) => reason).join('\n');
    throw new EmendError(first.code, reasons, { file: this.file, path: first.path, cause: first.cause });
  }

  /** For work that nobody awaits: its failure becomes an event. */
  #inBackground(work: Promise<void>): Promise<void> {
    const watched = work
      .catch((error: EmendError) => {
        if (this.listenerCount('error')) outsideBatches(() => this.emit('error', error));
        else process.emitWarning(error.message, 'EmendWarning');
      })
      .finally(() => this.#background.delete(watched));
    this.#background.add(watched);
    return watched;
  }

  #misuse(reason: string): EmendError {
    return new EmendError('BAD_USAGE', reason, { file: this.file });
  }
}
