/**
 * The file as last seen, and the draft on top of it. Waiting (for the lock, an editor, a check) is asynchronous; from
 * merging to writing there is no gap, so no edit and no `saveSync` can fall into a save that is half done.
 */
import { EmendError } from '../document/basics/errors.js';
import type { Path } from '../document/basics/types.js';
import { editorOf } from '../document/document.js';
import { differences } from '../document/editor/verify.js';
import { fitForLog } from '../migrate/files/logs.js';
import { withFileLocks } from '../storage/file-lock.js';
import { snapshotData } from '../storage/parse-snapshot.js';
import type { Snapshot } from '../storage/snapshot.js';
import { commitFileSync, readSnapshotOrMissingSync } from '../storage/sync.js';
import { Draft } from './draft.js';
import { type Replayed, replay } from './replay.js';
import type { OpenConfigOptions } from './types.js';
import { waitForSave, waitForSaveSync } from './wait-for-save.js';

/** What to tell the program after merging the file into the draft. */
export interface MergeEvents extends Replayed {
  changed: Path[];
}

interface Merge extends MergeEvents {
  snapshot: Snapshot;
  draft: Draft;
  /** Asynchronous checks that it has yet to pass. */
  checks: (() => Promise<unknown>)[];
}

const NO_EVENTS: MergeEvents = { changed: [], conflicts: [], refusals: [] };
/** An editor takes no lock, and may save between our read and our write. */
const MAX_ATTEMPTS = 5;

const sameBytes = (a: Snapshot, b: Snapshot): boolean =>
  a.bytes && b.bytes ? a.bytes.equals(b.bytes) : a.bytes === b.bytes;
const hasCode = (error: unknown, code: string): boolean => error instanceof EmendError && error.code === code;

export class WorkingCopy {
  onEdit: (() => void) | undefined;

  constructor(
    private snapshot: Snapshot,
    public draft: Draft,
    private readonly options: OpenConfigOptions<unknown>,
    /** What every save fails with. */
    private readonly cannotSave?: Error,
  ) {
    draft.onStep = () => this.onEdit?.();
  }

  get file(): string {
    return this.snapshot.file;
  }

  get hasEdits(): boolean {
    return this.draft.steps.length > 0;
  }

  reload(): Promise<MergeEvents> {
    return this.#whenChecked('reload', (merge) => {
      this.#adopt(merge.snapshot, merge.draft);
      return merge;
    });
  }

  async save(): Promise<MergeEvents> {
    const { timeout, sharedLock } = this.options;
    const write = () => (this.hasEdits ? this.#whenChecked('save', (merge) => this.#write(merge)) : NO_EVENTS);
    for (let attempt = 1; this.hasEdits; attempt++) {
      try {
        return await withFileLocks(this.file, write, { timeout, sharedLock });
      } catch (error) {
        if (attempt === MAX_ATTEMPTS || !hasCode(error, 'FILE_CHANGED')) throw error;
      }
    }
    return NO_EVENTS;
  }

  saveSync(): MergeEvents {
    for (let attempt = 1; this.hasEdits; attempt++) {
      try {
        waitForSaveSync(this.file, this.snapshot.bytes);
        return this.#write(this.#merge('save'));
      } catch (error) {
        if (attempt === MAX_ATTEMPTS || !hasCode(error, 'FILE_CHANGED')) throw error;
      }
    }
    return NO_EVENTS;
  }

  /** Saves if there is nothing to wait for and nothing to merge. Returns whether it did. */
  saveIfReady(): boolean {
    const { snapshot, draft } = this;
    if (draft.pendingCheck) return false;
    try {
      this.#write({ ...NO_EVENTS, snapshot, draft, checks: [] }, 0);
      return true;
    } catch (error) {
      if (error instanceof EmendError) return false;
      throw error;
    }
  }

  async #whenChecked(purpose: 'save' | 'reload', finish: (merge: Merge) => MergeEvents): Promise<MergeEvents> {
    for (;;) {
      await waitForSave(this.file, this.snapshot.bytes);
      const { draft } = this;
      const stepCount = draft.steps.length;
      const merge = this.#merge(purpose);
      for (const check of merge.checks) await check();
      if (this.draft === draft && draft.steps.length === stepCount) return finish(merge);
    }
  }

  /** Our edits on top of the file as it is now. Throws if that file is not valid. Changes nothing. */
  #merge(purpose: 'save' | 'reload'): Merge {
    const { file, options, snapshot: known, draft: ours } = this;
    const snapshot = readSnapshotOrMissingSync(file, options);
    const pendingCheckOf = ({ pendingCheck }: Draft) => (pendingCheck ? [() => pendingCheck] : []);
    if (!snapshot.bytes && known.bytes && purpose === 'reload')
      throw new EmendError('FILE_NOT_FOUND', 'The file is gone; its last values stay in use', { file });
    if (!snapshot.bytes || sameBytes(snapshot, known)) {
      const checks = purpose === 'save' ? pendingCheckOf(ours) : [];
      return {
        ...NO_EVENTS,
        snapshot: { ...known, bytes: snapshot.bytes, mode: snapshot.mode ?? known.mode },
        draft: ours,
        checks,
      };
    }

    const draft = new Draft(snapshot.text, ours.parse, ours.schema);
    draft.check();
    const checks: Merge['checks'] = pendingCheckOf(draft);
    if (snapshot.standIns) checks.push(() => snapshotData(snapshot, options));
    const { migrator } = options;
    if (migrator)
      checks.push(() =>
        migrator.assertCurrent(file, options).catch((error: unknown) => Promise.reject(fitForLog(error) as Error)),
      );
    const replayed = replay(ours, ours.steps, draft);
    const changed = [...differences(editorOf(ours.doc).file.data, editorOf(draft.doc).file.data)];
    return {
      ...replayed,
      changed: changed.map((path) => path.slice(1)),
      snapshot,
      draft,
      checks: [...checks, ...pendingCheckOf(draft)],
    };
  }

  #write(merge: Merge, timeout = this.options.timeout): MergeEvents {
    if (this.cannotSave) throw this.cannotSave;
    const { file } = this;
    const { snapshot, draft } = merge;
    const text = draft.doc.toString();
    const bytes = snapshot.encode(text);
    const saved = new Draft(text, draft.parse, draft.schema);
    saved.values = draft.values;
    // The mode is for a file that was deleted, which comes back no more readable than it was.
    commitFileSync(
      { file, data: bytes, expected: snapshot, mode: snapshot.mode },
      { timeout, sharedLock: this.options.sharedLock },
    );
    this.#adopt({ ...snapshot, text, bytes }, saved);
    return merge;
  }

  #adopt(snapshot: Snapshot, draft: Draft): void {
    const old = this.draft;
    this.snapshot = snapshot;
    if (draft === old) return;
    this.draft = draft;
    draft.onStep = old.onStep;
    draft.closedBecause = old.closedBecause;
    old.closedBecause =
      'The config has been saved or reloaded since this document was taken; take it from `documents` again';
  }
}
