/** Keeps account of a file's marks (tags, anchors, aliases, substitutions, includes), and of what each call has lost. */
import type { Change } from '../basics/types.js';
import { takerOf, without } from '../basics/values.js';
import { describePath } from '../paths/path.js';
import type { SourceFile } from '../tree/source-file.js';

/** What one edit took out of the file and put into it. */
export interface EditEffects {
  change: Change;
  lostMarks: string[];
  gainedMarks: string[];
  /** Those of `lostMarks` that live on under another text, or in another document. */
  excusedMarks: string[];
  /** Comments that the edit wrote as they were elsewhere, and those that may be missing from the result because of it. */
  fragmentComments: string[];
  excusedComments: string[];
}

export class LossTracker {
  private readonly effects: EditEffects[] = [];
  private callStart = 0;

  constructor(private readonly file: SourceFile) {}

  record(effect: EditEffects): void {
    this.effects.push(effect);
  }

  /** Takes back warnings that this call has given. */
  retract(warnings: readonly string[]): void {
    for (const { change } of warnings.length ? this.effects.slice(this.callStart) : [])
      change.warnings = without(change.warnings, warnings);
  }

  /** Forgets all but the first `count` edits. */
  truncate(count: number): void {
    this.effects.length = count;
    this.callStart = Math.min(this.callStart, count);
  }

  /** The marks that the file must have by now. */
  get expectedMarks(): string[] {
    const { file, effects } = this;
    if (!file.grammar.findMarks) return [];
    const original = file.once(LossTracker, () => file.grammar.findMarks!(file.text));
    return without(
      original.concat(effects.flatMap((one) => one.gainedMarks)),
      effects.flatMap((one) => one.lostMarks),
    );
  }

  get excusedComments(): string[] {
    return this.effects.flatMap((one) => one.excusedComments);
  }

  /** Ends a call. What one of its edits took out and another wrote again was not lost; of the rest, each is told. */
  endCall(): void {
    const open = this.effects.slice(this.callStart);
    this.callStart = this.effects.length;
    if (open.every((one) => !one.lostMarks.length && !one.fragmentComments.length)) return;
    const isRegained = takerOf(open.flatMap((one) => one.gainedMarks));
    const isRewritten = takerOf(open.flatMap((one) => one.fragmentComments));
    for (const { change, lostMarks, excusedMarks } of open) {
      change.droppedComments = change.droppedComments.filter((comment) => !isRewritten(comment));
      for (const mark of new Set(without(lostMarks, excusedMarks).filter((one) => !isRegained(one)))) {
        const isTold = change.warnings.some((warning) => warning.includes(mark.slice(mark.indexOf(' ') + 1)));
        if (!isTold)
          change.warnings.push(
            `The ${mark} is gone, with ${FATES[change.op] ?? 'the edit of'} ${describePath(change.path)}`,
          );
      }
    }
  }
}

const FATES: Partial<Record<Change['op'], string>> = {
  set: 'the old value of',
  remove: 'the removed',
  commentOut: 'the commented-out',
};
