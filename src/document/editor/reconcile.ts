/** Makes a value another, by the fewest simple edits: has a plan made, and carries it out. */
import type { Path } from '../basics/types.js';
import { copy, equal, kindOf } from '../basics/values.js';
import { Fragment } from '../edits/fragment.js';
import type { Clues } from '../matching/origins.js';
import type { PlanStep, PlannedValue, TextSource } from '../matching/plan.js';
import { planChange } from '../matching/planner.js';
import { startsWith } from '../paths/path.js';
import { handComments } from './comments.js';
import type { Editor } from './editor.js';
import { setData } from './model.js';
import { move, rename } from './relocate.js';
import { reshape } from './reshape.js';

/** `old` is a copy of what is at `path`. Only what differs from it is written, so edits that reach aliases stand. */
export function reconcile(
  editor: Editor,
  path: Path,
  old: unknown,
  next: unknown,
  draft?: Pick<Clues, 'identities' | 'isUnread'>,
): number {
  if (kindOf(old) === 'scalar' && kindOf(next) === 'scalar')
    return editor.holds(path, next) ? 0 : editor.replace(path, next);
  const { texts, steps } = planChange(path, old, next, editor.dataOf(next, path), {
    identities: draft?.identities ?? new Map(),
    isUnread: draft?.isUnread ?? (() => false),
    hasSignificantSpelling: (at) => editor.hasSignificantSpelling([...path, ...at]),
    isRoot: !path.length,
  });
  return new PlanRunner(editor, texts).run(steps);
}

/** Makes whatever is at `path` this value. */
export const putValue = (editor: Editor, path: Path, value: unknown): number =>
  editor.has(path) ? reconcile(editor, path, editor.snapshot(path), value) : editor.add(path, value);

class PlanRunner {
  private readonly fragments: unknown[];
  private readonly rereads: number;

  constructor(
    private readonly editor: Editor,
    texts: readonly TextSource[],
  ) {
    this.rereads = editor.file.rereads;
    this.fragments = texts.map(({ path, isBare }) => {
      const text = editor.fragmentAt(path, 'copied');
      return text instanceof Fragment && isBare ? text.bare() : text;
    });
  }

  /** Returns how many entries were changed. */
  run(steps: readonly PlanStep[]): number {
    return steps.reduce((count, step) => count + this.take(step), 0);
  }

  private take(step: PlanStep): number {
    const { editor } = this;
    const { path } = step;
    switch (step.op) {
      case 'add':
        return editor.add(path, this.valueOf(step), step.placement);
      case 'replace': {
        const isPlain = kindOf(step.value) === 'scalar' && !step.texts.length;
        return isPlain && editor.holds(path, step.value) ? 0 : editor.replace(path, this.valueOf(step));
      }
      case 'put':
        return putValue(editor, path, this.valueOf(step));
      case 'reshape':
        return reshape(editor, path, this.valueOf(step), step.sources, putValue);
      case 'remove': {
        // An edit at its anchor may have removed it already.
        const isThere = editor.has(path) && (!step.length || editor.itemsAt(path.slice(0, -1))?.length === step.length);
        return isThere ? editor.remove(path) : 0;
      }
      case 'rename':
        return rename(editor, path, step.key, {});
      case 'move':
        return move(editor, path, step.to, step.options);
      case 'wrap':
        return editor.apply({ op: 'move', path, to: step.to, placement: {}, leavesRemarks: true });
      case 'liftComments':
        handComments(editor, path, step.to);
        return 0;
      case 'keep': {
        const empty = step.kind === 'list' ? [] : {};
        if (!editor.has(path) && editor.canBeEmpty(path, empty)) editor.add(path, empty);
        return 0;
      }
      case 'change':
        return editor.file.rereads === this.rereads || equal(editor.valueAt(path), step.old)
          ? this.run(step.steps)
          : this.planAgain(step);
    }
  }

  /** For a value that an edit at an anchor has reached first. What was to move into it goes all the same. */
  private planAgain({ path, old, value, steps }: PlanStep & { op: 'change' }): number {
    const { editor } = this;
    const departures = (inner: readonly PlanStep[]): Path[] =>
      inner.flatMap((step) => {
        if (step.op === 'change') return departures(step.steps);
        return (step.op === 'move' || step.op === 'rename') && !startsWith(step.path, path) ? [step.path] : [];
      });
    const count = equal(old, editor.dataOf(value, path)) ? 0 : putValue(editor, path, value);
    return departures(steps).reduce((sum, from) => sum + (editor.has(from) ? editor.remove(from) : 0), count);
  }

  private valueOf({ value, texts }: PlannedValue): unknown {
    if (!texts.length) return value;
    const holder = [copy(value)];
    for (const { at, source } of texts) setData(holder, [0, ...at], this.fragments[source]);
    return holder[0];
  }
}
