/** Keeps count of a file's marks, and warns at the end of each call of those that it has lost. */
import { type Mark, distinctMarks, markKey, withoutMarks } from '../basics/marks.js';
import type { Change } from '../basics/types.js';
import { fingerprint, takerOf, without } from '../basics/values.js';
import { type Warning, marksNamedBy, problemOf, reportOf } from '../paths/warnings.js';
import type { SourceFile } from '../tree/source-file.js';

/** What one edit took out of the file and put into it. */
export interface EditEffects {
  change: Change;
  warnings: Warning[];
  lostMarks: Mark[];
  gainedMarks: Mark[];
  /** Those of `lostMarks` that live on under another text, or in another document. */
  excusedMarks: Mark[];
  /** Comments that the edit wrote as they were elsewhere. */
  fragmentComments: string[];
  /** Comments that may be missing from the result because of it. */
  excusedComments: string[];
}

export class LossTracker {
  private readonly effects: EditEffects[] = [];
  /** The index of the first edit of the call that is under way. */
  private callStart = 0;

  constructor(private readonly file: SourceFile) {}

  record(effect: EditEffects): void {
    this.effects.push(effect);
  }

  /** Takes back warnings that this call has given. */
  retract(warnings: readonly Warning[]): void {
    for (const effect of warnings.length ? this.effects.slice(this.callStart) : [])
      effect.warnings = without(effect.warnings, warnings, fingerprint);
  }

  /** Forgets all but the first `count` edits. */
  truncate(count: number): void {
    this.effects.length = count;
    this.callStart = Math.min(this.callStart, count);
  }

  /** The marks that the file must have by now. */
  get expectedMarks(): Mark[] {
    const { file, effects } = this;
    if (!file.grammar.findMarks) return [];
    const original = file.once(LossTracker, () => file.grammar.findMarks!(file.text));
    return withoutMarks(
      original.concat(effects.flatMap((one) => one.gainedMarks)),
      effects.flatMap((one) => one.lostMarks),
    );
  }

  /** Of all edits so far, as data. */
  get warnings(): Warning[] {
    return this.effects.flatMap((one) => one.warnings);
  }

  get excusedComments(): string[] {
    return this.effects.flatMap((one) => one.excusedComments);
  }

  /** The comments that the edits from the `count`th on have dropped, and not written again. */
  droppedSince(count: number): string[] {
    const effects = this.effects.slice(count);
    return without(
      effects.flatMap(({ change }) => change.droppedComments),
      effects.flatMap((one) => one.fragmentComments),
    );
  }

  /** The change whose warning tells that a mark is gone. One that only got another text has none. */
  changeThatLost(mark: Mark): Change | undefined {
    const isIt = (other: Mark): boolean => markKey(other) === markKey(mark);
    return this.effects.find(({ warnings }) => warnings.flatMap(marksNamedBy).some(isIt))?.change;
  }

  /** What one edit of the call took out and another wrote again was not lost. The rest is put into words. */
  endCall(): void {
    if (this.callStart === this.effects.length) return;
    const { mask } = this.file.grammar;
    const call = this.effects.slice(this.callStart);
    this.callStart = this.effects.length;
    if (call.every((one) => !one.lostMarks.length && !one.fragmentComments.length && !one.warnings.length) && !mask)
      return;
    const isRegained = takerOf(
      call.flatMap((one) => one.gainedMarks),
      markKey,
    );
    const isRewritten = takerOf(call.flatMap((one) => one.fragmentComments));
    for (const { change, warnings, lostMarks, excusedMarks } of call) {
      change.droppedComments = change.droppedComments
        .filter((comment) => !isRewritten(comment))
        .map((comment) => mask?.revealText(comment) ?? comment);
      const lost = distinctMarks(withoutMarks(lostMarks, excusedMarks).filter((one) => !isRegained(one)));
      for (const mark of withoutMarks(lost, warnings.flatMap(marksNamedBy)))
        warnings.push({ code: 'MARK_LOST', path: change.path, mark, op: change.op });
      Object.assign(change, reportOf(warnings.map(problemOf)));
    }
  }
}
